//! The sliding window, on any engine.
//!
//! The window is a short chain with a margin on each side, which an ordinary engine iterates. After each
//! iteration the margins are put back: behind the window, to the last messages of the positions that have
//! left, and ahead of it to "none". To move on, all messages shift by one position.
//!
//! As in folding, a *site* is a place in the whole chain, and a *position* one in the short chain.

mod departed;
#[cfg(test)]
mod literal;
mod stage;
mod window;

#[cfg(test)]
pub use literal::LiteralWindow;
pub use stage::Stage;
pub use window::{Misses, Sliding};
