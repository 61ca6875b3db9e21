//! Which frames to send through a code, and how.

use super::{Tally, erasures::GROUP};
use crate::analysis::Shard;

/// How to send frames through a [`Code`](super::Code). The default is 1,000 frames, under message passing.
///
/// ```
/// use relaywave::{Code, Settings, Simulation};
///
/// let uncoupled = Settings::default().edit().regular(3, 6).half_length(0).width(1);
/// let settings = uncoupled.variables(120).epsilon(0.2).seed(7).build()?;
/// let code = Code::sample(&settings)?;
/// assert_eq!((code.n(), code.k()), (120, Some(60)));
///
/// let tally = Simulation::default().max_frames(3000).run(&code, &settings)?;
/// assert_eq!(tally.frame_errors, 545);
/// assert_eq!(tally.bit_error_rate(&code).map(|bits| bits.rate), Some(tally.bit_errors as f64 / 360_000.0));
/// # Ok::<(), relaywave::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until `run`"]
pub struct Simulation {
    pub(crate) frames: u64,
    pub(crate) errors: Option<u64>,
    pub(crate) real_bits: bool,
    pub(crate) optimal: bool,
    pub(crate) shard: Shard,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { frames: 1000, errors: None, real_bits: false, optimal: false, shard: Shard::WHOLE }
    }
}

impl Simulation {
    /// Sets the most frames to send.
    pub fn max_frames(self, frames: u64) -> Self {
        Self { frames, ..self }
    }

    /// Stops sooner, at the frame that brings this many frame errors.
    pub fn max_errors(self, errors: u64) -> Self {
        Self { errors: Some(errors), ..self }
    }

    /// Sets whether to finish with the MAP rule where message passing stalls. It is refused in noise.
    pub fn optimal(self, optimal: bool) -> Self {
        Self { optimal, ..self }
    }

    /// How far `tally` is towards the end of this shard, from 0 to 1.
    pub(crate) fn share_done(&self, tally: Tally) -> f64 {
        let share = |done: u64, all: u64| if done >= all { 1.0 } else { done as f64 / all as f64 };
        let by_errors = self.errors.map_or(0.0, |errors| share(tally.frame_errors, errors));
        share(tally.frames, self.frames_of_shard()).max(by_errors)
    }

    /// The shards take a group of frames each in turn, and the last turn may be cut short.
    fn frames_of_shard(&self) -> u64 {
        let frames_in_turn = self.shard.count * GROUP;
        let before_own_group = (self.shard.number - 1) * GROUP;
        let in_last_turn = (self.frames % frames_in_turn).saturating_sub(before_own_group).min(GROUP);
        self.frames / frames_in_turn * GROUP + in_last_turn
    }
}
