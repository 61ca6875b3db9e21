//! Line plots in braille, half blocks or ASCII.

use ratatui::{
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::pen::Pen;
use crate::{cli::GlyphSet, tui::look::Ink};

/// How a curve is drawn. Its pattern or its letter tells it apart where there is no colour.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub ink: Option<Ink>,
    /// Of each `period` dots along the curve, the first `on` are drawn.
    pub on: usize,
    pub period: usize,
    pub letter: char,
}

impl Stroke {
    fn style(self, pen: &Pen) -> Style {
        self.ink.map_or(Style::reset(), |ink| pen.theme.ink(ink))
    }

    /// A short stretch of the curve, for a legend.
    fn sample(self, pen: &Pen) -> Span<'static> {
        let is_on = |dot: usize| dot % self.period < self.on;
        let glyph = |cell: usize| match pen.theme.glyphs {
            GlyphSet::Braille => match (is_on(2 * cell), is_on(2 * cell + 1)) {
                (false, false) => '⠀',
                (true, false) => '⠂',
                (false, true) => '⠐',
                (true, true) => '⠒',
            },
            GlyphSet::Blocks if self.on == self.period => '▄',
            GlyphSet::Blocks | GlyphSet::Ascii => self.letter,
        };
        Span::styled((0..2).map(glyph).collect::<String>(), self.style(pen))
    }
}

pub fn legend<'a>(pen: &Pen, curves: impl Iterator<Item = (&'a str, Stroke)>) -> Line<'static> {
    let entries = curves.flat_map(|(name, stroke)| [stroke.sample(pen), pen.muted(format!(" {name} "))]);
    [Span::raw(" ")].into_iter().chain(entries).collect()
}

/// The cell of `area` at a point whose coordinates run from 0 to 1, y upwards.
pub fn cell_at(area: Rect, (x, y): (f64, f64)) -> (u16, u16) {
    let index = |share: f64, length: u16| ((share * f64::from(length)) as u16).min(length.saturating_sub(1));
    (area.x + index(x, area.width), area.y + index(1.0 - y, area.height))
}

/// Draws the vertical axis.
pub fn rule(pen: &mut Pen, area: Rect) {
    for y in area.top()..area.bottom() {
        pen.put(area.x.saturating_sub(1), y, '│', pen.theme.ink(Ink::Border));
    }
}

/// Joins `points`, whose coordinates run from 0 to 1, y upwards.
pub fn curve(pen: &mut Pen, area: Rect, stroke: Stroke, points: impl IntoIterator<Item = (f64, f64)>) {
    if area.is_empty() {
        return;
    }
    let dot = match pen.theme.glyphs {
        GlyphSet::Braille => Dot::Braille,
        GlyphSet::Blocks if stroke.on == stroke.period => Dot::HalfBlock,
        GlyphSet::Blocks | GlyphSet::Ascii => Dot::Letter,
    };
    let (across, down) = dot.in_cell();
    let grid = Rect::new(0, 0, area.width * across, area.height * down);
    let style = stroke.style(pen);
    for (index, (x, y)) in
        joined(points.into_iter().map(|point| cell_at(grid, point))).into_iter().enumerate()
    {
        // Only braille is fine enough for a pattern.
        if dot == Dot::Braille && index % stroke.period >= stroke.on {
            continue;
        }
        pen.cell(area.x + x / across, area.y + y / down, |cell| {
            let before = cell.symbol().chars().next().unwrap_or(' ');
            let symbol = match dot {
                Dot::Braille => add_braille_dot(before, x % across, y % down),
                Dot::HalfBlock => add_half_block(before, y % down == 0),
                Dot::Letter => stroke.letter,
            };
            cell.set_char(symbol).set_style(style);
        });
    }
}

/// What a curve is made of.
#[derive(Clone, Copy, PartialEq)]
enum Dot {
    Braille,
    HalfBlock,
    Letter,
}

impl Dot {
    /// How many fit in a cell, across and down.
    fn in_cell(self) -> (u16, u16) {
        match self {
            Self::Braille => (2, 4),
            Self::HalfBlock => (1, 2),
            Self::Letter => (1, 1),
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
