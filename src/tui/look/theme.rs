//! Colours by their purpose, at each depth and on either background. Text keeps the terminal's own.

use ratatui::{
    buffer::Cell,
    style::{Color, Style},
};

use crate::cli::{Background, ColourDepth, GlyphSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Accent,
    Muted,
    Border,
    Good,
    Warning,
    Bad,
    Violet,
}

impl Ink {
    /// One for each message type.
    pub const TYPES: [Self; 5] = [Self::Border, Self::Accent, Self::Violet, Self::Warning, Self::Good];
}

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub depth: ColourDepth,
    pub glyphs: GlyphSet,
    pub background: Background,
    /// The steps between 0 and 1 in a heatmap.
    pub shades: u8,
}

impl Theme {
    pub fn ink(&self, ink: Ink) -> Style {
        // A 256-colour index and a basic one, for a dark and then a light background.
        let (dark, light) = match ink {
            Ink::Accent => ((75, 14), (26, 4)),
            Ink::Muted => ((246, 7), (241, 8)),
            Ink::Border => ((240, 8), (248, 8)),
            Ink::Good => ((78, 10), (28, 2)),
            Ink::Warning => ((215, 11), (130, 3)),
            Ink::Bad => ((204, 9), (160, 1)),
            Ink::Violet => ((177, 13), (91, 5)),
        };
        let (indexed, basic) = if self.background == Background::Dark { dark } else { light };
        match self.depth {
            ColourDepth::None => Style::new(),
            ColourDepth::Basic => Style::new().fg(Color::Indexed(basic)),
            ColourDepth::Indexed | ColourDepth::Truecolor => Style::new().fg(Color::Indexed(indexed)),
        }
    }

    /// Whether a heatmap can be colour alone, and so have two rows to a cell.
    pub fn has_colour_map(&self) -> bool {
        matches!(self.depth, ColourDepth::Truecolor | ColourDepth::Indexed) && self.glyphs != GlyphSet::Ascii
    }

    /// The colour of a `level` from 0 to 1. Both maps get steadily further from the background in lightness.
    pub fn heat(&self, level: f64) -> Color {
        let map =
            if self.background == Background::Dark { colorous::VIRIDIS } else { colorous::YELLOW_GREEN_BLUE };
        let (red, green, blue) =
            map.eval_continuous(step(level, self.shades.into()) as f64 / f64::from(self.shades)).as_tuple();
        if self.depth == ColourDepth::Truecolor {
            Color::Rgb(red, green, blue)
        } else {
            nearest_in_cube([red, green, blue])
        }
    }

    /// Fills a heatmap cell: with colour where there is enough of it, and otherwise with a shade.
    pub fn fill(&self, cell: &mut Cell, level: f64) {
        if self.has_colour_map() {
            cell.set_char(' ').set_bg(self.heat(level));
            return;
        }
        let shades: &[char] = if self.glyphs == GlyphSet::Ascii {
            &[' ', '.', ':', '-', '=', '+', '*', '%', '#']
        } else {
            &[' ', '░', '▒', '▓', '█']
        };
        let shade = step(level, shades.len() - 1);
        let inks = [Ink::Accent, Ink::Accent, Ink::Good, Ink::Warning];
        cell.set_char(shades[shade]);
        if shade > 0 {
            cell.set_style(self.ink(inks[shade * (inks.len() - 1) / (shades.len() - 1)]));
        }
    }
}

/// The nearest of `steps` + 1 steps, but the end ones only for levels that are all but 0 or 1.
fn step(level: f64, steps: usize) -> usize {
    match level {
        ..0.005 => 0,
        0.995.. => steps,
        _ => ((level * steps as f64).round() as usize).clamp(1, steps - 1),
    }
}

fn nearest_in_cube(colour: [u8; 3]) -> Color {
    const INTENSITIES: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let nearest = |value: u8| {
        (0..6).min_by_key(|&index| INTENSITIES[usize::from(index)].abs_diff(value)).unwrap_or(0_u8)
    };
    let [red, green, blue] = colour.map(nearest);
    Color::Indexed(16 + 36 * red + 6 * green + blue)
}
