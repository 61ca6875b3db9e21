//! What folding asks of the engine of a chain.

use std::ops::Range;

use crate::{
    evolution::{pinned::Tunable, position::Position, sliding::Stage},
    model::Sites,
};

/// How the sites of a chain hang together.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub sites: Sites,
    /// Whether the second half is a mirror image of the first, and is not computed.
    pub is_mirrored: bool,
    /// How far a change spreads in one iteration, at most. It is at least 1.
    pub reach: usize,
    /// A wave looks the same again after this many sites.
    pub period: usize,
}

impl Geometry {
    /// The number of sites that are computed.
    pub fn length(self) -> usize {
        if self.is_mirrored { self.sites.count.div_ceil(2) } else { self.sites.count }
    }
}

/// An engine whose chain can be taken apart, and put together at another length.
pub trait Strip: Stage + Tunable {
    /// A measure of what the variables at `position` do not know. It only ever falls, and is 0 if they know all.
    fn ignorance(&self, position: usize) -> f64;
    /// Whether any of `positions` moved in the last iteration.
    fn is_moving(&self, positions: Range<usize>) -> bool;
    /// Gives the messages of `source` to all `positions`.
    fn level(&mut self, positions: Range<usize>, source: usize);
    /// The same ensemble with these positions. Its outputs hold only once it has run an iteration.
    fn rebuilt(&self, positions: &[&Position]) -> Box<dyn Strip>;
    fn duplicate_strip(&self) -> Box<dyn Strip>;
}

impl Clone for Box<dyn Strip> {
    fn clone(&self) -> Self {
        self.duplicate_strip()
    }
}
