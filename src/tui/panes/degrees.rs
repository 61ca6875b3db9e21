//! A degree distribution as small bars, each after its degree.

use ratatui::text::Span;

use super::pen::Pen;
use crate::{
    model::Degrees,
    tui::look::{GlyphSet, Ink, Theme},
};

/// The bars of the largest shares that fit in so much `room`, and an ellipsis for any others.
pub fn bars(degrees: &Degrees, room: usize, pen: &Pen) -> Vec<Span<'static>> {
    let width =
        |terms: &[(u32, f64)]| terms.iter().map(|(degree, _)| degree.to_string().len() + 2).sum::<usize>();
    let mut shown = degrees.shares().to_vec();
    shown.sort_by(|a, b| b.1.total_cmp(&a.1));
    let largest = shown.first().map_or(1.0, |&(_, share)| share);
    if width(&shown) > room + 1 {
        while shown.len() > 1 && width(&shown) + 1 > room {
            shown.pop();
        }
    }
    shown.sort_by_key(|&(degree, _)| degree);

    let mut spans = Vec::new();
    for &(degree, share) in &shown {
        spans.extend([
            degree.to_string().into(),
            pen.span(bar(share / largest, pen.theme), Ink::Accent),
            " ".into(),
        ]);
    }
    if shown.len() < degrees.shares().len() {
        spans.push(pen.muted("…"))
    } else {
        _ = spans.pop()
    }
    spans
}

/// No share is too small to be seen.
fn bar(height: f64, theme: &Theme) -> char {
    let steps: &[char] = match theme.glyphs {
        GlyphSet::Braille => &['▁', '▂', '▃', '▄', '▅', '▆', '▇'],
        GlyphSet::Blocks => &['_', '▄', '█'],
        GlyphSet::Ascii => &['_', 'o', '#'],
    };
    steps[(height * (steps.len() - 1) as f64).round() as usize]
}
