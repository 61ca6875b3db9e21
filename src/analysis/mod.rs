//! Thresholds, the potential, and sweeps.

mod bracket;
mod limits;
mod potential;
mod prediction;
mod search;
mod sweep;
mod threshold;
mod watcher;

pub use limits::Limits;
pub use search::Search;
pub use sweep::{Shard, Variation, check_effect, combinations};
pub use threshold::Threshold;
pub use watcher::{Unfinished, Watcher};
