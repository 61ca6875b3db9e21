//! Thresholds, the potential, and sweeps.

mod bisection;
mod bracket;
pub mod design;
mod exact;
mod fixed_points;
mod grid;
mod limits;
mod long_codes;
mod potential;
mod prediction;
mod search;
mod shard;
mod shortfall;
mod sweep;
mod threshold;
mod trial;
mod watcher;
mod window_cost;

pub use bisection::{bisect, scan_down};
pub use fixed_points::Curve;
pub use grid::evenly_down;
pub use limits::Limits;
pub use long_codes::threshold_of_long_codes;
pub use search::Search;
pub use shard::Shard;
pub use shortfall::Shortfall;
pub use sweep::{MAX_POINTS, Variation, check_effect, combinations, is_idle_at_all, user_of_idle};
pub use threshold::{Gaps, Threshold};
pub use trial::{decodes, run_while};
pub use watcher::{Counter, Diverted, Narrowing, Progress, Unfinished, Watched, Watcher};
pub use window_cost::{LongWindow, WindowCost};
