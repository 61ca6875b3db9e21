//! Type distribution evolution: the literal recursion, and the fast engines that the product runs.

mod careful;
mod chain;
mod engine;
mod front;
mod history;
mod kernel;
mod literal;
mod protograph;
mod run;
mod strand;
mod stretches;
mod timeline;

pub use engine::Signal;
#[cfg(test)]
pub use engine::instruction_sets;
pub use history::{History, share};
pub use literal::Literal;
#[cfg(test)]
pub use literal::{CHK, VAR};
pub use run::{Evolution, Outcome};
pub use timeline::Timeline;
