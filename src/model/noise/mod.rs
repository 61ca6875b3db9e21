//! Channels with Gaussian noise: how the noise is measured, and the five types that match it.

mod capacity;
mod channel;
mod code;
mod gauge;
mod overlap;
mod population;
mod quoted;
mod settings;
mod table;

pub use capacity::{SIGMAS, epsilon_of, sigma_of};
pub use channel::{NoiseKind, NoisyChannel};
pub use code::{CodeShape, Fitted};
pub use gauge::Gauge;
pub use population::{MAX_POPULATION_MIB, PopulationSize, SAMPLES_IN_CHUNK};
pub use quoted::Quoted;
pub use settings::{CODE_ITER, CodeIter, Method};
pub(super) use settings::{NoiseLevel, NoiseSettings};
