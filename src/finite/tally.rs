//! Counts of frames and erasures, and the confidence that they allow.

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// The bits at which one frame misses the goal, and its wrong bits.
pub(super) type FrameCounts = (u32, u32);

/// What a [`Simulation`](super::Simulation) counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The frames that were sent.
    pub frames: u64,
    /// The frames in which the decoder's goal was missed at some bit, sent or not.
    pub frame_errors: u64,
    /// The bits at which it was missed, in all frames together. In noise, those that were decided wrongly.
    pub erased_bits: u64,
    /// The sum of each frame's erased bits squared, which gives their variance.
    pub(crate) erased_bits_squared: u64,
    /// Bits decoded or recovered as a wrong value, which only real bits can show. With erasures any would be a bug.
    pub(crate) wrong_bits: u64,
}

impl Tally {
    pub(super) fn of_frame(erased: u32, wrong: u32) -> Self {
        let erased_bits = u64::from(erased);
        let frame_errors = u64::from(erased > 0);
        Self {
            frames: 1,
            frame_errors,
            erased_bits,
            erased_bits_squared: erased_bits.pow(2),
            wrong_bits: wrong.into(),
        }
    }

    /// Counts of separate shards add up exactly.
    pub(crate) fn add(&mut self, other: Self) {
        self.frames = self.frames.saturating_add(other.frames);
        self.frame_errors = self.frame_errors.saturating_add(other.frame_errors);
        self.erased_bits = self.erased_bits.saturating_add(other.erased_bits);
        self.erased_bits_squared = self.erased_bits_squared.saturating_add(other.erased_bits_squared);
        self.wrong_bits = self.wrong_bits.saturating_add(other.wrong_bits);
    }

    /// The frame erasure rate and its 95% interval; `None` before the first frame.
    pub fn frame_rate(self) -> Option<(f64, [f64; 2])> {
        let rate = self.frame_errors as f64 / self.frames as f64;
        (self.frames > 0).then(|| (rate, wilson(rate, self.frames as f64)))
    }

    /// The bit erasure rate of a code of `n` bits, and its 95% interval.
    ///
    /// Bits fail together, so they count only as the number of independent trials that would give the
    /// variance seen between frames. Before any variance is seen, a frame counts as one trial.
    pub fn bit_rate(self, n: usize) -> Option<(f64, [f64; 2])> {
        let (frames, n) = (self.frames as f64, n as f64);
        let rate = self.erased_bits as f64 / (frames * n);
        let variance = self.erased_bits_squared as f64 / (frames * n * n) - rate * rate;
        let per_frame = if variance > rate * rate * 1e-12 { rate * (1.0 - rate) / variance } else { 1.0 };
        (self.frames > 0).then(|| (rate, wilson(rate, frames * per_frame.clamp(1.0, n.max(1.0)))))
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
        let (rate, [low, high]) = tally.frame_rate().unwrap();
        assert_eq!((rate, low), (0.0, 0.0));
        assert!((high - Z * Z / (1000.0 + Z * Z)).abs() < 1e-15);
        assert_eq!(tally.bit_rate(500), tally.frame_rate());
    }

    #[test]
    fn wilson_matches_a_worked_value() {
        let [low, high] = wilson(0.1, 100.0);
        assert!((low - 0.055_229).abs() < 1e-6 && (high - 0.174_366).abs() < 1e-6);
    }
}
