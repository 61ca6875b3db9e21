//! Colours by their purpose, at each depth and on either background. Text keeps the terminal's own.

use ratatui::style::{Color, Style};

use crate::{
    picture::{Hue, Palette, Rgb},
    tui::look::{Background, ColourDepth, GlyphSet},
};

/// The colours of the interface. Those of data are [`Hue`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Accent,
    Muted,
    Border,
    Good,
    Warning,
    Bad,
}

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub depth: ColourDepth,
    pub glyphs: GlyphSet,
    pub background: Background,
    /// The steps between 0 and 1 in a heatmap.
    pub shades: u8,
}

/// A colour as one of 256 and as one of 16, for a dark background and then for a light one.
type Indices = [(u8, u8); 2];

const TYPES: [Indices; 5] = [
    [(245, 7), (240, 8)],
    [(69, 12), (26, 4)],
    [(183, 13), (170, 5)],
    [(208, 3), (208, 3)],
    [(85, 10), (36, 2)],
];

const SERIES: [Indices; 6] = [
    [(81, 14), (55, 4)],
    [(204, 9), (160, 1)],
    [(227, 11), (31, 6)],
    [(147, 12), (100, 5)],
    [(180, 13), (89, 3)],
    [(37, 6), (240, 8)],
];

impl Theme {
    pub fn ink(&self, ink: Ink) -> Style {
        self.indexed(match ink {
            Ink::Accent => [(80, 14), (30, 6)],
            Ink::Muted => [(246, 7), (241, 8)],
            Ink::Border => [(240, 8), (248, 8)],
            Ink::Good => [(85, 10), (29, 2)],
            Ink::Warning => [(221, 11), (136, 3)],
            Ink::Bad => [(204, 9), (160, 1)],
        })
    }

    pub fn hue(&self, hue: Hue) -> Style {
        match hue {
            Hue::Plain => Style::new().fg(Color::Reset),
            Hue::Faint => self.ink(Ink::Muted),
            _ if self.depth == ColourDepth::Truecolor => Style::new().fg(rgb(self.palette().of(hue))),
            Hue::Type(index) => self.indexed(TYPES[index]),
            Hue::Series(index) => self.indexed(SERIES[index % SERIES.len()]),
        }
    }

    fn indexed(&self, [dark, light]: Indices) -> Style {
        let (of_256, of_16) = if self.is_dark() { dark } else { light };
        match self.depth {
            ColourDepth::None => Style::new(),
            ColourDepth::Basic => Style::new().fg(Color::Indexed(of_16)),
            ColourDepth::Indexed | ColourDepth::Truecolor => Style::new().fg(Color::Indexed(of_256)),
        }
    }

    pub(super) fn is_dark(&self) -> bool {
        self.background == Background::Dark
    }

    pub(super) fn palette(&self) -> &'static Palette {
        if self.is_dark() { &Palette::DARK } else { &Palette::LIGHT }
    }

    /// Whether a heatmap can be colour alone, and so have two rows to a cell.
    pub fn has_colour_map(&self) -> bool {
        matches!(self.depth, ColourDepth::Truecolor | ColourDepth::Indexed) && self.glyphs != GlyphSet::Ascii
    }
}

pub(super) fn rgb([red, green, blue]: Rgb) -> Color {
    Color::Rgb(red, green, blue)
}
