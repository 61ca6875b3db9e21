//! The state of one position of a chain, apart from the engine that holds it.

use smallvec::SmallVec;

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
