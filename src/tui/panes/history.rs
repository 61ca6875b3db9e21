//! The history under the bands. It lights up in place from the top: scrolling would resend all of it.

use ratatui::{
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::{axis, pen::Pen};
use crate::{
    picture::{Past, Shade},
    tui::{
        layout::GUTTER,
        look::{Ink, Theme},
    },
};

pub fn draw(past: &Past, pen: &mut Pen, area: Rect) {
    if area.is_empty() {
        return;
    }
    draw_labels(past, pen, area);
    let playhead = (past.played.saturating_sub(1) / 2).min(usize::from(area.height) - 1) as u16;
    pen.put(area.x - 1, area.y + playhead, '▸', pen.theme.ink(Ink::Accent));
    for (line, y) in (area.top()..area.bottom()).enumerate() {
        for (column, x) in (area.left()..area.right()).enumerate() {
            if let Some((symbol, style)) = cell(past, pen.theme, 2 * line, column) {
                pen.put(x, y, symbol, style);
            }
        }
    }
}

/// The cell that holds `row` and the one below it.
fn cell(past: &Past, theme: &Theme, row: usize, column: usize) -> Option<(char, Style)> {
    let shade = |row: usize| past.shades.get((row, column)).copied();
    if !theme.has_colour_map() {
        let last_played = (row..past.played.min(row + 2)).next_back()?;
        return Some(theme.history_glyph(shade(last_played)?));
    }
    let colour = |row: usize| Some(theme.history(shade(row)?, row < past.played));
    let (upper, lower) = (colour(row)?, colour(row + 1));
    if lower == Some(upper) {
        Some((' ', Style::new().bg(upper)))
    } else {
        Some(('▀', Style::new().fg(upper).bg(lower.unwrap_or_default())))
    }
}

/// Labels every few lines: as many as it takes for their iterations to be short.
fn draw_labels(past: &Past, pen: &mut Pen, area: Rect) {
    let labels = |stride: usize| -> Vec<_> {
        let lines = (0..area.height).step_by(stride);
        lines.map(|line| (line, axis::in_units(past.rows.start_of(2 * usize::from(line))))).collect()
    };
    let fits = |labels: &Vec<(u16, String)>| labels.iter().all(|(_, label)| label.len() < GUTTER.into());
    let strides: &[usize] = match area.height {
        ..=3 => &[1, 2],
        4..=14 => &[2, 4, 5, 10],
        _ => &[5, 10, 20],
    };
    for (line, label) in strides.iter().copied().map(labels).find(fits).unwrap_or_default() {
        pen.label(area, area.y + line, pen.muted(label));
    }
}

pub fn caption(pen: &Pen) -> Line<'static> {
    let entry = |(shade, name): (Shade, &str)| {
        let (symbol, style) = match pen.theme.has_colour_map() {
            true => ('█', Style::new().fg(pen.theme.history(shade, true))),
            false => pen.theme.history_glyph(shade),
        };
        [Span::styled(format!("  {symbol}"), style), pen.muted(format!(" {name}"))]
    };
    [pen.muted("iter history")].into_iter().chain(Shade::KEY.into_iter().flat_map(entry)).collect()
}
