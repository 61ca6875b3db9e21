//! The search for the largest erasure parameter that decodes.

use rayon::prelude::*;

use super::{Threshold, Unfinished, Watcher, bracket::Bracket};
use crate::model::{Error, Result, Settings};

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

    /// Sets whether to stop at a prediction from shorter runs.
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
        Bracket::new(settings, self.tolerance, self.every_iteration, watcher)?.close(self.estimate)
    }
}
