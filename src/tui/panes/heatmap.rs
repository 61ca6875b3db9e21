//! The five bands, the history under them, and the colour bar for both.

use ratatui::{layout::Rect, style::Style, text::Line};

use super::{axis, pen::Pen};
use crate::{
    cli::GlyphSet,
    model::TYPE_NAMES,
    tui::workers::{Lane, Snapshot},
    view::Scale,
};

const BAR_WIDTH: u16 = 12;

pub fn bands(lane: &Lane, scale: Scale, pen: &mut Pen, area: Rect) {
    let (theme, band_rows) = (pen.theme, (area.height / 5).max(1));
    for (row, y) in (0..5 * band_rows).zip(area.top()..area.bottom()) {
        let (index, within) = (usize::from(row / band_rows), row % band_rows);
        if within == band_rows / 2 {
            pen.label(area, y, TYPE_NAMES[index]);
        }
        // A sliver of background parts each band from the one above.
        let has_gap = within == 0 && theme.has_colour_map() && theme.glyphs == GlyphSet::Braille;
        for (x, distribution) in (area.left()..area.right()).zip(&lane.cells) {
            let level = scale.level(distribution.probabilities()[index]);
            if has_gap {
                pen.put(x, y, '▇', Style::new().fg(theme.heat(level)));
            } else {
                pen.cell(x, y, |cell| theme.fill(cell, level));
            }
        }
    }
}

/// The history fills in place from the top. Scrolling would resend all of it with every row.
pub fn history(shown: &Snapshot, scale: Scale, pen: &mut Pen, area: Rect) {
    let theme = pen.theme;
    let span = shown.span as f64;
    for tick in
        axis::ticks(0.0, span, area.height * 2 / 3, 1.0).filter(|&tick| tick < span && !area.is_empty())
    {
        pen.label(area, area.y + (tick / span * f64::from(area.height)) as u16, &axis::brief(tick));
    }
    for (row, y) in (0..).zip(area.top()..area.bottom()) {
        for (column, x) in (0..).zip(area.left()..area.right()) {
            let [upper, lower] =
                [2 * row, 2 * row + 1].map(|row| shown.history.get((row, column)).map(|&p| scale.level(p)));
            let Some(upper) = upper else { break };
            let lower = lower.map(|level| theme.heat(level));
            if theme.has_colour_map() && lower != Some(theme.heat(upper)) {
                pen.put(x, y, '▀', Style::new().fg(theme.heat(upper)).bg(lower.unwrap_or_default()));
            } else {
                pen.cell(x, y, |cell| theme.fill(cell, upper));
            }
        }
    }
}

pub fn colour_bar(scale: Scale, pen: &mut Pen, pane: Rect) {
    let low = match scale {
        Scale::Linear => " probability 0 ".into(),
        Scale::Log => format!(" log 1e-{} ", Scale::DECADES),
    };
    let place = pen.footer(pane, Line::from(pen.muted(format!("{low}{:1$} 1 ", "", BAR_WIDTH.into()))));
    let theme = pen.theme;
    for (step, x) in (0..BAR_WIDTH).zip(place.x + low.len() as u16..place.right()) {
        pen.cell(x, place.y, |cell| theme.fill(cell, f64::from(step) / f64::from(BAR_WIDTH - 1)));
    }
}
