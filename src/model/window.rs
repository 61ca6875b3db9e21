//! The sliding window: the schedule of a relay that holds only part of the chain.

use std::ops::Range;

/// Placement t covers the positions from t on, as far as the window and the chain reach. It gets its
/// iterations, and then position t leaves.
///
/// The evolution and the real codes all follow this one schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// The positions of the whole chain, and so the number of placements.
    pub chain: usize,
    /// The positions that it holds at a time: the latency. It is no longer than the chain.
    pub length: usize,
    /// The iterations of each placement.
    pub iterations: u64,
}

impl Window {
    pub fn total_iterations(self) -> u64 {
        self.chain as u64 * self.iterations
    }

    /// The positions of a placement.
    pub fn covered(self, placement: usize) -> Range<usize> {
        placement..(placement + self.length).min(self.chain)
    }

    /// The placement that runs `iteration`. Before the first it is the first, and after the last the last.
    pub fn placement_at(self, iteration: u64) -> usize {
        (iteration.saturating_sub(1) / self.iterations).min(self.chain as u64 - 1) as usize
    }

    /// The positions that have left once `iteration` has run.
    pub fn left_after(self, iteration: u64) -> usize {
        (iteration / self.iterations).min(self.chain as u64) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_placement_lasts_its_iterations_and_is_cut_off_at_the_end() {
        let window = Window { chain: 5, length: 3, iterations: 10 };
        let at = |iteration| (window.covered(window.placement_at(iteration)), window.left_after(iteration));
        assert_eq!([0, 1, 10, 11].map(at), [(0..3, 0), (0..3, 0), (0..3, 1), (1..4, 1)]);
        assert_eq!([31, 50, u64::MAX].map(at), [(3..5, 3), (4..5, 5), (4..5, 5)]);
    }
}
