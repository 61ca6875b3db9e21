//! A threshold in noise, with the digits that can be quoted.

use std::fmt;

use super::{Gauge, sigma_of};
use crate::model::{PopulationSize, Settings, number};

/// A number, and the decimals that it has.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    pub value: f64,
    pub decimals: usize,
}

impl Rounded {
    /// The slack keeps a value that has no more decimals from losing one to its binary dust.
    fn down(value: f64, decimals: usize) -> Self {
        let scale = 10_f64.powi(decimals as i32);
        Self { value: (value * scale + 1e-3).floor() / scale + 0.0, decimals }
    }

    fn nearest(value: f64, decimals: usize) -> Self {
        Self { value: number::rounded(value, decimals), decimals }
    }

    fn up(value: f64, decimals: usize) -> Self {
        Self { value: 0.0 - Self::down(-value, decimals).value, decimals }
    }
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&number::fixed(self.value, self.decimals))
    }
}

/// A computed e is rounded towards less noise, so that a run at each figure decodes too.
#[derive(Clone, Copy, Debug)]
pub struct Quoted {
    pub epsilon: f64,
    pub sigma: Rounded,
    pub snr: Rounded,
    pub ebn0: Option<Rounded>,
    /// That of exact evolution, in σ and in dB.
    pub uncertainty: Option<[Rounded; 2]>,
}

impl Quoted {
    /// An e that is known to about six decimals.
    pub fn computed(settings: &Settings, epsilon: f64) -> Self {
        let sigma = sigma_of(epsilon);
        let decibels = |gauge: Gauge| Rounded::up(gauge.read_sigma(sigma), 4);
        let (snr, ebn0) = (decibels(Gauge::Snr), ebn0_gauge(settings).map(decibels));
        Self { epsilon, sigma: Rounded::down(sigma, 6), snr, ebn0, uncertainty: None }
    }

    /// A threshold of `settings`. An exact one ends at the digit of its uncertainty.
    pub fn threshold(settings: &Settings, epsilon: f64) -> Self {
        let sigma = sigma_of(epsilon);
        let Some(populations) = PopulationSize::if_exact(settings) else {
            return Self::computed(settings, epsilon);
        };
        let in_sigma = Self::uncertainty(populations.uncertainty_at(sigma));
        let change =
            |gauge: Gauge| (gauge.read_sigma(sigma + in_sigma.value) - gauge.read_sigma(sigma)).abs();
        let in_decibels = Self::uncertainty(change(Gauge::Snr));
        let decibels = |gauge: Gauge| Rounded::nearest(gauge.read_sigma(sigma), in_decibels.decimals);
        let digits = (epsilon.log10().floor() - change(Gauge::Epsilon).log10().floor() + 1.0).clamp(1.0, 9.0);
        Self {
            epsilon: number::significant(epsilon, digits as usize),
            sigma: Self::sigma_at(settings, sigma),
            snr: decibels(Gauge::Snr),
            ebn0: ebn0_gauge(settings).map(decibels),
            uncertainty: Some([in_sigma, in_decibels]),
        }
    }

    /// The nearest σ that an exact threshold of `settings` can be.
    pub fn sigma_at(settings: &Settings, sigma: f64) -> Rounded {
        Rounded::nearest(
            sigma,
            Self::uncertainty(PopulationSize::of(settings).uncertainty_at(sigma)).decimals,
        )
    }

    /// Rounded up to one digit.
    pub fn uncertainty(spread: f64) -> Rounded {
        Rounded::up(spread, (-spread.log10()).ceil().max(0.0) as usize)
    }
}

fn ebn0_gauge(settings: &Settings) -> Option<Gauge> {
    Some(settings.gauge()).filter(|&gauge| gauge != Gauge::Snr)
}
