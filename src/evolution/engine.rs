//! What an evolution asks of an ensemble's engine, and the choice of engine.

use std::ops::Range;

use fearless_simd::Level;

use super::{careful::Careful, chain::Chain, protograph::ProtographEngine};
use crate::model::{Decoder, Distribution, Ensemble, Settings, Sites};

/// Where in the decoder a distribution is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signal {
    #[default]
    Output,
    ToCheck,
    ToVariable,
}

pub(super) trait Engine: Send + Sync {
    /// Runs one iteration, and says whether anything moved. Once nothing has, nothing will.
    fn step(&mut self) -> bool;
    fn distribution(&self, site: usize, signal: Signal) -> Distribution;
    /// 1 − P_dec of the least decoded variables at `site`.
    fn residual(&self, site: usize) -> f64;
    /// The least decoded of some sites.
    fn worst_site(&self, sites: Range<usize>) -> usize {
        let first = sites.start;
        let residuals = sites.map(|site| (self.residual(site), site));
        residuals.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(first, |(_, site)| site)
    }
    /// The sites that each front passes on its way in. When all are decoded, every site is.
    fn paths(&self) -> Vec<Vec<usize>>;
    fn bytes(&self) -> usize;
    fn duplicate(&self) -> Box<dyn Engine>;
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// The paths of an ensemble that is not known to be symmetric.
pub(super) fn paths_from_both_ends(sites: Sites) -> Vec<Vec<usize>> {
    let centre = sites.count / 2;
    if sites.are_positions {
        vec![(0..=centre).collect(), (centre..sites.count).rev().collect()]
    } else {
        // Columns are not a line that a front could travel along.
        (0..sites.count).map(|column| vec![column]).collect()
    }
}

/// The inputs that every engine takes.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub channel: Distribution,
    pub decoder: Decoder,
    /// A position whose messages have changed by less than this in all is at rest.
    pub stillness: f64,
    pub level: Level,
}

pub(super) fn build(settings: &Settings, level: Level) -> Box<dyn Engine> {
    let (decoder, ensemble) = (settings.decoder(), settings.ensemble());
    let channel = match (decoder, settings.received()) {
        // To `cf` the XOR is everything, which makes any channel an ordinary erasure channel.
        (Decoder::Cf, Distribution([none, _, _, xor, _])) => Distribution([none, 0.0, 0.0, 0.0, xor]),
        (_, channel) => channel,
    };
    // A slow approach to a small target must not look like rest.
    let stillness = (settings.target() * 1e-4).min(1e-12);
    let conditions = Conditions { channel, decoder, stillness, level };
    if let Some(careful) = Careful::if_needed(settings, &ensemble, conditions) {
        return Box::new(careful);
    }
    let [_, a, b, xor, _] = channel.0;
    match ensemble {
        Ensemble::Protograph(chain) => Box::new(ProtographEngine::new(chain, conditions)),
        Ensemble::Random(chain) if a + b + xor == 0.0 => Box::new(Chain::<1>::new(&chain, conditions)),
        Ensemble::Random(chain) if a == b => Box::new(Chain::<3>::new(&chain, conditions)),
        Ensemble::Random(chain) => Box::new(Chain::<4>::new(&chain, conditions)),
    }
}

/// Every instruction set that this machine can run, with its name, the fastest first.
#[cfg(test)]
pub fn instruction_sets() -> Vec<(&'static str, Level)> {
    let mut sets = Vec::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let best = Level::new();
        sets.extend(best.as_avx512().map(|token| ("AVX-512", Level::Avx512(token))));
        sets.extend(best.as_avx2().map(|token| ("AVX2", Level::Avx2(token))));
        sets.extend(best.as_sse4_2().map(|token| ("SSE4.2", Level::Sse4_2(token))));
        sets.extend(best.as_sse2().map(|token| ("SSE2", Level::Sse2(token))));
    }
    #[cfg(target_arch = "aarch64")]
    sets.extend(Level::new().as_neon().map(|token| ("NEON", Level::Neon(token))));
    sets.push(("portable", Level::fallback()));
    sets
}
