//! What a sliding window costs by its length, and what by its iterations.
//!
//! The cost of the length is what a far longer window would gain with the same iterations. The rest of the way to
//! the unlimited threshold is the cost of those. The other order would need thresholds with endless iterations at
//! each placement, which take a thousand times as long.

use super::{Search, Threshold, Watched, Watcher};
use crate::model::{Gauge, Settings, Window, number};

/// A long window holds at least so many positions, times as many as the given one, and times a check's reach.
const LEAST_LENGTH: usize = 128;
const TIMES_LENGTH: usize = 4;
const TIMES_REACH: usize = 16;

/// The threshold under a far longer window, with the same iterations at each placement.
#[derive(Clone, Copy, Debug)]
pub struct LongWindow {
    pub length: usize,
    threshold: f64,
}

/// The two parts of the gap from a threshold to the unlimited one.
#[derive(Clone, Copy, Debug)]
pub struct WindowCost {
    pub length: f64,
    pub iterations: f64,
}

impl LongWindow {
    /// `None` if the `settings` have no window, or if the threshold would take long to find.
    pub fn of(settings: &Settings, search: &Search, watcher: &dyn Watcher) -> Watched<Option<Self>> {
        let Some(Window { chain, length, iterations }) = settings.window() else { return Ok(None) };
        let reach = settings.coupled().reach();
        let length = LEAST_LENGTH.max(TIMES_LENGTH * length).max(TIMES_REACH * reach).min(chain);
        let Ok(long) = settings.at_steady_noise().edit().window(length, iterations).build() else {
            return Ok(None);
        };
        // A window has no symmetry to halve its work.
        let threshold =
            search.by_runs_if_quick(&long, &settings.coupled().with_positions(2 * length), watcher)?;
        Ok(threshold.map(|threshold| Self { length, threshold }))
    }

    /// `found` is the threshold under the given window.
    pub fn cost(self, found: &Threshold, gauge: Gauge) -> Option<WindowCost> {
        let (threshold, unlimited) = (found.threshold?, found.unlimited?);
        let long = self.threshold.min(unlimited).max(threshold);
        let gap = |from: f64, to: f64| number::nine_decimals((gauge.read(to) - gauge.read(from)).abs());
        Some(WindowCost { length: gap(threshold, long), iterations: gap(long, unlimited) })
    }
}
