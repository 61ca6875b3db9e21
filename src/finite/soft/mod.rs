//! Real codes in noise: the joint sum-product decoder, with one frame in each lane of a vector.

mod batch;
mod graph;
mod messages;
#[cfg(test)]
mod plain;
mod sender;
#[cfg(test)]
mod tests;
mod watched;

pub(super) use batch::decode;
pub(super) use graph::{SoftLink, check_memory};
pub(super) use messages::SIDE_BY_SIDE;
#[cfg(test)]
pub use plain::plain_soft_frame;
pub use watched::SoftFrame;
