//! The matched probability of "none", which is what the two signals leave unknown together.
//!
//! It is H(A|B) + H(B|A) + H(A|A⊕B) − H(A,B), given what the relay hears. Amplitudes are in units of σ.

use std::{
    f64::consts::{FRAC_PI_2, LN_2},
    sync::OnceLock,
};

use super::capacity::{FADING_STEP, fading_weight, unknown, unknown_in_fading};

/// The noise is summed over a square grid, out to this many deviations. The result is good to 1e-6.
const REACH: f64 = 6.5;
const STEP: f64 = 0.3;
/// A signal of this amplitude is always heard, as far as that grid can tell.
const CLEAR: f64 = 7.0;

/// In fading, the amplitudes are summed over this many [steps](FADING_STEP), from exp(−3) to nearly [`CLEAR`].
const AMPLITUDES: usize = 15;
const LN_WEAKEST: f64 = -3.0;
const PHASES: u32 = 6;

/// For amplitudes `a` and `b`, at a `phase` in radians.
pub(super) fn steady(a: f64, b: f64, phase: f64) -> f64 {
    if a.max(b) > CLEAR {
        return 0.0;
    }
    // The two signals have been sent alike, or opposite.
    let (across, along) = phase.sin_cos();
    f64::midpoint(given_signals(a, [b * along, b * across]), given_signals(a, [-b * along, -b * across]))
}

/// A's signal lies along the first axis.
fn given_signals(a: f64, b: [f64; 2]) -> f64 {
    let steps = (REACH / STEP) as i32;
    let noises = || (-steps..=steps).map(|index| f64::from(index) * STEP);
    let weight = |noise: f64| (-noise * noise / 2.0).exp();
    // The likelihood of a signal's opposite, over its own. Each axis gives a factor.
    let odds = |signal: f64, noise: f64| (-2.0 * signal * (signal + noise)).exp();
    let second_axis: Vec<_> = noises().map(|noise| (weight(noise), odds(b[1], noise))).collect();
    let (mut sum, mut total) = (0.0, 0.0);
    for noise in noises() {
        let (first_weight, odds_of_a) = (weight(noise), odds(a, noise));
        let (first_of_b, first_of_both) = (odds(b[0], noise), odds(a + b[0], noise));
        for &(second_weight, second_factor) in &second_axis {
            let (odds_of_b, odds_of_both) = (first_of_b * second_factor, first_of_both * second_factor);
            let one_by_one = (1.0 + odds_of_a) * (1.0 + odds_of_b) * (1.0 + odds_of_both);
            let together = 1.0 + odds_of_a + odds_of_b + odds_of_both;
            sum += first_weight * second_weight * (one_by_one / together).ln();
            total += first_weight * second_weight;
        }
    }
    sum / total / LN_2
}

/// For amplitudes that fade independently, with the root mean squares `a` and `b`.
///
/// Two independent erasures would give a product. Only the excess over that needs a sum, and a short one.
pub(super) fn fading(a: f64, b: f64) -> f64 {
    let (of_a, of_b) = (weights(a), weights(b));
    let mut sum = unknown_in_fading(a) * unknown_in_fading(b);
    for (i, weight_of_a) in of_a.into_iter().enumerate() {
        for (j, weight_of_b) in of_b.into_iter().enumerate() {
            if weight_of_a * weight_of_b > 1e-12 {
                sum += weight_of_a * weight_of_b * excess(i.max(j), i.min(j));
            }
        }
    }
    sum
}

fn amplitude(step: f64) -> f64 {
    (LN_WEAKEST + step * FADING_STEP).exp()
}

/// How much each of the [`AMPLITUDES`] counts. Below them the excess goes as the square, so the first stands in.
fn weights(root_mean_square: f64) -> [f64; AMPLITUDES] {
    let weight = |step: f64| fading_weight(amplitude(step) / root_mean_square.max(1e-9));
    let mut weights = std::array::from_fn(|step| weight(step as f64));
    let below = (-20..0).map(f64::from);
    weights[0] += below.map(|step| weight(step) * (amplitude(step) / amplitude(0.0)).powi(2)).sum::<f64>();
    weights
}

/// The excess at two of the [`AMPLITUDES`], averaged over the phase. It is the same for every σ and gain.
fn excess(stronger: usize, weaker: usize) -> f64 {
    static KNOWN: [[OnceLock<f64>; AMPLITUDES]; AMPLITUDES] =
        [const { [const { OnceLock::new() }; AMPLITUDES] }; AMPLITUDES];
    *KNOWN[stronger][weaker].get_or_init(|| {
        let (a, b) = (amplitude(stronger as f64), amplitude(weaker as f64));
        let phases = (0..PHASES).map(|index| (f64::from(index) + 0.5) / f64::from(PHASES) * FRAC_PI_2);
        phases.map(|phase| steady(a, b, phase)).sum::<f64>() / f64::from(PHASES) - unknown(a) * unknown(b)
    })
}
