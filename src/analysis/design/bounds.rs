//! What the decoder's rate bound allows a design, and the refusal of what it does not.

use std::ops::RangeInclusive;

use super::{Design, Goal};
use crate::{
    analysis::grid::{evenly_down, is_faint},
    model::{Error, Gauge, Rates, Result, Setting, Settings, number, refuse},
};

const STEPS: u32 = 1000;

/// The decoder's rate bound.
pub fn bound_at(settings: &Settings, epsilon: f64) -> Result<f64> {
    Ok(Rates::of(settings.channel().at(epsilon)?).bound(settings.decoder()))
}

/// The rate bound over all of e.
pub struct Bounds {
    /// Each e, from 1 downwards, with its bound.
    steps: Vec<(f64, f64)>,
    /// The highest of them.
    pub peak: (f64, f64),
}

impl Bounds {
    pub fn of(settings: &Settings) -> Result<Self> {
        let with_bound = |epsilon: f64| Ok((epsilon, bound_at(settings, epsilon)?));
        let highest = |steps: &[(f64, f64)]| {
            steps.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
        };
        let mut steps = evenly_down(STEPS).map(with_bound).collect::<Result<Vec<_>>>()?;
        // The peak may lie between two steps, as under df.
        let (rough, step) = (highest(&steps).0, 1.0 / f64::from(STEPS));
        let near = evenly_down(4 * STEPS).map(|share| (rough + (2.0 * share - 1.0) * step).clamp(0.0, 1.0));
        let peak = highest(&near.map(with_bound).collect::<Result<Vec<_>>>()?);
        steps.insert(steps.partition_point(|&(epsilon, _)| epsilon > peak.0), peak);
        Ok(Self { steps, peak })
    }

    /// The largest step of e whose bound reaches `rate`.
    pub fn largest_allowing(&self, rate: f64) -> Option<f64> {
        self.steps.iter().find(|&&(_, bound)| bound >= rate).map(|&(epsilon, _)| epsilon)
    }

    /// Every e whose bound reaches `rate` lies in this range.
    pub fn allowing(&self, rate: f64) -> Option<RangeInclusive<f64>> {
        let &(least, _) = self.steps.iter().rfind(|&&(_, bound)| bound >= rate)?;
        let (largest, step) = (self.largest_allowing(rate)?, 1.0 / f64::from(STEPS));
        Some((least - step).max(0.0)..=(largest + step).min(1.0))
    }

    /// The bound at the first step that is not above `epsilon`.
    pub fn near(&self, epsilon: f64) -> f64 {
        self.steps.iter().find(|&&(step, _)| step <= epsilon).map_or(0.0, |&(_, bound)| bound)
    }
}

impl Design {
    pub(crate) fn check_level(&self, settings: &Settings) -> Result<()> {
        if self.goal == Goal::Rate && settings.given_level() == Setting::Ebn0 {
            refuse!("an Eb/N0 depends on the rate that design is to find: give --snr or --sigma");
        }
        Ok(())
    }

    /// Refuses what no code can do.
    pub(crate) fn check(&self, settings: &Settings) -> Result<()> {
        if settings.is_exact() {
            refuse!("a design goes by matched types; run its result with the exact method");
        }
        let is_possible = match self.goal {
            Goal::Rate => bound_at(settings, settings.epsilon())? > 0.0,
            Goal::Threshold { rate } => rate < Bounds::of(settings)?.peak.1,
        };
        if !is_possible {
            return Err(self.refusal("no code can decode", settings)?);
        }
        if let Goal::Threshold { rate } = self.goal
            && settings.is_noisy()
            && Bounds::of(settings)?.largest_allowing(rate).is_some_and(|e| is_faint(settings, e / 10.0))
        {
            refuse!(
                "rate {rate} needs a noise too faint for the search, which moves in e; give the noise instead"
            );
        }
        if self.fixed.dv.unwrap_or(self.max_degree) == 2 && self.max_degree_2_share < 1.0 {
            refuse!("every bit is to have degree 2, so their share cannot be capped");
        }
        Ok(())
    }

    /// The e and the rate at which the goal meets the bound.
    pub(crate) fn limit(&self, settings: &Settings) -> Result<Option<(f64, f64)>> {
        Ok(match self.goal {
            Goal::Rate => Some((settings.epsilon(), bound_at(settings, settings.epsilon())?)),
            Goal::Threshold { rate } => {
                Bounds::of(settings)?.largest_allowing(rate).map(|epsilon| (epsilon, rate))
            }
        })
    }

    /// Says that a `failure` happens at the goal, and what the bound allows.
    pub(crate) fn refusal(&self, failure: &str, settings: &Settings) -> Result<Error> {
        let rounded = |value: f64| number::rounded(value, 6);
        let at = |epsilon: f64, decimals: usize| match settings.channel().gauge() {
            Gauge::Epsilon => format!("e = {}", number::rounded(epsilon, decimals)),
            decibels => decibels.equation(epsilon),
        };
        let (goal, allowance) = match self.goal {
            Goal::Rate => (
                if settings.is_noisy() {
                    at(settings.epsilon(), 0)
                } else {
                    format!("e = {}", number::shortest(settings.epsilon()))
                },
                format!("a rate of {} there", rounded(bound_at(settings, settings.epsilon())?)),
            ),
            Goal::Threshold { rate } => {
                let bounds = Bounds::of(settings)?;
                let (at_peak, highest) = bounds.peak;
                let allowance = match bounds.largest_allowing(rate).filter(|_| rate < highest) {
                    Some(epsilon) => format!("it up to {}", at(epsilon, 6)),
                    None => format!(
                        "only rates below {}, which it reaches at {}",
                        rounded(highest),
                        at(at_peak, 4)
                    ),
                };
                (format!("rate {}", number::shortest(rate)), allowance)
            }
        };
        let (decoder, channel) = (settings.decoder(), settings.channel().title());
        Ok(Error::Invalid(format!(
            "{failure} at {goal}: the bound of {decoder} on {channel} allows {allowance}"
        )))
    }
}
