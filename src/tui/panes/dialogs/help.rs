//! The help screen.

use ratatui::{layout::Rect, style::Stylize, text::Line};

use super::Pen;
use crate::tui::{
    help::{Row, TERM_WIDTH, area, columns, overflow},
    look::Ink,
};

pub fn draw(pen: &mut Pen, screen: Rect, scroll: u16) {
    let scroll = scroll.min(overflow(screen));
    let keys = if scroll < overflow(screen) { "↓ or Space for more · Esc close" } else { "Esc close" };
    let mut place = pen.dialog(area(screen), "Help", keys);
    for (width, rows) in columns(screen, pen.theme.glyphs) {
        for (row, line) in rows.into_iter().skip(scroll.into()).zip(Rect { width, ..place }.rows()) {
            let text = match row {
                Row::Heading(title) => Line::from(title.bold()),
                Row::Entry(term, meaning) => {
                    vec![pen.span(format!("{term:TERM_WIDTH$} "), Ink::Accent), meaning.into()].into()
                }
            };
            pen.line(line, text);
        }
        place.x += width;
    }
}
