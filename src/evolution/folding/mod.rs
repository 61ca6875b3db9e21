//! Long chains, in which one position stands for each uniform stretch.
//!
//! Positions with equal messages and equal neighbours stay equal. So the middle of a uniform stretch can be
//! left out, and put back as a disturbance comes near. What is left is a short chain for an ordinary engine.
//!
//! Here a *site* is a place in the whole chain, and a *position* one in the short chain.

mod folded;
mod folds;
mod outline;
mod strip;

pub use folded::Folded;
pub use outline::Outline;
pub use strip::{Geometry, Strip};
