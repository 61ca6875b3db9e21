//! A figure's frame, ticks and the names of its axes.

use super::sheet::{Anchor, Area, LARGE, NORMAL, PALETTE, Sheet, Stroke, text_width};
use crate::picture::{Axis, Hue, Spacing};

/// The room that [`across`] takes under the frame.
pub const ROOM_BELOW: f64 = 62.0;
const TICK_LENGTH: f64 = 5.0;
/// The least distance between ticks, and between their labels.
const TICK_DISTANCE: f64 = 48.0;
const LABEL_GAP: f64 = 18.0;

/// Shares of an axis, each with its label.
pub type Ticks = Vec<(f64, String)>;

pub fn ticks_across(axis: &Axis, width: f64) -> Ticks {
    let mut choices = axis.steps(width / TICK_DISTANCE).map(|step| (step, labelled(axis, step)));
    let fits = |(step, ticks): &(f64, Ticks)| widest(ticks) + LABEL_GAP <= step / axis.length() * width;
    choices.find(fits).map(|(_, ticks)| ticks).unwrap_or_default()
}

pub fn ticks_upwards(axis: &Axis, height: f64) -> Ticks {
    axis.steps(height / (0.8 * TICK_DISTANCE)).next().map(|step| labelled(axis, step)).unwrap_or_default()
}

fn labelled(axis: &Axis, step: f64) -> Ticks {
    let is_log = matches!(axis.spacing, Spacing::Log { .. });
    let typeset = |label: String| match label.strip_prefix("1e").filter(|_| is_log) {
        Some(exponent) => format!("10{}", superscript(exponent)),
        None if matches!(axis.spacing, Spacing::Names(_)) => label,
        None => label.replace('-', "−"),
    };
    let ticks = axis.ticks(step).into_iter();
    ticks.map(|tick| ((tick.place - axis.low) / axis.length(), typeset(tick.label))).collect()
}

fn superscript(number: &str) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.chars().map(|c| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])).collect()
}

fn widest(ticks: &Ticks) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label, NORMAL)).fold(0.0, f64::max)
}

/// The room that [`upwards`] takes left of the frame.
pub fn room_left(ticks: &Ticks) -> f64 {
    widest(ticks) + 54.0
}

fn stroke() -> Stroke {
    Stroke::solid(PALETTE.of(Hue::Plain), 1.0)
}

pub fn frame(sheet: &mut Sheet, area: Area) {
    sheet.outline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| area.at(corner)), stroke());
}

pub fn across(sheet: &mut Sheet, area: Area, name: &str, ticks: &Ticks) {
    for (share, label) in ticks {
        let [x, y] = area.at([*share, 0.0]);
        sheet.line(&[[x, y], [x, y + TICK_LENGTH]], stroke());
        sheet.text(label, [x, y + 18.0], Anchor::Middle, NORMAL, Hue::Plain);
    }
    sheet.text(name, [area.at([0.5, 0.0])[0], area.bottom + 45.0], Anchor::Middle, LARGE, Hue::Plain);
}

pub fn upwards(sheet: &mut Sheet, area: Area, name: &str, ticks: &Ticks) {
    for (share, label) in ticks {
        let [x, y] = area.at([0.0, *share]);
        sheet.line(&[[x, y], [x - TICK_LENGTH, y]], stroke());
        sheet.text(label, [x - 9.0, y], Anchor::End, NORMAL, Hue::Plain);
    }
    sheet.text(name, [22.0, area.at([0.0, 0.5])[1]], Anchor::Upright, LARGE, Hue::Plain);
}
