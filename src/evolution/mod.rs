//! Type distribution evolution: the literal recursion, and the fast engines that the product runs.

mod chain;
mod engine;
mod folding;
mod front;
mod history;
mod jumping;
mod kernel;
mod literal;
mod literal_engine;
mod messages;
pub mod node;
mod pinned;
mod population;
mod position;
mod protograph;
mod run;
mod selection;
mod signal;
mod sliding;
mod stretches;
mod timeline;

pub use history::{History, Missing, share};
pub use literal::Literal;
#[cfg(test)]
pub use literal::{CHK, VAR};
pub use pinned::{FixedPoint, Pinned, Settled};
#[cfg(test)]
pub use population::PlainPopulations;
pub use run::{Evolution, Outcome};
#[cfg(test)]
pub use selection::instruction_sets;
pub use signal::Signal;
#[cfg(test)]
pub use sliding::LiteralWindow;
pub use timeline::Timeline;
