//! The values of e at which a search makes its runs.

use crate::model::{Decoder, Settings, number};

/// Evenly spaced points, numbered from 0. Keeping to them makes the answer independent of the way to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    spacing: f64,
}

impl Grid {
    pub fn new(tolerance: f64) -> Self {
        // A full tolerance apart, two neighbours could differ by a rounding error more than it.
        Self { spacing: 0.8 * tolerance }
    }

    pub fn epsilon(self, point: i64) -> f64 {
        number::tidy(point as f64 * self.spacing).min(1.0)
    }

    pub fn point_at_or_above(self, epsilon: f64) -> i64 {
        (epsilon / self.spacing).ceil() as i64
    }

    pub fn point_at_or_below(self, epsilon: f64) -> i64 {
        let above = self.point_at_or_above(epsilon);
        if self.epsilon(above) > epsilon { above - 1 } else { above }
    }
}

/// The steps of the scan for a first success, from 1 down to 0. A narrower window of success can be missed.
pub(super) fn scan(settings: &Settings) -> impl Iterator<Item = f64> + use<> {
    let may_have_windows = settings.channel().is_custom() || settings.decoder() == Decoder::Df;
    evenly_down(if may_have_windows { 256 } else { 16 })
}

pub(super) fn evenly_down(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).rev().map(move |step| f64::from(step) / f64::from(steps))
}
