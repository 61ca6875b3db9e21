//! The threshold of some settings.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Caveat, record::Record};
use crate::{
    analysis::{Limits, Threshold},
    model::{Gauge, Quoted, Settings, Work},
};

/// A [`Threshold`] as shards and checkpoints hold it. An earlier release's lack the fields that have a default.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Threshold")]
pub struct StoredThreshold {
    threshold: Option<f64>,
    fails_at: Option<f64>,
    #[serde(rename = "estimate")]
    estimated: bool,
    #[serde(default)]
    by_fixed_points: bool,
    #[serde(default)]
    set_by_target: bool,
    error_floor: bool,
    wave_speed: Option<f64>,
    unlimited: Option<f64>,
    #[serde(rename = "unlimited_estimate", default)]
    unlimited_estimated: bool,
    #[serde(rename = "threshold_sigma")]
    sigma: Option<f64>,
    #[serde(rename = "uncertainty_sigma")]
    sigma_uncertainty: Option<f64>,
    #[serde(with = "StoredLimits", default = "unknown_limits")]
    limits: Limits,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Limits")]
struct StoredLimits {
    rate: f64,
    saturated: Option<f64>,
    bound: Option<f64>,
    bound_endless: Option<f64>,
}

/// A shard is read back only for its caveats and its figure, which need none of them.
fn unknown_limits() -> Limits {
    Limits { rate: f64::NAN, saturated: None, bound: None, bound_endless: None }
}

/// A threshold with no more digits than the method gives.
pub fn quoted_threshold(settings: &Settings, epsilon: f64) -> f64 {
    if settings.is_exact() { Quoted::threshold(settings, epsilon).epsilon } else { epsilon }
}

/// The part of a threshold's record that a preset keeps, and that an interrupted search has.
pub fn bracket_record(settings: &Settings, threshold: Option<f64>, fails_at: Option<f64>) -> Record {
    let quoted = |epsilon| quoted_threshold(settings, epsilon);
    let results = json!({ "rate": settings.rate(), "threshold": threshold.map(quoted), "fails_at": fails_at.map(quoted) });
    Record::new(settings, |setting| Work::Threshold.uses(setting, [settings]), results)
        .and(threshold_in_noise(settings, threshold))
        .with_caveats(Caveat::of_evolution(settings))
}

pub(super) fn threshold_in_noise(settings: &Settings, threshold: Option<f64>) -> Record {
    if !settings.is_noisy() {
        return Record::default();
    }
    let quoted = threshold.map(|epsilon| Quoted::threshold(settings, epsilon));
    Record::from(json!({
        "threshold_sigma": quoted.map(|quoted| quoted.sigma.value),
        "threshold_snr": quoted.map(|quoted| quoted.snr.value),
        "threshold_ebn0": quoted.and_then(|quoted| Some(quoted.ebn0?.value)),
        "uncertainty_sigma": quoted.and_then(|quoted| Some(quoted.uncertainty?[0].value)),
        "uncertainty_db": quoted.and_then(|quoted| Some(quoted.uncertainty?[1].value)),
    }))
}

pub fn threshold_record(settings: &Settings, found: &Threshold) -> Record {
    let gaps = found.gaps(Gauge::Epsilon);
    let results = json!({
        "saturated": found.limits.saturated,
        "bound": found.limits.bound,
        "estimate": found.estimated,
        "error_floor": found.error_floor,
        "wave_speed": found.wave_speed,
        "gap_degrees": gaps.degrees,
        "gap_chain": gaps.chain,
        "gap_limit": gaps.schedule,
        "set_by_target": found.set_by_target,
        "by_fixed_points": found.by_fixed_points,
        "unlimited": found.unlimited,
        "unlimited_estimate": found.unlimited_estimated,
        "latency": settings.latency(),
    });
    bracket_record(settings, found.threshold, found.fails_at)
        .and(results)
        .with_caveats(Caveat::of_threshold(settings, found))
}
