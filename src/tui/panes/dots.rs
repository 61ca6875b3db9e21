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
            GlyphSet::Braille => {
                ['⠀', '⠂', '⠐', '⠒'][usize::from(is_on(2 * cell)) + 2 * usize::from(is_on(2 * cell + 1))]
            }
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
    let is_solid = stroke.on == stroke.period;
    let (across, down) = match pen.theme.glyphs {
        GlyphSet::Braille => (2, 4),
        GlyphSet::Blocks if is_solid => (1, 2),
        GlyphSet::Blocks | GlyphSet::Ascii => (1, 1),
    };
    let (grid, style) = (Rect::new(0, 0, area.width * across, area.height * down), stroke.style(pen));
    let mut dots: Vec<(u16, u16)> = Vec::new();
    for to in points.into_iter().filter(|_| !area.is_empty()).map(|point| cell_at(grid, point)) {
        let from = dots.last().copied().unwrap_or(to);
        let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1)).max(dots.is_empty().into());
        let between = |a: u16, b: u16, step: u16| {
            (f64::from(a) + (f64::from(b) - f64::from(a)) * f64::from(step) / f64::from(steps)).round() as u16
        };
        dots.extend((1..=steps).map(|step| (between(from.0, to.0, step), between(from.1, to.1, step))));
    }
    for (_, (x, y)) in
        dots.into_iter().enumerate().filter(|(index, _)| across == 1 || index % stroke.period < stroke.on)
    {
        pen.cell(area.x + x / across, area.y + y / down, |cell| {
            let before = cell.symbol().chars().next().unwrap_or(' ');
            let symbol = match (down, before, y % down) {
                (4, ..) => add_braille_dot(before, x % 2, y % 4),
                (2, '▄' | '█', 0) | (2, '▀' | '█', 1) => '█',
                (2, _, 0) => '▀',
                (2, ..) => '▄',
                _ => stroke.letter,
            };
            cell.set_char(symbol).set_style(style);
        });
    }
}

fn add_braille_dot(before: char, x: u16, y: u16) -> char {
    const BLANK: u32 = 0x2800;
    const BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let dots = if u32::from(before) & !0xff == BLANK { before.into() } else { BLANK };
    char::from_u32(dots | BITS[usize::from(x)][usize::from(y)]).unwrap_or(before)
}
