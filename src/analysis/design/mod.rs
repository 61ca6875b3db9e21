//! Finds the best code for a channel.

mod bounds;
mod climb;
mod cost;
mod irregular;
mod linear;
mod path;
mod quest;
mod request;
mod rounding;

pub use request::{Design, Family, Follower, Goal, Pinned};
