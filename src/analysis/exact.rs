//! The threshold of exact evolution in noise, by bisection in σ from the matched one.

use super::{Limits, Threshold, Watched, trial::Runner};
use crate::{
    evolution::{Evolution, Outcome},
    model::{PopulationSize, Quoted, SIGMAS, Settings, epsilon_of, sigma_of},
};

/// The first step away from the matched threshold, in uncertainties. Each further one is this many times the last.
const FIRST_STEP: f64 = 3.0;
const GROWTH: f64 = 2.0;
/// A run that rests below this many times the target has only drifted across it.
const NEAR_MISS: f64 = 10.0;
/// Where bits of degree 2 make the residual grow gently from 0, a population loses its last errors by chance.
/// So a run that rests with so few wrong samples, or so small a residual, is a near miss too.
const FEW_WRONG: f64 = 50.0;
const SMALL_RESIDUAL: f64 = 0.003;

/// What a run at one σ showed.
#[derive(Clone, Copy)]
struct Probe {
    sigma: f64,
    is_near_miss: bool,
    wave_speed: Option<f64>,
}

/// The highest run that decoded, and the lowest that failed. More noise is never better, so one such is enough.
struct Bracket<'a> {
    settings: &'a Settings,
    runner: Runner<'a>,
    low: Option<Probe>,
    high: Option<Probe>,
}

pub(super) fn search(
    settings: &Settings,
    matched: Option<f64>,
    limits: Limits,
    tolerance: f64,
    runner: Runner,
) -> Watched<Threshold> {
    let mut bracket = Bracket { settings, runner, low: None, high: None };
    bracket.open_from(sigma_of(matched.unwrap_or(0.0)))?;
    bracket.close(tolerance)?;
    let Bracket { low, high, .. } = bracket;
    let set_by_target = low.and(high).is_some_and(|high| high.is_near_miss);
    let [decodes, fails] = [low, low.and(high)].map(|end| Some(epsilon_of(end?.sigma)));
    Ok(Threshold {
        set_by_target,
        error_floor: set_by_target && settings.coupled().has_bits_below_degree(2),
        wave_speed: low.and_then(|low| low.wave_speed),
        unlimited: None,
        sigma_uncertainty: low.map(|low| Quoted::uncertainty(bracket.uncertainty(low.sigma)).value),
        ..Threshold::between(settings, decodes, fails, limits)
    })
}

impl Bracket<'_> {
    /// Takes ever larger steps from `sigma`, until both ends are found or the range of σ ends.
    fn open_from(&mut self, mut sigma: f64) -> Watched<()> {
        let mut step = FIRST_STEP * self.uncertainty(1.0);
        while self.probe(sigma)? {
            sigma = match (self.low, self.high) {
                (Some(low), None) => low.sigma * (1.0 + step),
                (None, Some(high)) => high.sigma / (1.0 + step),
                _ => break,
            };
            step *= GROWTH;
        }
        Ok(())
    }

    /// Bisects to half the uncertainty, or to the `tolerance` in e.
    fn close(&mut self, tolerance: f64) -> Watched<()> {
        while let Some((low, high)) = self.low.zip(self.high) {
            let [decodes, fails] = [low.sigma, high.sigma].map(epsilon_of);
            // A tolerance says nothing where e is so small that all of it would pass.
            let is_tolerable = fails - decodes <= tolerance && decodes > tolerance;
            let is_narrow = high.sigma - low.sigma <= self.uncertainty(low.sigma) / 2.0;
            if is_tolerable || is_narrow || !self.probe(low.sigma.midpoint(high.sigma))? {
                break;
            }
        }
        Ok(())
    }

    /// Runs at the nearest σ that can be quoted. Says whether it did: not if that is an end already.
    fn probe(&mut self, near: f64) -> Watched<bool> {
        let sigma = Quoted::sigma_at(self.settings, near).value.clamp(*SIGMAS.start(), *SIGMAS.end());
        let ends = [self.low, self.high].map(|end| Some(end?.sigma));
        if ends.contains(&Some(sigma)) {
            return Ok(false);
        }
        let [decodes, fails] = ends.map(|end| end.map(epsilon_of));
        self.runner.narrowed(Some(epsilon_of(sigma)), decodes, fails);

        let mut run = Evolution::new(&self.settings.edit().sigma(sigma).build()?);
        let outcome = self.runner.finish(&mut run)?;
        let is_near_miss = outcome == Outcome::Stuck && run.residual() < self.near_miss_below();
        let end = if outcome == Outcome::Decoded { &mut self.low } else { &mut self.high };
        *end = Some(Probe { sigma, is_near_miss, wave_speed: run.wave_speed() });
        Ok(true)
    }

    fn near_miss_below(&self) -> f64 {
        let near_target = NEAR_MISS * self.settings.target();
        if !self.settings.coupled().has_bits_below_degree(3) {
            return near_target;
        }
        near_target.max(FEW_WRONG / PopulationSize::of(self.settings).samples as f64).max(SMALL_RESIDUAL)
    }

    fn uncertainty(&self, sigma: f64) -> f64 {
        PopulationSize::of(self.settings).uncertainty_at(sigma)
    }
}
