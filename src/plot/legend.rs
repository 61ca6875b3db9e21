//! A figure's legend. It lies under the axes, where it can cover nothing.

use super::{
    marks,
    sheet::{Anchor, LEADING, NORMAL, Sheet, WIDTH, text_width, wrapped},
};
use crate::picture::{Chart, Hue, Kind, Line, Marker};

const SIZE: f64 = NORMAL - 1.0;
const SAMPLE_WIDTH: f64 = 34.0;
/// An entry's text begins this far behind its start.
const INDENT: f64 = SAMPLE_WIDTH + 8.0;
const GAP: f64 = 22.0;
const ROOM: f64 = WIDTH - 30.0;
const MOST_COLUMNS: usize = 6;

struct Entry {
    text: String,
    hue: Hue,
    line: Option<Line>,
    marker: Option<(Marker, Kind)>,
}

/// Draws from `top` down, and returns the bottom.
pub fn draw(sheet: &mut Sheet, chart: &Chart, mut top: f64) -> f64 {
    let entries = entries(chart);
    let widths = column_widths(&entries);
    for row in entries.chunks(widths.len()) {
        let mut left = (WIDTH - total(&widths).min(ROOM)) / 2.0;
        let mut lines = 1;
        for (entry, width) in row.iter().zip(&widths) {
            lines = lines.max(entry.draw(sheet, left, top + SIZE * LEADING / 2.0));
            left += width + GAP;
        }
        top += lines as f64 * SIZE * LEADING;
    }
    top
}

/// The named series, the guides last, and then the marks that need explaining.
fn entries(chart: &Chart) -> Vec<Entry> {
    let named = chart.series.iter().filter(|series| !series.name.is_empty() && chart.shows(series));
    let mut entries: Vec<_> = named
        .map(|series| Entry {
            text: format!("{}{}", series.name, series.detail),
            hue: series.hue,
            line: series.line,
            marker: series.marker.map(|marker| (marker, Kind::Computed)),
        })
        .collect();
    entries.sort_by_key(|entry| entry.line == Some(Line::Guide));
    for (kind, text) in [(Kind::UpperLimit, "no failure: upper limit"), (Kind::Failed, "did not decode")] {
        if chart.series.iter().flat_map(|series| chart.visible(series)).any(|(_, point)| point.kind == kind) {
            let marker = Some((Marker::Circle, kind));
            entries.push(Entry { text: text.into(), hue: Hue::Faint, line: None, marker });
        }
    }
    entries
}

/// Those of as many columns as fit. Pairs of curves in one colour stay side by side.
fn column_widths(entries: &[Entry]) -> Vec<f64> {
    let widths = |count: usize| -> Vec<f64> {
        let column = |index| entries.iter().skip(index).step_by(count).map(Entry::width).fold(0.0, f64::max);
        (0..count).map(column).collect()
    };
    let has_pairs = matches!(entries, [first, second, ..] if first.hue == second.hue);
    let counts = (2..=entries.len().min(MOST_COLUMNS)).rev().filter(|count| !has_pairs || count % 2 == 0);
    counts.map(widths).find(|widths| total(widths) <= ROOM).unwrap_or_else(|| widths(1))
}

fn total(widths: &[f64]) -> f64 {
    widths.iter().map(|width| width + GAP).sum::<f64>() - GAP
}

impl Entry {
    fn width(&self) -> f64 {
        INDENT + text_width(&self.text, SIZE)
    }

    /// Returns the lines that it took.
    fn draw(&self, sheet: &mut Sheet, left: f64, y: f64) -> usize {
        if let Some(line) = self.line {
            sheet.line(&[[left, y], [left + SAMPLE_WIDTH, y]], marks::stroke(self.hue, line));
        }
        if let Some(marker) = self.marker {
            marks::mark(sheet, [left + SAMPLE_WIDTH / 2.0, y], self.hue, marker, 0);
        }
        let lines = wrapped(&self.text, SIZE, ROOM - INDENT);
        for (index, line) in lines.iter().enumerate() {
            let y = y + index as f64 * SIZE * LEADING;
            sheet.text(line, [left + INDENT, y], Anchor::Start, SIZE, Hue::Plain);
        }
        lines.len()
    }
}
