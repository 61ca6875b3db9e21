//! A noisy channel, and the five types that have its four informations.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    SIGMAS,
    capacity::{unknown, unknown_in_fading},
    overlap, sigma_of,
    table::Table,
};
use crate::model::Distribution;

/// So many channels keep their tables, for the points of a sweep or a preset that come back to them.
const REMEMBERED: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoiseKind {
    Gaussian,
    Rayleigh,
    Awgn,
}

impl NoiseKind {
    pub const ALL: [Self; 3] = [Self::Gaussian, Self::Rayleigh, Self::Awgn];

    pub fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "gaussian",
            Self::Rayleigh => "rayleigh",
            Self::Awgn => "awgn",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Gaussian => "A's and B's signals add up, in noise",
            Self::Rayleigh => "the same, and each signal fades",
            Self::Awgn => "one signal in noise",
        }
    }

    pub fn has_gain(self) -> bool {
        self != Self::Awgn
    }

    pub fn has_phase(self) -> bool {
        self == Self::Gaussian
    }
}

#[derive(Clone, Debug)]
pub struct NoisyChannel {
    pub kind: NoiseKind,
    /// The amplitude of B's signal, where A's is 1.
    pub gain: f64,
    /// The angle between the two signals, in degrees.
    pub phase: f64,
    /// The probability of "none", against σ.
    overlaps: Arc<Table>,
}

impl NoisyChannel {
    pub const USUAL_GAIN: f64 = 1.0;
    pub const USUAL_PHASE: f64 = 0.0;

    /// It keeps the usual gain and phase where its `kind` has none.
    pub fn new(kind: NoiseKind, gain: f64, phase: f64) -> Self {
        static RECENT: Mutex<VecDeque<NoisyChannel>> = Mutex::new(VecDeque::new());
        let gain = if kind.has_gain() { gain } else { Self::USUAL_GAIN };
        let phase = if kind.has_phase() { phase } else { Self::USUAL_PHASE };
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = recent.iter().find(|known| known.identity() == (kind, gain, phase)) {
            return known.clone();
        }
        let new = Self { kind, gain, phase, overlaps: Arc::new(Table::new(*SIGMAS.start(), *SIGMAS.end())) };
        recent.truncate(REMEMBERED - 1);
        recent.push_front(new.clone());
        new
    }

    pub fn usual(kind: NoiseKind) -> Self {
        Self::new(kind, Self::USUAL_GAIN, Self::USUAL_PHASE)
    }

    fn identity(&self) -> (NoiseKind, f64, f64) {
        (self.kind, self.gain, self.phase)
    }

    /// The erasure channel with the same informations at `epsilon`, and so the same rate bounds.
    pub fn matched(&self, epsilon: f64) -> Distribution {
        let (sigma, gain) = (sigma_of(epsilon), self.gain);
        match self.kind {
            NoiseKind::Awgn => Distribution([epsilon, 0.0, 0.0, 0.0, 1.0 - epsilon]),
            NoiseKind::Gaussian => {
                let phase = self.phase.to_radians();
                // Given A⊕B, the relay hears one bit through the sum of the signals, or through their difference.
                let through = |sign: f64| (1.0 + sign * gain * phase.cos()).hypot(gain * phase.sin());
                let [a, b, sum, difference] =
                    [1.0, gain, through(1.0), through(-1.0)].map(|amplitude| unknown(amplitude / sigma));
                let none = self.overlaps.at(sigma, |sigma| overlap::steady(1.0 / sigma, gain / sigma, phase));
                Distribution::matching([a, b, sum.midpoint(difference)], none)
            }
            NoiseKind::Rayleigh => {
                let given =
                    [1.0, gain, gain.hypot(1.0)].map(|amplitude| unknown_in_fading(amplitude / sigma));
                let none = self.overlaps.at(sigma, |sigma| overlap::fading(1.0 / sigma, gain / sigma));
                Distribution::matching(given, none)
            }
        }
    }
}

impl PartialEq for NoisyChannel {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}
