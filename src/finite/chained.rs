//! A code laid along the positions of a chain, for a window to slide over.

use std::ops::Range;

use super::{Code, Sparse};
use crate::model::{Result, Settings, Window, refuse};

/// A check can tell nothing until all its bits have entered the window, since the others send "none". So the
/// checks are grouped by the position of their last bit.
pub struct ChainedCode {
    pub window: Window,
    /// The bits of each check, in the order of those groups, and the checks of each bit.
    pub checks: Sparse,
    pub bits: Sparse,
    /// Where each group starts, and where the last one ends.
    group_starts: Vec<usize>,
    bits_at_position: usize,
}

impl ChainedCode {
    /// `None` if the `settings` have no window. The code's bits are shared evenly between their positions, in order.
    pub fn of(code: &Code, settings: &Settings) -> Result<Option<Self>> {
        let Some(window) = settings.window() else { return Ok(None) };
        let (bits, positions) = (code.n(), window.chain);
        if !bits.is_multiple_of(positions) {
            refuse!("window: a code of {bits} bits cannot be cut into {positions} equal positions");
        }
        let (bits_at_position, mut groups) = (bits / positions, vec![Vec::new(); positions]);
        for check in code.checks.rows() {
            if let Some(&last) = check.iter().max() {
                groups[last as usize / bits_at_position].push(check);
            }
        }
        let (mut checks, mut group_starts) = (Sparse::new(code.n()), vec![0]);
        for group in groups {
            group.into_iter().for_each(|check| checks.push_row(check.iter().copied()));
            group_starts.push(checks.row_count());
        }
        Ok(Some(Self { window, bits: checks.transposed(), checks, group_starts, bits_at_position }))
    }

    pub fn bits_in_window(&self, placement: usize) -> Range<usize> {
        let positions = self.window.covered(placement);
        positions.start * self.bits_at_position..positions.end * self.bits_at_position
    }

    /// The checks that have a bit in the window, and none ahead of it.
    pub fn checks_in_window(&self, placement: usize) -> Range<usize> {
        let positions = self.window.covered(placement);
        self.group_starts[positions.start]..self.group_starts[positions.end]
    }
}
