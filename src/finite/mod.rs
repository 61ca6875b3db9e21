//! Real codes: sampling, encoding, decoding and simulation.

mod agenda;
mod chained;
mod code;
mod elimination;
mod erasures;
mod exchange;
mod flooding;
mod lanes;
mod optimal;
mod peeling;
mod sample;
mod simulation;
mod simulator;
mod sliding;
mod soft;
mod sparse;
mod stepping;
mod tally;
#[cfg(test)]
mod tests;
mod watched;

pub use code::{Code, Dimension, MAX_EDGES};
pub use flooding::Flooding;
pub use simulation::Simulation;
pub use simulator::Simulator;
#[cfg(test)]
pub use soft::plain_soft_frame;
pub use sparse::Sparse;
pub use tally::{ErrorRate, Tally};
pub use watched::WatchedFrame;
