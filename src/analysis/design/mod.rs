//! Finds the best code for a channel: an irregular ensemble, or a regular chain.

mod bounds;
mod chains;
mod climb;
mod cost;
mod crossing;
mod irregular;
mod linear;
mod path;
mod quest;
mod request;
mod rounding;
mod run;
mod stability;
mod survey;
mod verdict;

pub use bounds::bound_at;
pub use request::{Design, Family, Fixed, Goal};
pub use verdict::Verdict;
