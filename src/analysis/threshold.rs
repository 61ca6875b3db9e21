//! What a threshold search finds.

use super::Limits;
use crate::model::{Gauge, Settings, number, sigma_of};

/// A part of the gap that is no further below 0 than this is 0, but for the grids on which its ends were found.
const ROUNDING: f64 = 1e-5;
const ROUNDING_IN_DECIBELS: f64 = 1e-3;

/// The result of a [`Search`](super::Search).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Threshold {
    /// The largest e that was run and decoded, unless it is `estimated` or `by_fixed_points`. `None` if none
    /// decodes.
    pub threshold: Option<f64>,
    /// An e just above it that fails. `None` if `estimated`, or if 1 or nothing decodes.
    pub fails_at: Option<f64>,
    /// Whether the search ended with a prediction that no run has confirmed.
    pub estimated: bool,
    /// Whether it lies just below the least e of the chain's fixed points, and neither end was run. Only a
    /// search without an iteration limit goes by them.
    pub by_fixed_points: bool,
    /// Whether the residual merely drifts across the target here, so that another target would give another
    /// threshold.
    pub set_by_target: bool,
    /// Whether it does so because some residual remains at smaller e too. Bits of degree 0 or 1 can cause that.
    /// Without a floor, the residual starts to grow where bits of degree 2 make decoding unstable, or a
    /// window cuts decoding short.
    pub error_floor: bool,
    /// The wave speed measured at the threshold, in positions per iteration. `None` if `estimated`, or
    /// without a steady front.
    pub wave_speed: Option<f64>,
    /// The threshold that this chain would have without an iteration limit, and without a window.
    pub unlimited: Option<f64>,
    /// Whether that is only extrapolated from the runs: for an estimate, or if it would take long to compute.
    pub unlimited_estimated: bool,
    /// On a noisy channel, the `threshold` as a deviation of the noise.
    pub sigma: Option<f64>,
    /// For exact evolution, how far the true `sigma` may lie from the one that was found.
    pub sigma_uncertainty: Option<f64>,
    /// The rate and the ceilings that it sets.
    pub limits: Limits,
}

/// What the gap from a threshold to the bound is due to.
#[derive(Clone, Copy, Default)]
pub struct Gaps {
    pub degrees: Option<f64>,
    /// The rate lost at the chain's ends, and whatever its coupling falls short of saturation.
    pub chain: Option<f64>,
    /// The iteration limit or the window.
    pub schedule: Option<f64>,
}

impl Threshold {
    /// One that was confirmed by two runs, and that no limit holds back.
    pub(super) fn between(
        settings: &Settings,
        decodes: Option<f64>,
        fails: Option<f64>,
        limits: Limits,
    ) -> Self {
        Self {
            threshold: decodes,
            fails_at: fails,
            estimated: false,
            by_fixed_points: false,
            set_by_target: false,
            error_floor: false,
            wave_speed: None,
            unlimited: decodes,
            unlimited_estimated: false,
            sigma: decodes.filter(|_| settings.is_noisy()).map(sigma_of),
            sigma_uncertainty: None,
            limits,
        }
    }

    pub(crate) fn gaps(&self, gauge: Gauge) -> Gaps {
        // The higher an e, the fewer its dB.
        let badness = |e: f64| if gauge.is_in_decibels() { -gauge.read(e) } else { e };
        let Limits { saturated, bound, bound_endless, .. } = self.limits;
        let [threshold, unlimited, saturated, bound, bound_endless] =
            [self.threshold, self.unlimited, saturated, bound, bound_endless].map(|e| e.map(badness));
        let minus = |a: Option<f64>, b: Option<f64>| Some(number::nine_decimals(a? - b?));
        let (of_code, degrees) = (minus(bound, unlimited), minus(bound_endless, saturated));
        // A large target lets a threshold pass the bound, and a very short chain the saturated threshold. The gap
        // then has no such parts, since one would be negative.
        let rounding = if gauge.is_in_decibels() { ROUNDING_IN_DECIBELS } else { ROUNDING };
        let is_negative = |part: Option<f64>| part.is_some_and(|part| part < -rounding);
        let has_parts = !is_negative(degrees) && !is_negative(minus(of_code, degrees));
        let of_code = of_code.map(|gap| gap.max(0.0));
        let degrees =
            degrees.filter(|_| has_parts).map(|gap| gap.clamp(0.0, of_code.unwrap_or(f64::INFINITY)));
        Gaps { degrees, chain: minus(of_code, degrees), schedule: minus(unlimited, threshold) }
    }
}
