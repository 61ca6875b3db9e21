//! What exact evolution costs, and how sure it is.

use super::{Method, NoiseKind};
use crate::model::{Coupled, Decoder, Refusal, Setting, Settings};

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

impl Settings {
    pub(crate) fn is_exact(&self) -> bool {
        self.method() == Some(Method::Exact)
    }

    /// Whether a soft message is about a single bit, and not a pair.
    pub(crate) fn decodes_one_bit(&self) -> bool {
        let has_one_sender = self.channel().noisy().is_some_and(|noisy| noisy.kind == NoiseKind::Awgn);
        has_one_sender || self.decoder() == Decoder::Cf
    }

    pub(crate) fn samples(&self) -> usize {
        self.noise.samples.unwrap_or_else(|| {
            let is_small = self.coupled().positions() == 1 && self.populations() <= FEW;
            if is_small { SAMPLES_OF_FEW } else { SAMPLES_OF_MANY }
        })
    }

    fn populations(&self) -> usize {
        match self.coupled() {
            // Only one half of the chain is kept.
            Coupled::Random(chain) => {
                chain.positions.div_ceil(2) + (chain.positions + chain.width - 1).div_ceil(2)
            }
            Coupled::Protograph(chain) => {
                chain.graph.edges().count() * (2 * chain.positions + chain.graph.memory())
            }
        }
    }

    pub(crate) fn samples_in_chunks(&self) -> usize {
        self.samples().next_multiple_of(SAMPLES_IN_CHUNK)
    }

    /// The memory of one exact run, if that is the method.
    pub(crate) fn population_mib(&self) -> Option<usize> {
        let populations = self.is_exact().then(|| self.populations())?;
        let planes = (populations + OTHER_POPULATIONS) as u64 * if self.decodes_one_bit() { 1 } else { 3 };
        let bytes = (planes + PLANES_OF_TABLES)
            * (self.samples_in_chunks() / SAMPLES_IN_CHUNK * BYTES_IN_PLANE) as u64;
        Some(bytes.div_ceil(1 << 20) as usize)
    }

    /// How far the true threshold may lie from an exact one that was found at `sigma`.
    pub(crate) fn uncertainty_at(&self, sigma: f64) -> Option<f64> {
        let spread =
            if self.channel().noisy()?.kind == NoiseKind::Rayleigh { SPREAD_IN_FADING } else { SPREAD };
        self.is_exact().then(|| sigma * spread / (self.samples_in_chunks() as f64).sqrt())
    }

    pub(crate) fn check_population(&self) -> Result<(), Refusal> {
        if self.is_exact() && self.window().is_some() {
            return Err(Setting::Method
                .refuse("exact evolution does not follow a window; choose matched, which is also the one for a real code"));
        }
        match self.population_mib() {
            Some(mib) if mib > MAX_POPULATION_MIB => Err(Setting::Samples.refuse(format!(
                "populations of {} would take {mib} MiB, past the limit of {MAX_POPULATION_MIB}; lower samples or L",
                self.samples()
            ))),
            _ => Ok(()),
        }
    }
}
