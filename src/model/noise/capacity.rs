//! What stays unknown of one bit that is sent as ±amplitude, in noise of deviation 1. It is 1 − the capacity.

use std::{
    f64::consts::{LN_2, TAU},
    ops::RangeInclusive,
    sync::LazyLock,
};

use super::table::Table;

pub const SIGMAS: RangeInclusive<f64> = 0.01..=100.0;
/// The step of the logarithm of a fading amplitude, in a sum over all of them.
pub(super) const FADING_STEP: f64 = 0.35;

/// Below this amplitude the capacity is amplitude²/2 nats, to the last digit.
const WEAKEST: f64 = 1e-4;
/// Above this one, what is unknown is too little for a double.
const STRONGEST: f64 = 40.0;
/// Below this σ, e would soon be so too. It falls as a power there, which gives each σ an e of its own.
const FAINT_SIGMA: f64 = 0.03;
const FAINT_POWER: f64 = 100.0;

/// The e that stands for `sigma` on every noisy channel.
pub fn epsilon_of(sigma: f64) -> f64 {
    if sigma < FAINT_SIGMA {
        return epsilon_of(FAINT_SIGMA) * (sigma / FAINT_SIGMA).powf(FAINT_POWER);
    }
    unknown(1.0 / sigma)
}

/// The inverse of [`epsilon_of`], held within [`SIGMAS`].
pub fn sigma_of(epsilon: f64) -> f64 {
    static JOINTS: LazyLock<[f64; 2]> = LazyLock::new(|| [FAINT_SIGMA, *SIGMAS.end()].map(epsilon_of));
    let [faint, largest] = *JOINTS;
    if epsilon <= faint {
        return (FAINT_SIGMA * (epsilon / faint).powf(1.0 / FAINT_POWER)).max(*SIGMAS.start());
    }
    if epsilon >= largest {
        return *SIGMAS.end();
    }
    // ln e is nearly proportional to the amplitude squared, so the secant method needs only a few steps.
    let wanted = epsilon.ln();
    let (mut power, mut slope) = (-1.6 * wanted, -1.0 / 1.6);
    let mut excess = ln_unknown(power.sqrt()) - wanted;
    for _ in 0..10 {
        let step = -excess / slope;
        power += step;
        if step.abs() < 1e-11 * power {
            break;
        }
        let before = std::mem::replace(&mut excess, ln_unknown(power.sqrt()) - wanted);
        // The true slope lies in this range, whatever rounding makes of a tiny step.
        slope = ((excess - before) / step).clamp(-0.73, -0.5);
    }
    power.sqrt().recip()
}

pub(super) fn unknown(amplitude: f64) -> f64 {
    match amplitude {
        ..WEAKEST => 1.0 - amplitude * amplitude / (2.0 * LN_2),
        ..STRONGEST => ln_unknown(amplitude).exp(),
        _ => 0.0,
    }
}

fn ln_unknown(amplitude: f64) -> f64 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(WEAKEST, STRONGEST));
    TABLE.at(amplitude, |amplitude| unknown_without_decay(amplitude).ln()) - amplitude * amplitude / 2.0
}

/// The mean of log2(1 + exp(−L)) over the log-likelihood ratio L, times exp(amplitude²/2).
///
/// Without that factor the sum is of modest size for any amplitude, so a tiny e keeps all its digits.
fn unknown_without_decay(amplitude: f64) -> f64 {
    let deviation = 2.0 * amplitude;
    let step = (deviation / 2.0).min(0.5);
    let steps = ((10.0 * deviation).min(70.0) / step) as i32;
    let term = |index: i32| {
        let ratio = f64::from(index) * step;
        (ratio / 2.0 - (ratio / deviation).powi(2) / 2.0).exp() * (-ratio).exp().ln_1p()
    };
    (-steps..=steps).map(term).sum::<f64>() * step / (deviation * TAU.sqrt() * LN_2)
}

/// The same where the amplitude has Rayleigh's distribution, with this root mean square.
pub(super) fn unknown_in_fading(amplitude: f64) -> f64 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(WEAKEST, 2e4));
    if amplitude < WEAKEST {
        return unknown(amplitude);
    }
    TABLE.at(amplitude, |amplitude| {
        // Half steps: this sum costs little, and a weak signal's capacity is a small difference from 1.
        let fades = (-96..=12).map(|index| (f64::from(index) * FADING_STEP / 2.0).exp());
        fades.map(|fade| fading_weight(fade) / 2.0 * unknown(amplitude * fade)).sum()
    })
}

/// The probability of the [step](FADING_STEP) around a `fade` whose mean square is 1.
pub(super) fn fading_weight(fade: f64) -> f64 {
    let power = fade * fade;
    2.0 * power * (-power).exp() * FADING_STEP
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_of_one_half_needs_the_noise_that_textbooks_give() {
        // An Eb/N0 of 0.187 dB, and of 1.83 dB in known Rayleigh fading.
        assert!((sigma_of(0.5) - 0.978_694).abs() < 1e-6);
        assert!((unknown_in_fading(10_f64.powf(1.83 / 20.0)) - 0.5).abs() < 3e-4);
    }

    #[test]
    fn every_sigma_has_an_e_of_its_own() {
        for sigma in (0..=800).map(|step| 10_f64.powf(f64::from(step) / 200.0 - 2.0)) {
            assert!((sigma_of(epsilon_of(sigma)) / sigma - 1.0).abs() < 1e-10, "at {sigma}");
        }
        assert_eq!([0.0, 1.0].map(sigma_of), [0.01, 100.0]);
    }
}
