//! One colour for one meaning, on a dark screen and on a light one or paper.

use super::{Hue, Shade};

pub type Rgb = [u8; 3];

/// Probabilities are raised to this power, so that a quarter shows clearly in a band.
const BAND_GAMMA: f64 = 0.7;

/// How far a band is from empty to full at a `level` of its scale.
pub fn band_strength(level: f64) -> f64 {
    level.powf(BAND_GAMMA)
}

/// So much of the way `from` one colour `to` another.
pub fn mixed(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|part| (f64::from(from[part]) * (1.0 - share) + f64::from(to[part]) * share).round() as u8)
}

pub struct Palette {
    /// Where a band shows a probability of 0.
    pub empty: Rgb,
    /// Where the history shows that nothing has been decoded.
    unknown: Rgb,
    plain: Rgb,
    faint: Rgb,
    /// Grey for none, blue for A, violet for B, orange for the XOR alone, and green for both.
    types: [Rgb; 5],
    series: [Rgb; 6],
}

impl Palette {
    pub const DARK: Self = Self {
        empty: [32, 33, 37],
        unknown: [48, 49, 60],
        plain: [220, 220, 220],
        faint: [148, 148, 148],
        types: [[138, 138, 138], [70, 135, 255], [225, 160, 250], [240, 145, 35], [105, 235, 170]],
        series: [
            [95, 215, 255],
            [255, 95, 135],
            [255, 255, 95],
            [175, 175, 255],
            [215, 175, 135],
            [0, 175, 175],
        ],
    };

    pub const LIGHT: Self = Self {
        empty: [243, 243, 245],
        unknown: [58, 60, 74],
        plain: [25, 25, 25],
        faint: [120, 120, 120],
        types: [[85, 85, 90], [0, 90, 205], [200, 120, 225], [235, 140, 0], [30, 175, 125]],
        series: [[51, 34, 136], [204, 51, 17], [0, 145, 180], [140, 135, 20], [136, 34, 85], [90, 90, 90]],
    };

    pub fn band(&self, index: usize, strength: f64) -> Rgb {
        mixed(self.empty, self.types[index], strength)
    }

    pub fn history(&self, shade: Shade) -> Rgb {
        mixed(self.unknown, mixed(self.of(Hue::XOR), self.of(Hue::BOTH), shade.green), shade.light)
    }

    pub fn of(&self, hue: Hue) -> Rgb {
        match hue {
            Hue::Type(index) => self.types[index],
            Hue::Series(index) => self.series[index % self.series.len()],
            Hue::Plain => self.plain,
            Hue::Faint => self.faint,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What Machado, Oliveira and Fernandes (2009) give for normal sight, protanopia and deuteranopia.
    const EYES: [[[f64; 3]; 3]; 3] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ];

    fn seen(colour: Rgb, eye: [[f64; 3]; 3]) -> [f64; 3] {
        let light = colour.map(|part| (f64::from(part) / 255.0).powf(2.2));
        let mixed = eye.map(|row| row.iter().zip(light).map(|(weight, part)| weight * part).sum::<f64>());
        mixed.map(|part| part.clamp(0.0, 1.0).powf(1.0 / 2.2) * 255.0)
    }

    #[test]
    fn the_types_can_be_told_apart_without_red_or_green_cones() {
        for palette in [Palette::DARK, Palette::LIGHT] {
            for eye in EYES {
                let colours = palette.types.map(|colour| seen(colour, eye));
                for (index, a) in colours.iter().enumerate() {
                    for b in &colours[..index] {
                        let distance = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
                        assert!(distance > 60.0, "{a:?} and {b:?}");
                    }
                }
            }
        }
    }
}
