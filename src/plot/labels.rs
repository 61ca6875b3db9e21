//! Puts the label of each point beside it, where it covers least.

use super::{
    marks::MARKER_WIDTH,
    sheet::{Anchor, Area, SMALL, Sheet, Spot, text_width},
};
use crate::picture::Chart;

/// The ways in which a label may lie from its point, the best first. Points lie under their bounds.
const DIRECTIONS: [Spot; 8] =
    [[-1.0, 1.0], [-1.0, 0.0], [0.0, 1.0], [1.0, -1.0], [1.0, 0.0], [0.0, -1.0], [1.0, 1.0], [-1.0, -1.0]];
/// Covering a marker or another label is worse than crossing this many points of a curve.
const COST_OF_COVERING: usize = 1000;

pub fn draw(sheet: &mut Sheet, chart: &Chart, area: Area) {
    let (mut taken, mut curves) = (Vec::new(), Vec::new());
    for series in &chart.series {
        let spots = chart.visible(series).map(|(shares, _)| area.at(shares));
        match series.marker {
            Some(_) => {
                taken.extend(spots.map(|spot| Area::around(spot, MARKER_WIDTH - 3.0, MARKER_WIDTH - 3.0)))
            }
            None => curves.extend(spots.map(|spot| Area::around(spot, 4.0, 4.0))),
        }
    }
    for series in &chart.series {
        for (shares, point) in chart.visible(series) {
            let Some(label) = &point.label else { continue };
            let cost = |place: &Area| {
                let count = |others: &[Area]| others.iter().filter(|other| other.overlaps(*place)).count();
                (!area.contains(*place), COST_OF_COVERING * count(&taken) + count(&curves))
            };
            let Some(place) = places(area.at(shares), label).min_by_key(cost) else { continue };
            sheet.text(label, place.at([0.5, 0.5]), Anchor::Middle, SMALL, series.hue);
            taken.push(place);
        }
    }
}

fn places([x, y]: Spot, label: &str) -> impl Iterator<Item = Area> {
    let (width, height) = (text_width(label, SMALL) + 2.0, SMALL * 0.9);
    DIRECTIONS.into_iter().map(move |[right, down]| {
        let is_diagonal = right != 0.0 && down != 0.0;
        let gap = MARKER_WIDTH * if is_diagonal { 0.41 } else { 0.62 };
        Area::around([x + right * (gap + width / 2.0), y + down * (gap + height / 2.0)], width, height)
    })
}
