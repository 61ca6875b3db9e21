//! Turns a frame into the fewest bytes that bring the screen up to date.
//!
//! ratatui's backend sends both colours when either changes, and spells the 16 basic colours as 256-colour
//! codes. Here every byte counts against the link's budget, and a 16-colour terminal must get its own codes.

use std::fmt::Write;

use ratatui::{
    buffer::{Buffer, Cell},
    style::{Color, Modifier},
    text::Span,
};

/// Runs of blanks at least this long are erased with one code.
const ERASE_FROM: usize = 10;
/// A shorter gap is cheaper to retype than to jump over.
const JUMP_FROM: usize = 4;

#[derive(Default)]
pub struct Painter {
    /// What the terminal shows; `None` if that is unknown.
    shown: Option<Buffer>,
    /// What the terminal would write the next character in.
    style: CellStyle,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct CellStyle {
    foreground: Color,
    background: Color,
    modifier: Modifier,
}

impl Painter {
    pub fn changes(&mut self, frame: Buffer) -> String {
        let mut out = String::new();
        let shown = self.shown.take().filter(|shown| shown.area == frame.area).unwrap_or_else(|| {
            out += "\x1b[0m\x1b[2J";
            self.style = CellStyle::default();
            Buffer::empty(frame.area)
        });
        let (changes, mut cursor) = (shown.diff(&frame), None);
        // A run is changed cells side by side that are all blank, or of which none is.
        let is_one_run = |&(x, y, cell): &(u16, u16, &Cell), &(next_x, next_y, next): &(u16, u16, &Cell)| {
            (next_x, next_y) == (x + 1, y) && is_blank(cell) == is_blank(next)
        };
        for run in changes.chunk_by(is_one_run) {
            let (mut x, y, first) = run[0];
            self.move_cursor(cursor, (x, y), &frame, &mut out);
            if is_blank(first) && run.len() >= ERASE_FROM {
                self.switch_style(first, &mut out);
                _ = write!(out, "\x1b[{}X", run.len());
            } else {
                for &(_, _, cell) in run {
                    self.switch_style(cell, &mut out);
                    out += cell.symbol();
                    x += Span::raw(cell.symbol()).width() as u16;
                }
            }
            cursor = Some((x, y));
        }
        self.shown = Some(frame);
        out
    }

    /// Goes to `(x, y)` by the shortest code. The cursor's place is unknown at the start of a frame.
    fn move_cursor(
        &mut self,
        cursor: Option<(u16, u16)>,
        (x, y): (u16, u16),
        frame: &Buffer,
        out: &mut String,
    ) {
        let gap = match cursor {
            Some((from, row)) if row == y && from <= x => from..x,
            _ => {
                _ = write!(out, "\x1b[{};{}H", y + 1, x + 1);
                return;
            }
        };
        if gap.is_empty() {
            return;
        }
        if gap.len() < JUMP_FROM && gap.clone().all(|x| is_blank(&frame[(x, y)])) {
            self.switch_style(&Cell::EMPTY, out);
            out.extend(gap.map(|_| ' '));
        } else {
            _ = write!(out, "\x1b[{}C", gap.len());
        }
    }

    /// Sets the colours and attributes that `cell` needs, and no others.
    fn switch_style(&mut self, cell: &Cell, out: &mut String) {
        let mut codes = Vec::new();
        if !cell.modifier.contains(self.style.modifier) {
            codes.push("0".to_owned());
            self.style = CellStyle::default();
        }
        let added = cell.modifier - self.style.modifier;
        let attributes = [(Modifier::BOLD, "1"), (Modifier::UNDERLINED, "4"), (Modifier::REVERSED, "7")];
        let needed = attributes.into_iter().filter(|&(modifier, _)| added.contains(modifier));
        codes.extend(needed.map(|(_, code)| code.into()));
        let shows_foreground = cell.symbol() != " " || !cell.modifier.is_empty();
        if shows_foreground && self.style.foreground != cell.fg {
            self.style.foreground = cell.fg;
            codes.push(colour_code(cell.fg, 30));
        }
        if self.style.background != cell.bg {
            self.style.background = cell.bg;
            codes.push(colour_code(cell.bg, 40));
        }
        self.style.modifier = cell.modifier;
        if !codes.is_empty() {
            _ = write!(out, "\x1b[{}m", codes.join(";"));
        }
    }
}

fn is_blank(cell: &Cell) -> bool {
    cell.symbol() == " " && cell.bg == Color::Reset && cell.modifier.is_empty()
}

/// `base` is 30 for the foreground and 40 for the background. Themes give basic colours by index.
fn colour_code(colour: Color, base: u8) -> String {
    match colour {
        Color::Indexed(index @ 0..8) => (base + index).to_string(),
        // The bright colours begin 60 further on.
        Color::Indexed(index @ 8..16) => (base + 60 + (index - 8)).to_string(),
        Color::Indexed(index) => format!("{};5;{index}", base + 8),
        Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", base + 8),
        _ => (base + 9).to_string(),
    }
}
