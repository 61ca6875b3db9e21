//! A threshold in noise, with the digits that can be quoted.

use std::fmt;

use super::{Gauge, sigma_of};
use crate::model::{Settings, number};

/// A number, and the decimals that it has.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub value: f64,
    pub decimals: usize,
}

impl Figure {
    /// The slack keeps a value that has no more decimals from losing one to its binary dust.
    fn down(value: f64, decimals: usize) -> Self {
        let scale = 10_f64.powi(decimals as i32);
        Self { value: (value * scale + 1e-3).floor() / scale + 0.0, decimals }
    }

    fn up(value: f64, decimals: usize) -> Self {
        Self { value: 0.0 - Self::down(-value, decimals).value, decimals }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&number::fixed(self.value, self.decimals))
    }
}

/// Each figure is rounded towards less noise, so that a run at it decodes too.
#[derive(Clone, Copy, Debug)]
pub struct Quoted {
    pub sigma: Figure,
    pub snr: Figure,
    pub ebn0: Option<Figure>,
}

impl Quoted {
    pub fn new(settings: &Settings, epsilon: f64) -> Self {
        let sigma = sigma_of(epsilon);
        let decibels = |gauge: Gauge| Figure::up(gauge.read_sigma(sigma), 4);
        let ebn0 = Some(settings.gauge()).filter(|&gauge| gauge != Gauge::Snr).map(decibels);
        Self { sigma: Figure::down(sigma, 6), snr: decibels(Gauge::Snr), ebn0 }
    }
}
