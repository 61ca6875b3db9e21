//! Thresholds, the potential, and sweeps.

mod bracket;
mod limits;
mod potential;
mod prediction;
mod sweep;
mod threshold;

pub use limits::Limits;
pub use sweep::{Shard, Variation, check_effect, combinations};
pub use threshold::{Search, Threshold, Watcher};
