//! What exact evolution costs, and how sure it is.

use super::NoiseKind;
use crate::model::{Coupled, Refusal, Setting, Settings};

/// A population is made of whole chunks.
pub const SAMPLES_IN_CHUNK: usize = 256;
/// One number of each of a chunk's messages, with the padding.
const BYTES_IN_PLANE: usize = 1088;
/// Besides its messages, a run holds what is heard, what is known and a mixture. Its tables of who draws from
/// whom take at most as much as so many more planes.
const OTHER_POPULATIONS: usize = 3;
const PLANES_OF_TABLES: u64 = 6;
/// By default an uncoupled ensemble of few populations gets more samples in each.
const FEW: usize = 20;
const SAMPLES_OF_FEW: usize = 100_000;
const SAMPLES_OF_MANY: usize = 20_000;
/// For one run, and for all of the explorer's together.
pub const MAX_POPULATION_MIB: usize = 2048;
/// A threshold's σ is within this share of itself, over the root of the samples. docs/noise.md has the measurements.
const SPREAD: f64 = 0.5;
const SPREAD_IN_FADING: f64 = 1.0;

/// The populations of messages that exact evolution keeps for some settings.
#[derive(Clone, Copy)]
pub struct PopulationSize {
    /// The messages in each.
    pub samples: usize,
    count: usize,
    /// The numbers in a message.
    planes: u64,
    spread: f64,
}

impl PopulationSize {
    /// Whether the method is exact or not.
    pub fn of(settings: &Settings) -> Self {
        let count = match settings.coupled() {
            // Only one half of the chain is kept.
            Coupled::Random(chain) => {
                chain.positions.div_ceil(2) + (chain.positions + chain.width - 1).div_ceil(2)
            }
            Coupled::Protograph(chain) => {
                chain.graph.edges().count() * (2 * chain.positions + chain.graph.memory())
            }
        };
        let is_small = settings.coupled().positions() == 1 && count <= FEW;
        let fades = settings.channel().noisy().is_some_and(|noisy| noisy.kind == NoiseKind::Rayleigh);
        Self {
            samples: settings.noise.samples.unwrap_or(if is_small {
                SAMPLES_OF_FEW
            } else {
                SAMPLES_OF_MANY
            }),
            count,
            planes: if settings.decodes_one_bit() { 1 } else { 3 },
            spread: if fades { SPREAD_IN_FADING } else { SPREAD },
        }
    }

    pub fn if_exact(settings: &Settings) -> Option<Self> {
        settings.is_exact().then(|| Self::of(settings))
    }

    pub fn samples_in_chunks(self) -> usize {
        self.samples.next_multiple_of(SAMPLES_IN_CHUNK)
    }

    /// The memory of one run.
    pub fn mib(self) -> usize {
        let planes = (self.count + OTHER_POPULATIONS) as u64 * self.planes + PLANES_OF_TABLES;
        let bytes = planes * (self.samples_in_chunks() / SAMPLES_IN_CHUNK * BYTES_IN_PLANE) as u64;
        bytes.div_ceil(1 << 20) as usize
    }

    /// How far the true threshold may lie from one that was found at `sigma`.
    pub fn uncertainty_at(self, sigma: f64) -> f64 {
        sigma * self.spread / (self.samples_in_chunks() as f64).sqrt()
    }

    pub fn check(settings: &Settings) -> Result<(), Refusal> {
        match Self::if_exact(settings) {
            Some(_) if settings.window().is_some() => Err(Setting::Method.refuse(
                "exact evolution does not follow a window; choose matched, which is also the one for a real code",
            )),
            Some(populations) if populations.mib() > MAX_POPULATION_MIB => Err(Setting::Samples.refuse(format!(
                "populations of {} would take {} MiB, past the limit of {MAX_POPULATION_MIB}; lower samples or L",
                populations.samples,
                populations.mib()
            ))),
            _ => Ok(()),
        }
    }
}
