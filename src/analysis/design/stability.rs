//! How an ensemble behaves when nearly all is decoded, which its bits of degree 2 decide.

use crate::{
    evolution::{Evolution, Signal},
    model::{Decoder, Distribution, RandomChain, Settings},
};

/// From this [`stability`] on, the last erasures die out so slowly that a finite code has a high floor.
pub const EDGE_OF_STABILITY: f64 = 0.98;
/// The iterations after decoding in which the other types come to rest, and those that find a growth factor.
const SETTLING: u64 = 10_000;

/// The factor by which an iteration multiplies the last messages that miss the goal. Above 1 they do not die out.
///
/// The `ensemble` is that of the `settings`, under which it is uncoupled and decodes.
pub fn stability(ensemble: &RandomChain, settings: &Settings) -> f64 {
    let of_degree_2 = ensemble.lambda.edge_polynomial().derivative().at(0.0);
    let spread = ensemble.rho.edge_polynomial().derivative();
    let Distribution([none, a, b, xor, _]) = settings.received();
    if settings.decoder() == Decoder::Df {
        return of_degree_2 * spread.at(1.0) * (none + a.max(b).max(xor));
    }

    let mut run = Evolution::new(settings);
    run.finish();
    run.advance_to(run.iteration() + SETTLING);
    let Distribution([.., both]) = run.distribution(0, Signal::ToCheck);
    // A check passes a lone bit on only if all its other inputs know both. Otherwise it passes on nothing.
    let (passed, lost) = (spread.at(both), spread.at(1.0) - spread.at(both));
    let (mut missing, mut factor) = ([1.0, 0.0, 0.0], 0.0);
    for _ in 0..SETTLING {
        let [nothing, only_a, only_b] = missing;
        let nothing = (passed + lost) * nothing + lost * (only_a + only_b);
        missing = [
            none * nothing,
            a * nothing + (none + a) * passed * only_a,
            b * nothing + (none + b) * passed * only_b,
        ];
        factor = missing.iter().sum();
        missing = missing.map(|share| share / f64::max(factor, f64::MIN_POSITIVE));
    }
    of_degree_2 * factor
}
