//! The two ceilings on a threshold, neither of which needs a chain to be run.

use super::{
    Unfinished, Watcher,
    potential::{ProtographPotential, RandomPotential},
};
use crate::model::{Coupled, Decoder, Rates, Result, Settings};

/// What the rate and the degrees allow, whatever the chain and the iteration limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The design rate after puncturing.
    pub rate: f64,
    /// The threshold of an endless, widely coupled chain, from the potential. `None` if no e is predicted
    /// to decode.
    pub saturated: Option<f64>,
    /// The largest e at which the decoder's rate bound reaches `rate`, if there is one.
    pub bound: Option<f64>,
    /// The same for the rate of an endless chain. It lies below `bound` by what the chain's ends cost.
    pub bound_endless: Option<f64>,
}

impl Limits {
    /// The limits of `settings`, whose erasure parameter plays no part.
    pub fn of(settings: &Settings) -> Result<Self> {
        Self::watched(settings, &()).map_err(Unfinished::unwatched)
    }

    pub(crate) fn watched(settings: &Settings, watcher: &dyn Watcher) -> Result<Self, Unfinished> {
        let bound_at = |rate: f64| {
            largest(1000, |e| Ok(Rates::of(settings.channel().at(e)?).bound(settings.decoder()) >= rate))
        };
        let rate = settings.rate();
        Ok(Self {
            rate,
            bound: bound_at(rate)?,
            saturated: saturated(settings, watcher)?,
            bound_endless: bound_at(settings.after_puncturing(settings.coupled().endless_rate()))?,
        })
    }
}

fn saturated(settings: &Settings, watcher: &dyn Watcher) -> Result<Option<f64>, Unfinished> {
    let (at, steps) = (|e| settings.edit().epsilon(e).build(), scan_steps(settings));
    match settings.coupled() {
        Coupled::Random(chain) => {
            let potential = RandomPotential::new(&chain);
            largest(steps, |e| Ok(potential.predicts_success(&at(e)?)))
        }
        Coupled::Protograph(chain) => {
            let potential = ProtographPotential::new(&chain, watcher);
            // The thorough test takes many times as long, and seldom gives another answer.
            let thorough = |e| potential.predicts_success_of_every_part(&at(e)?);
            match largest(steps, |e| potential.predicts_success(&at(e)?))? {
                Some(e) if !thorough((e - 1e-7).max(0.0))? => largest(steps, thorough),
                found => Ok(found),
            }
        }
    }
}

/// How finely e is scanned from 1 down for a first success. A narrower window can be missed.
pub(super) fn scan_steps(settings: &Settings) -> u32 {
    let may_have_windows = settings.channel().is_custom() || settings.decoder() == Decoder::Df;
    if may_have_windows { 256 } else { 16 }
}

/// The largest e at which `holds`, by a scan from above and then bisection.
fn largest(steps: u32, holds: impl Fn(f64) -> Result<bool, Unfinished>) -> Result<Option<f64>, Unfinished> {
    let mut high = 1.0;
    for step in (0..=steps).rev() {
        let mut low = f64::from(step) / f64::from(steps);
        if holds(low)? {
            while high - low > 1e-10 {
                let middle = low.midpoint(high);
                if holds(middle)? {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            return Ok(Some((low * 1e9).round() / 1e9));
        }
        high = low;
    }
    Ok(None)
}
