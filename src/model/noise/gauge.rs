//! The measures in which a channel's e is shown.

use super::{epsilon_of, sigma_of};
use crate::model::{Setting, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    Epsilon,
    /// Es/N0 in dB.
    Snr,
    /// Eb/N0 in dB, for a rate above 0.
    Ebn0 {
        rate: f64,
    },
}

impl Gauge {
    /// That of a noisy channel for a code of this `rate`.
    pub fn at_rate(rate: f64) -> Self {
        if rate > 0.0 { Self::Ebn0 { rate } } else { Self::Snr }
    }

    /// The kind of gauge that can stand for all of the `gauges`. Each keeps its own [rate](Self::at_rate_of).
    pub fn shared(gauges: impl Iterator<Item = Self>) -> Self {
        let plainest = gauges.min_by_key(|gauge| match gauge {
            Self::Epsilon => 0,
            Self::Snr => 1,
            Self::Ebn0 { .. } => 2,
        });
        plainest.unwrap_or(Self::Epsilon)
    }

    /// The same kind of gauge at the rate of the `other`.
    pub fn at_rate_of(self, other: Self) -> Self {
        match (self, other) {
            (Self::Ebn0 { .. }, own @ Self::Ebn0 { .. }) => own,
            _ => self,
        }
    }

    pub fn is_in_decibels(self) -> bool {
        self != Self::Epsilon
    }

    /// The setting that is given in this measure.
    pub fn setting(self) -> Setting {
        match self {
            Self::Epsilon => Setting::Epsilon,
            Self::Snr => Setting::Snr,
            Self::Ebn0 { .. } => Setting::Ebn0,
        }
    }

    pub fn label(self) -> &'static str {
        self.setting().spec().label
    }

    pub fn read(self, epsilon: f64) -> f64 {
        if self.is_in_decibels() { self.read_sigma(sigma_of(epsilon)) } else { epsilon }
    }

    pub fn read_sigma(self, sigma: f64) -> f64 {
        match self {
            Self::Epsilon => epsilon_of(sigma),
            Self::Snr => -10.0 * (2.0 * sigma * sigma).log10(),
            Self::Ebn0 { rate } => Self::Snr.read_sigma(sigma) - 10.0 * rate.log10(),
        }
    }

    /// The e that gives this `reading`.
    pub fn epsilon(self, reading: f64) -> f64 {
        if self.is_in_decibels() { epsilon_of(self.sigma(reading)) } else { reading }
    }

    /// The σ that gives this `reading`.
    pub fn sigma(self, reading: f64) -> f64 {
        match self {
            Self::Epsilon => sigma_of(reading),
            Self::Snr => 10_f64.powf(-reading / 20.0) / 2_f64.sqrt(),
            Self::Ebn0 { rate } => Self::Snr.sigma(reading + 10.0 * rate.log10()),
        }
    }

    /// The reading at `epsilon` with its unit. An e gets so many `decimals`, and a dB half as many.
    pub fn show(self, epsilon: f64, decimals: usize) -> String {
        match self {
            Self::Epsilon => format!("{epsilon:.decimals$}"),
            _ => format!("{} dB", number::fixed(self.read(epsilon), decimals / 2)),
        }
    }

    /// An e as it was given, or its reading to a hundredth of a dB.
    pub fn brief(self, epsilon: f64) -> String {
        if self.is_in_decibels() { self.show(epsilon, 4) } else { epsilon.to_string() }
    }

    /// As in `ε = 0.52` or `Eb/N0 = 1.94 dB`.
    pub fn equation(self, epsilon: f64) -> String {
        format!("{} = {}", self.label(), self.brief(epsilon))
    }
}
