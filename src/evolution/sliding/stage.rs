//! What the sliding window asks of the engine of a chain.

use std::ops::Range;

use crate::{
    evolution::{engine::Engine, position::Position},
    model::Distribution,
};

/// An engine whose variables can be told what to send.
pub trait Stage: Engine {
    fn read(&self, position: usize) -> Position;
    /// Gives the messages of `states` to the positions from 0 on.
    fn write(&mut self, states: &[Position]);
    /// Has every variable at `positions` send these `types`.
    fn send(&mut self, positions: Range<usize>, types: Distribution);
    /// Has the next iteration update every position, whether it was at rest or not.
    fn wake(&mut self);
    fn duplicate_stage(&self) -> Box<dyn Stage>;
}

impl Clone for Box<dyn Stage> {
    fn clone(&self) -> Self {
        self.duplicate_stage()
    }
}
