//! The two ceilings on a threshold, neither of which needs a chain to be run.

use super::{
    Unfinished, Watched, Watcher, bisect,
    grid::{evenly_down, is_faint, scan},
    potential::{ProtographPotential, RandomPotential},
    scan_down,
};
use crate::model::{Coupled, Rates, Result, Settings, epsilon_of, number, sigma_of};

/// What the rate and the degrees allow, whatever the chain and the iteration limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The design rate after puncturing.
    pub rate: f64,
    /// The threshold of an endless, widely coupled chain, from the potential. `None` if no e is predicted
    /// to decode, and for exact evolution in noise.
    pub saturated: Option<f64>,
    /// The largest e at which the decoder's rate bound reaches `rate`, if there is one.
    pub bound: Option<f64>,
    /// The same for the rate of an endless chain. It lies below `bound` by what the chain's ends cost.
    pub bound_endless: Option<f64>,
}

impl Limits {
    /// The limits of `settings`. Their own erasure parameter can only show an interval of success that a scan missed.
    pub fn of(settings: &Settings) -> Result<Self> {
        Self::watched(settings, &()).map_err(Unfinished::unwatched)
    }

    pub(crate) fn watched(settings: &Settings, watcher: &dyn Watcher) -> Watched<Self> {
        let rate = settings.rate();
        Ok(Self {
            rate,
            bound: bound_at(settings, rate)?,
            saturated: if settings.is_exact() { None } else { saturated(settings, watcher)? },
            bound_endless: bound_at(settings, settings.after_puncturing(settings.coupled().endless_rate()))?,
        })
    }

    /// Only the `bound`, which takes no time.
    pub(crate) fn bound_of(settings: &Settings) -> Option<f64> {
        bound_at(settings, settings.rate()).ok()?
    }
}

fn bound_at(settings: &Settings, rate: f64) -> Watched<Option<f64>> {
    let bound = |e| settings.channel().at(e).map(|channel| Rates::of(channel).bound(settings.decoder()));
    // A rate that the bound only approaches as the noise vanishes would be reached by rounding.
    if settings.is_noisy() && bound(0.0)? < rate + 1e-9 {
        return Ok(None);
    }
    largest(settings, evenly_down(1000), |e| Ok(bound(e)? >= rate))
}

fn saturated(settings: &Settings, watcher: &dyn Watcher) -> Watched<Option<f64>> {
    let at = |e| settings.edit().epsilon(e).build();
    match settings.coupled() {
        Coupled::Random(chain) => {
            let potential = RandomPotential::new(&chain);
            largest_success(settings, |e| Ok(potential.predicts_success(&at(e)?)))
        }
        Coupled::Protograph(chain) => {
            let potential = ProtographPotential::new(&chain, watcher);
            // The thorough test takes many times as long, and seldom gives another answer.
            let thorough = |e| potential.predicts_success_of_every_part(&at(e)?);
            match largest_success(settings, |e| potential.predicts_success(&at(e)?))? {
                Some(e) if !thorough((e - 1e-7).max(0.0))? => largest_success(settings, thorough),
                found => Ok(found),
            }
        }
    }
}

/// It looks where the threshold search does: along the scan, and last at the settings' own e.
fn largest_success(settings: &Settings, succeeds: impl Fn(f64) -> Watched<bool>) -> Watched<Option<f64>> {
    let (found, own) = (largest(settings, scan(settings), &succeeds)?, settings.epsilon());
    if settings.search_needs_level() && Some(own) > found && succeeds(own)? {
        return largest(settings, scan(settings).filter(|&e| e > own).chain([own]), succeeds);
    }
    Ok(found)
}

/// The largest e at which `holds`, by a scan from above and then bisection.
fn largest(
    settings: &Settings,
    scan: impl Iterator<Item = f64>,
    holds: impl Fn(f64) -> Watched<bool>,
) -> Watched<Option<f64>> {
    let between = |low: f64, high: f64| (high - low > 1e-10).then(|| low.midpoint(high));
    let Some(ends) = scan_down(1.0, scan, &holds)? else { return Ok(None) };
    let [found, above] = bisect(ends, between, &holds)?;
    if !is_faint(settings, found) {
        return Ok(Some(number::nine_decimals(found)));
    }
    let [sigma, _] = bisect([found, above].map(sigma_of), between, &|sigma| holds(epsilon_of(sigma)))?;
    Ok(Some(epsilon_of(sigma)))
}
