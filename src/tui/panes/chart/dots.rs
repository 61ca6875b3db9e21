//! Lines in braille, half blocks or ASCII.

use ratatui::{layout::Position, style::Style, text::Span};

use super::Board;
use crate::{
    picture::Shares,
    tui::{look::GlyphSet, panes::pen::Pen},
};

/// What tells curves apart in ASCII.
const LETTERS: [char; 6] = ['*', '+', '#', '%', '=', '~'];

/// What the line of one series is made of.
#[derive(Clone, Copy)]
pub struct Brush {
    dot: Dot,
    /// A guide is dotted, to stay behind the curves.
    is_guide: bool,
    style: Style,
    series: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Dot {
    Braille,
    HalfBlock,
    Letter(char),
}

impl Brush {
    pub fn new(glyphs: GlyphSet, series: usize, is_guide: bool, style: Style) -> Self {
        let dot = match glyphs {
            GlyphSet::Braille => Dot::Braille,
            _ if is_guide => Dot::Letter('·'),
            GlyphSet::Blocks => Dot::HalfBlock,
            GlyphSet::Ascii => Dot::Letter(LETTERS[series % LETTERS.len()]),
        };
        Self { dot, is_guide, style, series }
    }

    /// A short stretch of the line, for a legend.
    pub fn sample(self) -> Span<'static> {
        let glyph = match self.dot {
            Dot::Braille if self.is_guide => '⠂',
            Dot::Braille => '⠒',
            Dot::HalfBlock => '▄',
            Dot::Letter(letter) => letter,
        };
        Span::styled(String::from_iter([glyph; 2]), self.style)
    }

    /// Joins the `corners` with straight lines.
    pub fn draw(self, pen: &mut Pen, board: &mut Board, corners: &[Shares]) {
        let (across, down) = match self.dot {
            Dot::Braille => (2, 4),
            Dot::HalfBlock => (1, 2),
            Dot::Letter(_) => (1, 1),
        };
        let dots = joined(corners.iter().map(|&corner| board.dot_at(corner, across, down)));
        let every = if self.is_guide && self.dot == Dot::Braille { 2 } else { 1 };
        for (x, y) in dots.into_iter().step_by(every) {
            let area = board.layout.area;
            let at = Position::new(area.x + x / across, area.y + y / down);
            board.claim(at, self.series);
            pen.cell(at.x, at.y, |cell| {
                let before = cell.symbol().chars().next().unwrap_or(' ');
                let symbol = match self.dot {
                    Dot::Braille => add_braille_dot(before, x % across, y % down),
                    Dot::HalfBlock => add_half_block(before, y % down == 0),
                    Dot::Letter(letter) => letter,
                };
                cell.set_char(symbol).set_style(self.style);
            });
        }
    }
}

/// Every dot on the straight lines from each of the `corners` to the next.
fn joined(mut corners: impl Iterator<Item = (u16, u16)>) -> Vec<(u16, u16)> {
    let Some(mut from) = corners.next() else { return Vec::new() };
    let mut dots = vec![from];
    for to in corners {
        let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1));
        for step in 1..=steps {
            let between = |start: u16, end: u16| {
                let (start, end) = (f64::from(start), f64::from(end));
                (start + (end - start) * f64::from(step) / f64::from(steps)).round() as u16
            };
            dots.push((between(from.0, to.0), between(from.1, to.1)));
        }
        from = to;
    }
    dots
}

fn add_half_block(before: char, is_upper: bool) -> char {
    match (before, is_upper) {
        ('▄' | '█', true) | ('▀' | '█', false) => '█',
        (_, true) => '▀',
        (_, false) => '▄',
    }
}

fn add_braille_dot(before: char, x: u16, y: u16) -> char {
    const BLANK: u32 = 0x2800;
    const BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let dots = if u32::from(before) & !0xff == BLANK { before.into() } else { BLANK };
    char::from_u32(dots | BITS[usize::from(x)][usize::from(y)]).unwrap_or(before)
}
