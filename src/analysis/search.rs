//! The search for the largest erasure parameter that decodes.

use rayon::prelude::*;

use super::{Limits, Threshold, Unfinished, Watcher, bracket::Bracket, grid::Grid, trial::Runner};
use crate::{
    evolution::Outcome,
    model::{Error, Result, Settings, number},
};

/// How to search for a threshold. The default confirms it to 1e-6.
///
/// The search scans e from 1 downwards until a run decodes, in steps of 1/16, or of 1/256 for a custom
/// channel or the `df` decoder. A window of success that lies between two failing steps is missed.
#[derive(Clone, Debug)]
pub struct Search {
    tolerance: f64,
    estimate: bool,
    every_iteration: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self { tolerance: 1e-6, estimate: false, every_iteration: false }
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

    /// Sets whether to stop at a prediction, without the runs that would confirm it.
    pub fn estimate(self, estimate: bool) -> Self {
        Self { estimate, ..self }
    }

    /// Sets whether its runs go through every iteration, and do not jump. That changes no threshold.
    pub fn every_iteration(self, every_iteration: bool) -> Self {
        Self { every_iteration, ..self }
    }

    /// Finds the threshold of `settings`, whose own erasure parameter plays no part.
    pub fn run(&self, settings: &Settings) -> Result<Threshold> {
        self.watched(settings, &()).map_err(Unfinished::unwatched)
    }

    /// The threshold of each of `points`, in their order, found on rayon's threads.
    pub fn sweep(&self, points: &[Settings]) -> Result<Vec<Threshold>> {
        points.par_iter().with_max_len(1).map(|settings| self.run(settings)).collect()
    }

    pub(crate) fn watched(
        &self,
        settings: &Settings,
        watcher: &dyn Watcher,
    ) -> Result<Threshold, Unfinished> {
        let limits = Limits::watched(settings, watcher)?;
        watcher.narrowed(limits.saturated, None, None);
        let runner = Runner { watcher, every_iteration: self.every_iteration };
        let mut bracket = Bracket::scan(settings, Grid::new(self.tolerance), runner)?;
        let estimate = bracket.narrow(limits.saturated, self.estimate)?.map(number::nine_decimals);

        let threshold = estimate.or(bracket.success().map(|success| success.epsilon));
        let confirmed = |trial: Option<_>| trial.filter(|_| estimate.is_none());
        let set_by_target = bracket.failure().is_some_and(|failure| failure.is_near_miss);
        let unlimited = threshold.zip(bracket.extrapolate()).map(|(threshold, unlimited)| {
            let ceiling = limits.saturated.filter(|&e| e >= threshold).unwrap_or(1.0);
            number::nine_decimals(unlimited).clamp(threshold, ceiling)
        });
        Ok(Threshold {
            threshold,
            fails_at: confirmed(bracket.failure()).map(|failure| failure.epsilon),
            estimated: estimate.is_some(),
            set_by_target,
            error_floor: set_by_target && has_floor(settings, threshold.unwrap_or(0.0), runner)?,
            wave_speed: confirmed(bracket.success()).and_then(|success| success.wave_speed),
            unlimited,
            limits,
        })
    }
}

/// Whether a residual remains well below the `threshold`.
fn has_floor(settings: &Settings, threshold: f64, runner: Runner) -> Result<bool, Unfinished> {
    // A bit of degree 2 or more is decoded once all others are.
    if !settings.coupled().has_bits_below_degree_2() {
        return Ok(false);
    }
    let limit = if settings.is_unlimited() { Settings::default().max_iter() } else { settings.max_iter() };
    let first_half = settings.edit().target(1e-12).max_iter(limit.div_ceil(2)).build()?;
    let mut run = runner.start(&first_half, threshold / 2.0)?;
    runner.finish(&mut run)?;
    let halfway = run.residual();
    run.raise_limit(limit);
    // Other types may creep on to the limit, long after the residual has settled.
    Ok(runner.finish(&mut run)? != Outcome::Decoded && run.residual() > halfway / 2.0)
}
