//! The lines and markers of a figure. Markers are hollow, so that one never hides another.

use std::f64::consts::TAU;

use super::sheet::{PALETTE, Sheet, Spot, Stroke};
use crate::picture::{Hue, Kind, Line, Marker};

pub const MARKER_WIDTH: f64 = 15.0;
const MOST_NESTED: usize = 4;

pub fn stroke(hue: Hue, line: Line) -> Stroke {
    let colour = PALETTE.of(hue);
    match line {
        Line::Solid => Stroke::solid(colour, 2.0),
        Line::Dashed => Stroke { colour, width: 2.0, dashes: Some("10 5") },
        Line::Dotted => Stroke { colour, width: 2.0, dashes: Some("2 4") },
        Line::Envelope => Stroke::solid([208, 208, 208], 7.0),
        Line::Guide => Stroke { colour, width: 1.3, dashes: Some("9 4 2 4") },
    }
}

/// Draws what marks a point of this `kind` in a series that has `marker`. It encloses so many `earlier` ones.
pub fn mark(sheet: &mut Sheet, at: Spot, hue: Hue, (marker, kind): (Marker, Kind), earlier: usize) {
    let stroke = Stroke::solid(PALETTE.of(hue), 1.8);
    let radius = MARKER_WIDTH / 2.0 * (1.0 + 0.65 * earlier.min(MOST_NESTED) as f64);
    let mut polygon =
        |count, turn, size: f64| sheet.outline(&corners(at, count, turn, |_| size * radius), stroke);
    match (kind, marker) {
        (Kind::UpperLimit, _) => polygon(3, 0.5, 1.0),
        (Kind::Failed, _) => cross(sheet, &corners(at, 4, 0.125, |_| radius), stroke),
        (_, Marker::Circle) => sheet.circle(at, 0.7 * radius, stroke),
        (_, Marker::Square) => polygon(4, 0.125, 0.85),
        (_, Marker::Triangle) => polygon(3, 0.0, 1.0),
        (_, Marker::Diamond) => polygon(4, 0.0, 0.95),
        (_, Marker::Star) => {
            sheet.outline(&corners(at, 10, 0.0, |index| radius * [1.0, 0.45][index % 2]), stroke)
        }
        (_, Marker::Here) => cross(sheet, &corners(at, 4, 0.0, |_| radius), stroke),
    }
}

fn cross(sheet: &mut Sheet, corners: &[Spot], stroke: Stroke) {
    sheet.line(&[corners[0], corners[2]], stroke);
    sheet.line(&[corners[1], corners[3]], stroke);
}

/// Corners evenly around a spot. The first is straight above it, or so much of a `turn` further.
fn corners([x, y]: Spot, count: usize, turn: f64, radius: impl Fn(usize) -> f64) -> Vec<Spot> {
    let corner = |index: usize| {
        let (sine, cosine) = ((index as f64 / count as f64 + turn) * TAU).sin_cos();
        [x + radius(index) * sine, y - radius(index) * cosine]
    };
    (0..count).map(corner).collect()
}
