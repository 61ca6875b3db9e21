//! The values of e at which a search makes its runs.

use crate::model::{SIGMAS, Settings, epsilon_of, number, sigma_of};

/// In noise, a smaller e than this falls so fast with σ that its decimals no longer say where it lies.
const FAINT: f64 = 1e-3;
/// There a step of the grid changes σ by this many times the spacing, as a share of itself.
const FAINT_STEP: f64 = 10.0;

/// Whether `epsilon` must be narrowed down by its σ.
pub(super) fn is_faint(settings: &Settings, epsilon: f64) -> bool {
    settings.is_noisy() && epsilon < FAINT
}

/// Evenly spaced points, numbered from 0. Keeping to them makes the answer independent of the way to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub spacing: f64,
    /// In noise, the points below this one are evenly spaced in dB, and go on below 0.
    knee: Option<i64>,
}

impl Grid {
    pub fn new(settings: &Settings, tolerance: f64) -> Self {
        // A full tolerance apart, two neighbours could differ by a rounding error more than it.
        let spacing = 0.8 * tolerance;
        Self { spacing, knee: settings.is_noisy().then(|| (FAINT / spacing).ceil() as i64) }
    }

    pub fn epsilon(self, point: i64) -> f64 {
        match self.knee.filter(|&knee| point < knee) {
            None => number::tidy(point as f64 * self.spacing).min(1.0),
            Some(knee) => {
                let factor = ((point - knee) as f64 * FAINT_STEP * self.spacing).exp();
                epsilon_of((sigma_of(self.epsilon(knee)) * factor).max(*SIGMAS.start()))
            }
        }
    }

    pub fn point_at_or_above(self, epsilon: f64) -> i64 {
        match self.knee.filter(|&knee| epsilon < self.epsilon(knee)) {
            None => (epsilon / self.spacing).ceil() as i64,
            Some(knee) => {
                let factor = sigma_of(epsilon) / sigma_of(self.epsilon(knee));
                knee + (factor.ln() / (FAINT_STEP * self.spacing)).ceil() as i64
            }
        }
    }

    pub fn point_at_or_below(self, epsilon: f64) -> i64 {
        let above = self.point_at_or_above(epsilon);
        if self.epsilon(above) > epsilon { above - 1 } else { above }
    }
}

/// The steps of the scan for a first success, from 1 down to 0. A narrower window of success can be missed.
pub(super) fn scan(settings: &Settings) -> impl Iterator<Item = f64> + use<> {
    evenly_down(if settings.may_fail_below_threshold() { 256 } else { 16 })
}

pub fn evenly_down(steps: u32) -> impl Iterator<Item = f64> {
    (0..=steps).rev().map(move |step| f64::from(step) / f64::from(steps))
}
