//! The five probabilities stacked at each position, the best known at the bottom.

use ratatui::{layout::Rect, text::Line};

use super::pen::Pen;
use crate::{
    model::TYPE_NAMES,
    picture::{Hue, Lane},
    tui::look::{GlyphSet, Theme},
};

/// Without a colour map, each type has its own texture.
fn texture(index: usize, theme: &Theme) -> char {
    match theme.glyphs {
        _ if theme.has_colour_map() => '█',
        GlyphSet::Ascii => ['.', 'a', 'b', 'x', '#'][index],
        _ => ['·', '░', '▒', '▓', '█'][index],
    }
}

pub fn draw(lane: &Lane, pen: &mut Pen, area: Rect) {
    draw_labels(pen, area);
    let theme = pen.theme;
    let ink = |index: usize| theme.hue(Hue::Type(index));
    for (x, distribution) in (area.left()..area.right()).zip(&lane.cells) {
        // Where each type ends, in rows from the top.
        let mut total = 0.0;
        let ends = distribution.probabilities().map(|p| {
            total += p * f64::from(area.height);
            total
        });
        let type_at = |depth: f64| ends[..4].iter().filter(|&&end| end < depth).count();
        for (row, y) in (0..).map(f64::from).zip(area.top()..area.bottom()) {
            let (upper, middle, lower) = (type_at(row + 0.06), type_at(row + 0.5), type_at(row + 0.94));
            if !theme.has_colour_map() {
                pen.put(x, y, texture(middle, theme), ink(middle));
                continue;
            }
            // A cell has two colours, so a type that lies wholly inside it is shared between its neighbours.
            let boundary = ends[upper].midpoint(ends[lower.saturating_sub(1)]);
            let eighths = ((row + 1.0 - boundary) * 8.0).round().clamp(1.0, 7.0);
            let symbol = match theme.glyphs {
                _ if upper == lower => ' ',
                GlyphSet::Braille => ['▁', '▂', '▃', '▄', '▅', '▆', '▇'][eighths as usize - 1],
                _ => '▄',
            };
            pen.put(x, y, symbol, ink(lower).bg(ink(upper).fg.unwrap_or_default()));
        }
    }
}

/// As many as can be evenly spaced, with a line between them.
fn draw_labels(pen: &mut Pen, area: Rect) {
    let lines = area.height.saturating_sub(1);
    let steps =
        [5, 4, 2].into_iter().find(|&steps| lines.is_multiple_of(steps) && lines / steps >= 2).unwrap_or(1);
    for step in 0..=steps {
        let probability = f64::from(steps - step) / f64::from(steps);
        pen.label(area, area.y + step * lines / steps, pen.muted(probability.to_string()));
    }
}

/// The types from the top of the stack to its bottom.
pub fn legend(pen: &Pen) -> Line<'static> {
    let entry = |index: usize| {
        let swatch = format!(" {}", texture(index, pen.theme));
        [pen.hued(swatch, Hue::Type(index)), pen.muted(format!(" {}", TYPE_NAMES[index]))]
    };
    [pen.muted(" top down:")].into_iter().chain((0..5).flat_map(entry)).chain([" ".into()]).collect()
}
