//! The five bands, each in the hue of its type, and their scale.

use ratatui::{
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::pen::Pen;
use crate::{
    picture::{Hue, Lane},
    tui::look::{GlyphSet, Theme},
    view::Scale,
};

const BAR_WIDTH: u16 = 12;

pub fn bands(lane: &Lane, scale: Scale, pen: &mut Pen, area: Rect) {
    let band_rows = (area.height / 5).max(1);
    for (row, y) in (0..5 * band_rows).zip(area.top()..area.bottom()) {
        let (index, from_top) = (usize::from(row / band_rows), row % band_rows);
        if from_top == band_rows / 2 {
            pen.label(area, y, pen.type_name(index));
        }
        for (x, types) in (area.left()..area.right()).zip(&lane.cells) {
            let level = scale.level(types.probabilities()[index]);
            let (symbol, style) = cell(pen.theme, index, level, band_rows, from_top);
            pen.put(x, y, symbol, style);
        }
    }
}

/// A cell of the band of type `index`, which is so many `rows` high.
fn cell(theme: &Theme, index: usize, level: f64, rows: u16, from_top: u16) -> (char, Style) {
    if !theme.has_colour_map() {
        (theme.band_glyph(level, rows, rows - 1 - from_top), theme.hue(Hue::Type(index)))
    } else if from_top == 0 && theme.glyphs == GlyphSet::Braille {
        // A sliver of background parts each band from the one above.
        ('▇', Style::new().fg(theme.band(index, level)))
    } else {
        (' ', Style::new().bg(theme.band(index, level)))
    }
}

pub fn legend(scale: Scale, pen: &Pen) -> Line<'static> {
    let low = match scale {
        Scale::Linear => " probability 0 ".into(),
        Scale::Log => format!(" probability, log 1e-{} ", Scale::DECADES),
    };
    let swatch = |step: u16| {
        let (symbol, style) = cell(pen.theme, 0, f64::from(step) / f64::from(BAR_WIDTH - 1), 1, 0);
        Span::styled(symbol.to_string(), style)
    };
    [pen.muted(low)].into_iter().chain((0..BAR_WIDTH).map(swatch)).chain([pen.muted(" 1 ")]).collect()
}
