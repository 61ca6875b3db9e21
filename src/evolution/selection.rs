//! Chooses the engine for some settings.

use fearless_simd::Level;

use super::{
    chain::Chain,
    engine::{Conditions, Engine},
    folding::{Folded, Geometry, Strip},
    literal_engine::LiteralEngine,
    population,
    protograph::ProtographEngine,
    sliding::{Sliding, Stage},
};
use crate::{
    model::{Coupled, Decoder, Distribution, Settings},
    soft::Radio,
};

/// A chain that computes fewer sites than this has too little to gain from folding.
const LONG: usize = 150;

/// The channel of `settings`, if they ask for the noise itself to be evolved.
pub(super) fn exact_noise(settings: &Settings) -> Option<Radio> {
    settings.is_exact().then(|| Radio::of(settings))?
}

pub(super) fn build(settings: &Settings, level: Level) -> Box<dyn Engine> {
    if let Some(radio) = exact_noise(settings) {
        return population::build(settings, radio, level);
    }
    let (conditions, ensemble) = (conditions(settings, level), settings.coupled());
    let is_literal =
        matches!(&ensemble, Coupled::Random(chain) if LiteralEngine::is_needed(chain, conditions.channel));
    let is_mirrored = matches!(ensemble, Coupled::Random(_));
    if let Some(window) = settings.window() {
        let stage = |positions: usize| -> Box<dyn Stage> {
            if is_literal {
                return Box::new(LiteralEngine::new(
                    ensemble.with_positions(positions),
                    settings,
                    conditions,
                ));
            }
            // A window has no symmetry, so all of it must lie in the half that is computed.
            strip(&ensemble.with_positions(if is_mirrored { 2 * positions } else { positions }), conditions)
        };
        return Box::new(Sliding::new(window, ensemble.reach(), settings.target(), stage));
    }
    if is_literal {
        return Box::new(LiteralEngine::new(ensemble, settings, conditions));
    }
    let geometry = Geometry {
        sites: ensemble.sites(),
        is_mirrored,
        reach: ensemble.reach().max(1),
        period: ensemble.period(),
    };
    if geometry.sites.are_positions && geometry.length() >= LONG {
        Box::new(Folded::new(geometry, |positions| strip(&ensemble.with_positions(positions), conditions)))
    } else {
        strip(&ensemble, conditions)
    }
}

pub(super) fn conditions(settings: &Settings, level: Level) -> Conditions {
    let decoder = settings.decoder();
    // A slow approach to a small target must not look like rest.
    let stillness = (settings.target() * 1e-4).min(1e-12);
    Conditions { channel: evolved(decoder, settings.received()), decoder, stillness, level }
}

/// The channel that the engines are given for what is `received`.
pub(super) fn evolved(decoder: Decoder, received: Distribution) -> Distribution {
    match (decoder, received) {
        // To `cf` the XOR is everything, which makes any channel an ordinary erasure channel.
        (Decoder::Cf, Distribution([none, _, _, xor, _])) => Distribution([none, 0.0, 0.0, 0.0, xor]),
        _ => received,
    }
}

/// How many numbers tell all about a message on this channel.
pub(super) fn components(Distribution([_, a, b, xor, _]): Distribution) -> usize {
    match (a + b + xor == 0.0, a == b) {
        (true, _) => 1,
        (false, true) => 3,
        (false, false) => 4,
    }
}

pub(super) fn strip(ensemble: &Coupled, conditions: Conditions) -> Box<dyn Strip> {
    match (ensemble, components(conditions.channel)) {
        (Coupled::Protograph(chain), _) => Box::new(ProtographEngine::new(chain, conditions)),
        (Coupled::Random(chain), 1) => Box::new(Chain::<1>::new(chain, conditions)),
        (Coupled::Random(chain), 3) => Box::new(Chain::<3>::new(chain, conditions)),
        (Coupled::Random(chain), _) => Box::new(Chain::<4>::new(chain, conditions)),
    }
}

/// The engine of the whole chain, with nothing folded.
#[cfg(test)]
pub(super) fn unfolded(settings: &Settings, level: Level) -> Box<dyn Engine> {
    strip(&settings.coupled(), conditions(settings, level))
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
    #[cfg(any(feature = "_portable", not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
    sets.push(("portable", Level::fallback()));
    sets
}
