//! The search for the largest erasure parameter that decodes.

use super::{Limits, bracket::Bracket};
use crate::model::{Error, Result, Settings};

/// The result of a [`Search`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Threshold {
    /// The largest e that was run and decoded, or the prediction if `estimated`. `None` if none decodes.
    pub threshold: Option<f64>,
    /// An e just above it that was run and failed. `None` if `estimated`, or if 1 or nothing decodes.
    pub fails_at: Option<f64>,
    /// Whether the search ended with a prediction that no run has confirmed.
    pub estimated: bool,
    /// Whether the residual merely drifts across the target here, so that another target would give another
    /// threshold. Bits of degree 1 can cause that.
    pub error_floor: bool,
    /// The wave speed measured at the threshold, in positions per iteration. `None` if `estimated`, or
    /// without a steady front.
    pub wave_speed: Option<f64>,
    /// The threshold that this chain would have without an iteration limit, extrapolated from the runs.
    pub unlimited: Option<f64>,
    /// The rate and the ceilings that it sets.
    pub limits: Limits,
}

impl Threshold {
    /// How much of the gap to the bound is due to the degrees, the chain and the iteration limit.
    ///
    /// The chain's part is the rate lost at its ends, and whatever its coupling falls short of saturation.
    #[doc(hidden)]
    pub fn gaps(&self) -> [Option<f64>; 3] {
        let Limits { saturated, bound, bound_endless, .. } = self.limits;
        let minus = |a: Option<f64>, b: Option<f64>| Some(((a? - b?) * 1e9).round() / 1e9 + 0.0);
        let degrees = minus(bound_endless, saturated);
        [degrees, minus(minus(bound, self.unlimited), degrees), minus(self.unlimited, self.threshold)]
    }
}

/// Follows a search, and can stop it.
pub trait Watcher {
    /// Asked before every iteration whether to go on.
    fn may_iterate(&self) -> bool {
        true
    }

    /// Told the best `estimate` so far, the largest e known to decode and the smallest above it known to fail.
    fn narrowed(&self, _estimate: Option<f64>, _decodes: Option<f64>, _fails: Option<f64>) {}
}

impl Watcher for () {}

/// How to search for a threshold. The default confirms it to 1e-6.
///
/// The search scans e from 1 downwards until a run decodes, in steps of 1/16, or of 1/256 for a custom
/// channel or the `df` decoder. A window of success that lies between two failing steps is missed.
#[derive(Clone, Debug)]
pub struct Search {
    tolerance: f64,
    estimate: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self { tolerance: 1e-6, estimate: false }
    }
}

impl Search {
    /// Sets the largest gap between the run that decodes and the one that fails: 1e-12 to 0.1.
    pub fn tolerance(self, tolerance: f64) -> Result<Self> {
        if !(1e-12..=0.1).contains(&tolerance) {
            return Err(Error::Invalid(format!("tolerance: {tolerance} is outside 1e-12 to 0.1")));
        }
        Ok(Self { tolerance, ..self })
    }

    /// Sets whether to stop at a prediction from shorter runs.
    pub fn estimate(self, estimate: bool) -> Self {
        Self { estimate, ..self }
    }

    /// Finds the threshold of `settings`, whose own erasure parameter plays no part.
    pub fn run(&self, settings: &Settings) -> Result<Threshold> {
        self.watched(settings, &())
    }

    #[doc(hidden)]
    pub fn watched(&self, settings: &Settings, watcher: &dyn Watcher) -> Result<Threshold> {
        Bracket::new(settings, self.tolerance, watcher)?.close(self.estimate)
    }
}
