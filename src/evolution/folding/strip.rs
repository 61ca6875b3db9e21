//! What folding asks of the engine of a chain.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{
    evolution::{engine::Engine, pinned::Tunable},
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

/// All that the next iteration needs to know of one position.
#[derive(Clone, Debug)]
pub struct Position {
    /// What its variables send. A weighted mean of two such lists is another.
    ///
    /// A random chain has at most four, and is read too often to allocate for each position.
    pub messages: SmallVec<[f64; 4]>,
    pub ignorance: f64,
    pub is_moving: bool,
    /// The engine's own record of when it last moved. Infinity wakes it.
    pub wakes_below: f64,
}

impl Position {
    pub fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance;
        is_near((&self.ignorance, &other.ignorance)) && self.messages.iter().zip(&other.messages).all(is_near)
    }

    /// The state a `share` of the way to a `later` one, or beyond it.
    pub fn towards(&self, later: &Self, share: f64) -> Self {
        let between = |(now, then): (&f64, &f64)| now + share * (then - now);
        Self {
            messages: self
                .messages
                .iter()
                .zip(&later.messages)
                .map(between)
                .map(|p| p.clamp(0.0, 1.0))
                .collect(),
            ignorance: between((&self.ignorance, &later.ignorance)),
            is_moving: self.is_moving,
            wakes_below: f64::INFINITY,
        }
    }
}

/// An engine whose chain can be taken apart, and put together at another length.
pub trait Strip: Engine + Tunable {
    /// A measure of what the variables at `position` do not know. It only ever falls, and is 0 if they know all.
    fn ignorance(&self, position: usize) -> f64;
    /// Whether any of `positions` moved in the last iteration.
    fn is_moving(&self, positions: Range<usize>) -> bool;
    fn read(&self, position: usize) -> Position;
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
