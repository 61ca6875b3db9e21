//! The threshold of exact evolution in noise, by bisection in σ from the matched one.

use super::{Limits, Threshold, Unfinished, trial::Runner};
use crate::{
    evolution::{Evolution, Outcome},
    model::{Quoted, SIGMAS, Settings, epsilon_of, sigma_of},
};

/// The first step away from the matched threshold, in uncertainties. Each further one is this many times the last.
const FIRST_STEP: f64 = 3.0;
const GROWTH: f64 = 2.0;
/// A run that rests below this many times the target has only drifted across it.
const NEAR_MISS: f64 = 10.0;

/// What a run at one σ showed.
#[derive(Clone, Copy)]
struct Probe {
    sigma: f64,
    decodes: bool,
    is_near_miss: bool,
    wave_speed: Option<f64>,
}

/// More noise is never better, so one bracket is enough. It closes to half the uncertainty, or to the `tolerance`.
pub(super) fn search(
    settings: &Settings,
    matched: Option<f64>,
    limits: Limits,
    tolerance: f64,
    runner: Runner,
) -> Result<Threshold, Unfinished> {
    let uncertainty = |sigma: f64| settings.uncertainty_at(sigma).unwrap_or(0.0);
    // Runs are made only at values that can be quoted.
    let quotable = |sigma: f64| Quoted::sigma_at(settings, sigma).value.clamp(*SIGMAS.start(), *SIGMAS.end());
    let (mut low, mut high) = (None::<Probe>, None::<Probe>);
    let mut sigma = quotable(sigma_of(matched.unwrap_or(0.0)));
    let mut step = FIRST_STEP * uncertainty(1.0);
    while [low, high].into_iter().flatten().all(|end| end.sigma != sigma) {
        let [decodes, fails] = [low, high].map(|end| end.map(|end| epsilon_of(end.sigma)));
        runner.watcher.narrowed(Some(epsilon_of(sigma)), decodes, fails);
        let probe = probe(settings, sigma, runner)?;
        *(if probe.decodes { &mut low } else { &mut high }) = Some(probe);
        let Some([low, high]) = low.zip(high).map(|(low, high)| [low.sigma, high.sigma]) else {
            sigma = quotable(if probe.decodes { sigma * (1.0 + step) } else { sigma / (1.0 + step) });
            step *= GROWTH;
            continue;
        };
        // A tolerance says nothing where e is so small that all of it would pass.
        let is_tolerable = epsilon_of(high) - epsilon_of(low) <= tolerance && epsilon_of(low) > tolerance;
        if high - low > uncertainty(low) / 2.0 && !is_tolerable {
            sigma = quotable(low.midpoint(high));
        }
    }
    let set_by_target = low.and(high).is_some_and(|high| high.is_near_miss);
    Ok(Threshold {
        threshold: low.map(|low| epsilon_of(low.sigma)),
        fails_at: low.and(high).map(|high| epsilon_of(high.sigma)),
        estimated: false,
        by_fixed_points: false,
        set_by_target,
        error_floor: set_by_target && settings.coupled().has_bits_below_degree_2(),
        wave_speed: low.and_then(|low| low.wave_speed),
        unlimited: None,
        unlimited_estimated: false,
        uncertainty: low.map(|low| Quoted::uncertainty(uncertainty(low.sigma)).value),
        limits,
    })
}

fn probe(settings: &Settings, sigma: f64, runner: Runner) -> Result<Probe, Unfinished> {
    let mut run = Evolution::new(&settings.edit().sigma(sigma).build()?);
    let outcome = runner.finish(&mut run)?;
    let is_near_miss = outcome == Outcome::Stuck && run.residual() < NEAR_MISS * settings.target();
    Ok(Probe { sigma, decodes: outcome == Outcome::Decoded, is_near_miss, wave_speed: run.wave_speed() })
}
