//! Counts of frames and erasures, and the confidence that they allow.

use super::Code;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// The bits at which one frame misses the goal, and its wrong bits.
pub(super) type FrameCounts = (u32, u32);

/// What a [`Simulation`](super::Simulation) counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The frames that were sent.
    pub frames: u64,
    /// The frames in which the decoder's goal was missed at some bit, sent or not.
    pub frame_errors: u64,
    /// The bits at which it was missed, in all frames together: left erased, or in noise decided wrongly.
    pub bit_errors: u64,
    /// The sum of each frame's bit errors squared, which gives their variance.
    pub(crate) bit_errors_squared: u64,
    /// Bits decoded or recovered as a wrong value, which only real bits can show. With erasures any would be a bug.
    pub(crate) wrong_bits: u64,
}

/// The share of frames or bits that failed, and its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorRate {
    /// The share that was counted.
    pub rate: f64,
    /// The lower and the upper end, by Wilson's method.
    pub interval: [f64; 2],
}

impl Tally {
    pub(super) fn of_frame(erased: u32, wrong: u32) -> Self {
        let bit_errors = u64::from(erased);
        let frame_errors = u64::from(erased > 0);
        Self {
            frames: 1,
            frame_errors,
            bit_errors,
            bit_errors_squared: bit_errors.pow(2),
            wrong_bits: wrong.into(),
        }
    }

    /// Counts of separate shards add up exactly.
    pub(crate) fn add(&mut self, other: Self) {
        self.frames = self.frames.saturating_add(other.frames);
        self.frame_errors = self.frame_errors.saturating_add(other.frame_errors);
        self.bit_errors = self.bit_errors.saturating_add(other.bit_errors);
        self.bit_errors_squared = self.bit_errors_squared.saturating_add(other.bit_errors_squared);
        self.wrong_bits = self.wrong_bits.saturating_add(other.wrong_bits);
    }

    /// `None` before the first frame.
    pub fn frame_error_rate(self) -> Option<ErrorRate> {
        let rate = self.frame_errors as f64 / self.frames as f64;
        (self.frames > 0).then(|| ErrorRate { rate, interval: wilson(rate, self.frames as f64) })
    }

    /// That of the bits of the `code` that was simulated; `None` before the first frame.
    ///
    /// Bits fail together, so they count only as the number of independent trials that would give the
    /// variance seen between frames. Before any variance is seen, a frame counts as one trial.
    pub fn bit_error_rate(self, code: &Code) -> Option<ErrorRate> {
        self.error_rate_of_bits(code.n())
    }

    /// The same for a code of which only the length `n` is known.
    pub(crate) fn error_rate_of_bits(self, n: usize) -> Option<ErrorRate> {
        let (frames, n) = (self.frames as f64, n as f64);
        let rate = self.bit_errors as f64 / (frames * n);
        let variance = self.bit_errors_squared as f64 / (frames * n * n) - rate * rate;
        let per_frame = if variance > rate * rate * 1e-12 { rate * (1.0 - rate) / variance } else { 1.0 };
        let trials = frames * per_frame.clamp(1.0, n.max(1.0));
        (self.frames > 0).then(|| ErrorRate { rate, interval: wilson(rate, trials) })
    }
}

/// Wilson's score interval, which keeps its width when nothing has failed.
fn wilson(rate: f64, trials: f64) -> [f64; 2] {
    let pull = Z * Z / trials;
    let half_width = (pull * rate * (1.0 - rate) + pull * pull / 4.0).sqrt();
    let [low, high] = [-half_width, half_width].map(|offset| (rate + pull / 2.0 + offset) / (1.0 + pull));
    [if rate == 0.0 { 0.0 } else { low }, if rate == 1.0 { 1.0 } else { high }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_errors_still_leave_room_for_some() {
        let tally = Tally { frames: 1000, ..Tally::default() };
        let ErrorRate { rate, interval: [low, high] } = tally.frame_error_rate().unwrap();
        assert_eq!((rate, low), (0.0, 0.0));
        assert!((high - Z * Z / (1000.0 + Z * Z)).abs() < 1e-15);
        assert_eq!(tally.error_rate_of_bits(500), tally.frame_error_rate());
    }

    #[test]
    fn wilson_matches_a_worked_value() {
        let [low, high] = wilson(0.1, 100.0);
        assert!((low - 0.055_229).abs() < 1e-6 && (high - 0.174_366).abs() < 1e-6);
    }
}
