//! A run under a sliding window, which jumps over the placements that only repeat the last.

use std::ops::Range;

use super::Evolution;
use crate::evolution::sliding::Misses;

/// Fewer placements than this are run, which takes no time and keeps every value exact.
const FEWEST_TO_JUMP: usize = 128;

impl Evolution {
    /// The sites that are in the window, if there is one.
    pub(crate) fn window(&self) -> Option<Range<usize>> {
        Some(self.engine.sliding()?.covered())
    }

    /// The first site that left the window without meeting the target. The run can no longer decode.
    pub(crate) fn first_miss(&self) -> Option<usize> {
        self.misses().map(|misses| misses.first)
    }

    pub(crate) fn misses(&self) -> Option<Misses> {
        self.engine.sliding()?.misses()
    }

    pub(super) fn has_settled_window(&self) -> bool {
        self.engine.sliding().is_some_and(|sliding| sliding.repetitions_ahead() >= FEWEST_TO_JUMP)
    }

    /// Moves a settled window on, but not past `iteration`. Says by how many iterations.
    pub(super) fn repeat_window_towards(&mut self, iteration: u64) -> u64 {
        let room = iteration.saturating_sub(self.iteration);
        let jumped = self.engine.sliding_mut().map_or(0, |sliding| sliding.repeat_within(room));
        self.iteration += jumped;
        jumped
    }

    /// A window that has come to rest waits for its next move.
    pub(super) fn skip_resting_window(&mut self) {
        self.iteration += self.engine.sliding_mut().map_or(0, |sliding| sliding.skip_rest());
    }
}
