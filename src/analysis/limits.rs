//! The two ceilings on a threshold, neither of which needs a chain to be run.

use super::potential::Potential;
use crate::model::{Coupled, Decoder, Rates, Result, Settings};

/// What the rate and the degrees allow, whatever the chain and the iteration limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The design rate after puncturing.
    pub rate: f64,
    /// The threshold of an endless, widely coupled chain, from the potential. `None` for a protograph,
    /// or if no e is predicted to decode.
    pub saturated: Option<f64>,
    /// The largest e at which the decoder's rate bound reaches `rate`, if there is one.
    pub bound: Option<f64>,
    /// The same for the rate of an endless chain. It lies below `bound` by what the chain's ends cost.
    pub bound_endless: Option<f64>,
}

impl Limits {
    /// The limits of `settings`, whose erasure parameter plays no part.
    pub fn of(settings: &Settings) -> Result<Self> {
        let bound_at = |rate: f64| {
            largest(1000, |e| Ok(Rates::of(settings.channel().at(e)?).bound(settings.decoder()) >= rate))
        };
        let rate = settings.rate();
        let mut limits = Self { rate, saturated: None, bound: bound_at(rate)?, bound_endless: None };
        if let Coupled::Random(chain) = settings.coupled() {
            let potential = Potential::new(&chain);
            let decodes = |e| Ok(potential.predicts_success(&settings.edit().epsilon(e).build()?));
            limits.saturated = largest(scan_steps(settings), decodes)?;
            limits.bound_endless =
                bound_at(settings.after_puncturing(1.0 - chain.lambda.mean() / chain.rho.mean()))?;
        }
        Ok(limits)
    }
}

/// How finely e is scanned from 1 down for a first success. A narrower window can be missed.
pub(super) fn scan_steps(settings: &Settings) -> u32 {
    let may_have_windows = settings.channel().is_custom() || settings.decoder() == Decoder::Df;
    if may_have_windows { 256 } else { 16 }
}

/// The largest e at which `holds`, by a scan from above and then bisection.
fn largest(steps: u32, holds: impl Fn(f64) -> Result<bool>) -> Result<Option<f64>> {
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
