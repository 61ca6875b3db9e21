//! The shades of the bands and of the history: as colours where there are enough, and else as characters.

use ratatui::style::{Color, Style};

use super::{Ink, Theme, theme::rgb};
use crate::{
    picture::{Hue, Shade, band_strength, mixed},
    tui::look::{ColourDepth, GlyphSet},
};

/// Each type from empty to full, among 256 colours. The nearest to a true colour is often a grey, so these
/// are chosen by eye.
const DARK_RAMPS: [&[u8]; 5] = [
    &[234, 235, 236, 237, 238, 239, 240, 241, 242, 243, 244, 245],
    &[234, 236, 17, 24, 25, 26, 27, 33, 69],
    &[234, 236, 53, 96, 97, 133, 134, 176, 183],
    &[234, 236, 94, 130, 166, 172, 208],
    &[234, 236, 22, 29, 35, 36, 42, 78, 85],
];
const LIGHT_RAMPS: [&[u8]; 5] = [
    &[255, 254, 253, 252, 251, 249, 248, 246, 245, 243, 242, 240],
    &[255, 189, 153, 111, 75, 69, 33, 27, 26],
    &[255, 225, 219, 183, 177, 171, 170],
    &[255, 230, 223, 222, 215, 214, 208],
    &[255, 194, 158, 122, 115, 79, 42, 36],
];

/// The history from unknown to known: for the XOR alone, for a mixture, and for both bits.
const PLAYED_RAMPS: [&[u8]; 3] = [
    &[237, 238, 58, 94, 130, 172, 208],
    &[237, 238, 58, 100, 142, 143, 149],
    &[237, 238, 22, 29, 35, 42, 78],
];
const DARK_UNPLAYED_RAMPS: [&[u8]; 3] = [&[234, 235, 58], &[234, 235, 58], &[234, 235, 22]];
const LIGHT_UNPLAYED_RAMPS: [&[u8]; 3] = [&[252, 253, 223], &[252, 253, 187], &[252, 253, 194]];

/// How far the part of the history that is not played yet fades into the background.
const DIMMING: f64 = 0.76;

impl Theme {
    /// The colour of type `index` at a `level` from 0 to 1.
    pub fn band(&self, index: usize, level: f64) -> Color {
        let strength = if level < EMPTY_BELOW { 0.0 } else { self.stepped(band_strength(level)) };
        match self.depth {
            ColourDepth::Truecolor => rgb(self.palette().band(index, strength)),
            _ => {
                Color::Indexed(along(if self.is_dark() { DARK_RAMPS } else { LIGHT_RAMPS }[index], strength))
            }
        }
    }

    /// Without a colour map: the character of a band `rows` high, in the row so far above its foot.
    pub fn band_glyph(&self, level: f64, rows: u16, above_foot: u16) -> char {
        match self.glyphs {
            GlyphSet::Braille => {
                let eighths = step(level, 8 * usize::from(rows)).saturating_sub(8 * usize::from(above_foot));
                [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][eighths.min(8)]
            }
            GlyphSet::Blocks => along(&[' ', '░', '▒', '▓', '█'], level),
            GlyphSet::Ascii => along(&[' ', '.', ':', '-', '=', '+', '*', '%', '#'], level),
        }
    }

    pub fn history(&self, shade: Shade, is_played: bool) -> Color {
        let light = self.stepped(shade.light);
        // The hue of a cell that is all but dark cannot be seen, and would only cost bytes.
        let green = if light < 0.1 { 0.0 } else { self.stepped(shade.green) };
        if self.depth == ColourDepth::Truecolor {
            let (palette, dimming) = (self.palette(), if is_played { 0.0 } else { DIMMING });
            return rgb(mixed(palette.history(Shade { light, green }), palette.empty, dimming));
        }
        let ramps = match is_played {
            true => PLAYED_RAMPS,
            false if self.is_dark() => DARK_UNPLAYED_RAMPS,
            false => LIGHT_UNPLAYED_RAMPS,
        };
        Color::Indexed(along(ramps[(green * 2.0).round() as usize], light))
    }

    /// The same without a colour map.
    pub fn history_glyph(&self, shade: Shade) -> (char, Style) {
        let [unknown, part, xor, both] =
            if self.glyphs == GlyphSet::Ascii { ['.', ':', 'x', '#'] } else { ['·', '░', '▒', '█'] };
        let (known, hue) = if shade.green < 0.5 { (xor, Hue::XOR) } else { (both, Hue::BOTH) };
        match shade.light {
            ..0.35 => (unknown, self.ink(Ink::Border)),
            ..FULL_FROM => (part, self.hue(hue)),
            _ => (known, self.hue(hue)),
        }
    }

    fn stepped(&self, share: f64) -> f64 {
        step(share, self.shades.into()) as f64 / f64::from(self.shades)
    }
}

const EMPTY_BELOW: f64 = 0.005;
const FULL_FROM: f64 = 0.995;

/// The nearest of `steps` + 1 steps, but the end ones only for levels that are all but 0 or 1.
fn step(level: f64, steps: usize) -> usize {
    match level {
        ..EMPTY_BELOW => 0,
        FULL_FROM.. => steps,
        _ => ((level * steps as f64).round() as usize).clamp(1, steps - 1),
    }
}

fn along<T: Copy>(ramp: &[T], level: f64) -> T {
    ramp[step(level, ramp.len() - 1)]
}
