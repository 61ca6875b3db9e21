//! The search for the largest erasure parameter that decodes.

use rayon::prelude::*;

use super::{
    Diverted, Limits, Narrowing, Threshold, Unfinished, Watched, Watcher,
    bracket::Bracket,
    exact,
    fixed_points::FixedPoints,
    grid::{Grid, is_faint},
    trial::Runner,
    watcher::{Counter, within},
};
use crate::{
    analysis::Progress,
    evolution::Outcome,
    model::{Coupled, Result, Settings, number, refuse},
};

/// Neither fixed points nor runs can tell where a chain stops more finely than this.
const FINEST_UNLIMITED: f64 = 1e-9;
/// What a search with a limit may spend on each way to the threshold without one, beyond as many iterations as
/// it ran itself. It is in units of [`Coupled::iteration_cost`]: a quarter second.
const UNLIMITED_BUDGET: u64 = 80_000_000;

/// The tolerance of the matched threshold from which an exact search starts.
const ROUGH: f64 = 1e-4;

/// How to search for a threshold. The default confirms it to 1e-6.
///
/// The search scans e from 1 downwards until a run decodes, in steps of 1/16, or of 1/256 for a custom
/// channel or the `df` decoder. A window of success that lies between two failing steps is missed, unless
/// the settings' own e lies in it.
///
/// Without an iteration limit it goes by the chain's fixed points where it can, and else by runs.
///
/// Exact evolution in noise is bisected from the matched threshold, as finely as its populations allow.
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
            refuse!("tolerance: {tolerance} is outside 1e-12 to 0.1");
        }
        Ok(Self { tolerance, ..self })
    }

    /// Sets whether to stop at a prediction, without the runs that would confirm it.
    pub fn estimate(self, estimate: bool) -> Self {
        Self { estimate, ..self }
    }

    /// Sets whether its runs go through every iteration, and do not jump. That changes no threshold.
    pub(crate) fn every_iteration(self, every_iteration: bool) -> Self {
        Self { every_iteration, ..self }
    }

    /// Finds the threshold of `settings`. Their own erasure parameter can only show a window that the scan missed.
    pub fn run(&self, settings: &Settings) -> Result<Threshold> {
        self.watched(settings, &()).map_err(Unfinished::unwatched)
    }

    /// The threshold of each of `points`, in their order, found on rayon's threads.
    pub fn sweep(&self, points: &[Settings]) -> Result<Vec<Threshold>> {
        points.par_iter().with_max_len(1).map(|settings| self.run(settings)).collect()
    }

    /// The iterations that it is likely to take.
    pub(crate) fn usual_cost(&self, settings: &Settings) -> u64 {
        if self.estimate { long_run(settings).div_ceil(2) } else { 3 * long_run(settings) }
    }

    pub(crate) fn watched(&self, settings: &Settings, watcher: &dyn Watcher) -> Watched<Threshold> {
        let settings = &settings.at_steady_noise();
        if settings.is_exact() {
            return self.by_populations(settings, watcher);
        }
        if settings.is_unlimited() && self.tolerance < FINEST_UNLIMITED {
            refuse!("tolerance: without an iteration limit, the least is {FINEST_UNLIMITED:e}");
        }
        let limits = Limits::watched(settings, watcher)?;
        watcher.hear(Progress::Limits(limits));
        watcher.hear(Progress::Narrowed(Narrowing { estimate: limits.saturated, ..Narrowing::default() }));
        let counter = Counter::new(watcher, u64::MAX);
        let runner = Runner { watcher: &counter, every_iteration: self.every_iteration };
        if settings.is_unlimited()
            && let Some(found) = self.by_fixed_points(settings, limits, runner)?
        {
            return Ok(found);
        }

        let (found, bracket) = self.by_runs(settings, limits, runner)?;
        let is_held_back = found.estimated || bracket.has_met_limit() || settings.window().is_some();
        if settings.is_unlimited() || !is_held_back {
            return Ok(found);
        }
        let computed = if found.estimated { None } else { self.unlimited(settings, limits, &counter)? };
        let extrapolated = || {
            let ceiling = limits.saturated.filter(|&e| Some(e) >= found.threshold).unwrap_or(1.0);
            let threshold = found.threshold.filter(|&e| !is_faint(settings, e));
            threshold.and(bracket.extrapolate()).map(|e| number::nine_decimals(e).min(ceiling))
        };
        let unlimited = computed.or_else(extrapolated).map(|e| e.max(found.threshold.unwrap_or(0.0)));
        Ok(Threshold { unlimited, unlimited_estimated: computed.is_none() && unlimited.is_some(), ..found })
    }

    fn by_populations(&self, settings: &Settings, watcher: &dyn Watcher) -> Watched<Threshold> {
        if self.estimate {
            refuse!("the exact method makes no estimate; matched types are one, and take no time");
        }
        let limits = Limits::watched(settings, watcher)?;
        watcher.hear(Progress::Limits(limits));
        // What decodes with matched types is no news about the noise itself.
        let quiet = Runner { watcher: &Diverted(watcher, &drop), every_iteration: false };
        let rough = Self { tolerance: ROUGH, ..Self::default() };
        let (matched, _) = rough.by_runs(&settings.edit().matched().build()?, limits, quiet)?;
        exact::search(settings, matched.threshold, limits, self.tolerance, Runner { watcher, ..quiet })
    }

    fn by_runs<'a>(
        &self,
        settings: &'a Settings,
        limits: Limits,
        runner: Runner<'a>,
    ) -> Watched<(Threshold, Bracket<'a>)> {
        let mut bracket = Bracket::scan(settings, Grid::new(settings, self.tolerance), runner)?;
        let mut estimate = bracket.narrow(limits.saturated, self.estimate)?;
        if Some(settings.epsilon()) <= limits.bound && bracket.move_to_own_epsilon()? {
            estimate = bracket.narrow(None, self.estimate)?;
        }
        let estimate = estimate.map(number::nine_decimals);

        let threshold = estimate.or(bracket.success().map(|success| success.epsilon));
        let confirmed = |trial: Option<_>| trial.filter(|_| estimate.is_none());
        let set_by_target = bracket.failure().is_some_and(|failure| failure.is_near_miss);
        let fails_at = confirmed(bracket.failure()).map(|failure| failure.epsilon);
        let found = Threshold {
            estimated: estimate.is_some(),
            set_by_target,
            error_floor: set_by_target && has_floor(settings, threshold.unwrap_or(0.0), runner)?,
            wave_speed: confirmed(bracket.success()).and_then(|success| success.wave_speed),
            ..Threshold::between(settings, threshold, fails_at, limits)
        };
        Ok((found, bracket))
    }

    fn by_fixed_points(
        &self,
        settings: &Settings,
        limits: Limits,
        runner: Runner,
    ) -> Watched<Option<Threshold>> {
        // Without coupling there is no slow wave, and runs settle the matter at once.
        if settings.coupled().reach() == 0 {
            return Ok(None);
        }
        // Fixed points are followed in steps of e.
        if limits.saturated.is_some_and(|e| is_faint(settings, e)) {
            return Ok(None);
        }
        let Some(fixed_points) = FixedPoints::new(settings, self.tolerance, runner)? else { return Ok(None) };
        let least = fixed_points.threshold(limits.saturated)?;
        let Some(least) = least.filter(|&e| !is_faint(settings, e)) else { return Ok(None) };
        let grid = Grid::new(settings, self.tolerance);
        let fails = grid.point_at_or_above(least);
        let [decodes, fails] = [fails - 1, fails].map(|point| Some(grid.epsilon(point)));
        Ok(Some(Threshold { by_fixed_points: true, ..Threshold::between(settings, decodes, fails, limits) }))
    }

    /// The bare threshold, unless it would take over a quarter second. Each iteration updates the `updated` chain.
    pub(super) fn by_runs_if_quick(
        &self,
        settings: &Settings,
        updated: &Coupled,
        watcher: &dyn Watcher,
    ) -> Watched<Option<f64>> {
        within(UNLIMITED_BUDGET / updated.iteration_cost(), watcher, |watcher| {
            let runner = Runner { watcher, every_iteration: false };
            let mut bracket = Bracket::scan(settings, Grid::new(settings, self.tolerance), runner)?;
            bracket.narrow(None, false)?;
            Ok(bracket.success().map(|success| success.epsilon))
        })
    }

    /// The threshold that `settings` have without their limit or their window, unless that would take long to find.
    fn unlimited(&self, settings: &Settings, limits: Limits, spent: &Counter) -> Watched<Option<f64>> {
        let search = Self { tolerance: self.tolerance.max(FINEST_UNLIMITED), ..Self::default() };
        let (settings, iterations) =
            (settings.edit().without_window().unlimited().build()?, spent.iterations());
        let budget = |chain: Coupled| iterations + UNLIMITED_BUDGET / chain.iteration_cost();
        let every_iteration = self.every_iteration;

        let pinned = within(budget(FixedPoints::usual_chain(&settings)), spent, |watcher| {
            search.by_fixed_points(&settings, limits, Runner { watcher, every_iteration })
        })?;
        if let Some(found) = pinned {
            return Ok(found.threshold);
        }
        within(budget(settings.coupled()), spent, |watcher| {
            let (found, _) = search.by_runs(&settings, limits, Runner { watcher, every_iteration })?;
            Ok(found.threshold)
        })
    }
}

/// The iteration limit, or the default one for settings that have none.
fn long_run(settings: &Settings) -> u64 {
    let has_limit = !settings.is_unlimited() && settings.window().is_none();
    if has_limit { settings.max_iter() } else { Settings::default().max_iter() }
}

/// Whether a residual remains well below the `threshold`.
fn has_floor(settings: &Settings, threshold: f64, runner: Runner) -> Watched<bool> {
    // A bit of degree 2 or more is decoded once all others are.
    if !settings.coupled().has_bits_below_degree(2) {
        return Ok(false);
    }
    let limit = long_run(settings);
    let first_half = settings.edit().without_window().target(1e-12).max_iter(limit.div_ceil(2)).build()?;
    let mut run = runner.start(&first_half, threshold / 2.0)?;
    runner.finish(&mut run)?;
    let halfway = run.residual();
    run.raise_limit(limit);
    // Other types may creep on to the limit, long after the residual has settled.
    Ok(runner.finish(&mut run)? != Outcome::Decoded && run.residual() > halfway / 2.0)
}
