//! The types at each position of a chain.

use std::ops::Range;

use serde_json::json;

use super::record::Record;
use crate::{
    evolution::{Evolution, Signal},
    model::{Distribution, Settings, Sites},
};

/// One record for each of the `sites`: what `run --profile` gives as CSV.
pub fn profile(
    settings: &Settings,
    evolution: &Evolution,
    signal: Signal,
    sites: Range<usize>,
) -> impl Iterator<Item = Record> + Clone {
    sites.map(move |index| {
        // The types of a population say how much is unknown, and not how often a decision is wrong.
        let residual = if settings.is_exact() {
            evolution.worst_residual(index..index + 1)
        } else {
            settings.decoder().residual(evolution.distribution(index, Signal::Output))
        };
        site_record(evolution.sites(), index, evolution.distribution(index, signal), 1.0 - residual)
    })
}

pub fn site_record(sites: Sites, index: usize, types: Distribution, p_dec: f64) -> Record {
    let [p1, p2, p3, p4, p5] = types.probabilities();
    Record::from(
        json!({ sites.noun(): sites.label(index), "p1": p1, "p2": p2, "p3": p3, "p4": p4, "p5": p5, "p_dec": p_dec }),
    )
}
