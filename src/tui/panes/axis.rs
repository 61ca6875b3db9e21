//! The axis along the chain, and short ways to write counts.

use std::ops::Range;

use ratatui::{layout::Rect, style::Stylize};

use super::pen::Pen;
use crate::{
    picture::{Axis, Tick},
    tui::look::Ink,
};

/// A count in at most four characters.
pub fn brief(count: f64) -> String {
    let (scaled, unit) = match count {
        ..1e4 => return format!("{count:.0}"),
        1e4..1e6 => (count / 1e3, 'k'),
        1e6..1e9 => (count / 1e6, 'M'),
        _ => (count / 1e9, 'G'),
    };
    let decimals = usize::from(scaled < 10.0);
    format!("{scaled:.decimals$}{unit}")
}

/// A count with all its digits, and a unit in place of the thousands if it has many.
pub fn in_units(count: u64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|&(size, _)| count as f64 >= f64::max(size, 1e4)) {
        Some((size, unit)) => format!("{}{unit}", count as f64 / size),
        None => count.to_string(),
    }
}

/// Writes the labels of `axis` on `row`, and marks the position of the `cursor`.
pub fn along_chain(axis: &Axis, cursor: Option<i64>, pen: &mut Pen, row: Rect) {
    if row.is_empty() {
        return;
    }
    pen.label(row, row.y, pen.muted(&axis.word));
    let column = |position: f64| (axis.share(position) * f64::from(row.width)) as u16;
    let place = |columns: &Range<u16>| Rect::new(row.x + columns.start, row.y, columns.len() as u16, 1);

    let mut taken = 0..0;
    if let Some(position) = cursor {
        let (x, width) = (column(position as f64), position.to_string().len() as u16 + 2);
        let is_left = x < row.width / 2;
        taken = if is_left { x..x + width } else { (x + 1).saturating_sub(width)..x + 1 };
        let text = if is_left { format!("▲ {position}") } else { format!("{position} ▲") };
        pen.line(place(&taken), pen.span(text, Ink::Accent).bold());
    }
    for Tick { place: position, label } in spaced_ticks(axis, row.width) {
        let width = label.len() as u16;
        let x = column(position).saturating_sub(width / 2).min(row.width.saturating_sub(width));
        // A label that touches the cursor's would read as another number.
        if taken.is_empty() || x + width < taken.start || x > taken.end {
            pen.line(place(&(x..x + width)), pen.muted(label));
        }
    }
}

/// The most ticks whose labels stay apart, even where those at the ends are pushed inwards.
fn spaced_ticks(axis: &Axis, columns: u16) -> Vec<Tick> {
    let with_room = |step: f64| {
        let ticks = axis.ticks(step);
        let widest = ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0);
        (step / axis.length() * f64::from(columns) >= (widest + widest / 2 + 2) as f64).then_some(ticks)
    };
    axis.steps(f64::from(columns) / 6.0).find_map(with_room).unwrap_or_default()
}
