//! Type distribution evolution for the two-way erasure relay channel.

pub mod analysis;
pub mod evolution;
pub mod model;
