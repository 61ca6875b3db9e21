//! The best code for a channel, and what ordinary runs make of it.

use serde_json::json;

use super::{Caveat, record::Record, threshold::threshold_in_noise};
use crate::{
    analysis::{
        Watched, Watcher,
        design::{Design, Verdict},
    },
    model::{Settings, Work},
};

pub struct DesignReport {
    pub design: Design,
    pub code: Settings,
    /// Only an interrupted design can lack it.
    pub verdict: Option<Verdict>,
    pub is_whole: bool,
}

impl DesignReport {
    pub fn of(design: Design, settings: &Settings, watcher: &dyn Watcher) -> Watched<Self> {
        let (code, verdict) = design.judged(settings, watcher)?;
        Ok(Self { design, code, verdict: Some(verdict), is_whole: true })
    }

    /// The best `code` of a design that was stopped. It is judged if the `watcher` leaves the time.
    pub fn interrupted(design: Design, code: Settings, watcher: &dyn Watcher) -> Self {
        Self { design, verdict: Verdict::of(&code, watcher).ok(), code, is_whole: false }
    }

    pub fn caveats(&self) -> Vec<Caveat> {
        Caveat::of_design(&self.design, &self.code, self.verdict.as_ref())
    }

    /// Without a verdict, all that follows the rate is null.
    pub fn record(&self) -> Record {
        let (design, code, verdict) = (&self.design, &self.code, self.verdict.as_ref());
        let threshold = verdict.map(|verdict| verdict.threshold);
        let results = json!({
            "max_degree": design.max_degree,
            "max_degree_2_share": design.max_degree_2_share,
            "latency": code.latency(),
            "rate": code.rate(),
            "rate_bound": verdict.map(|verdict| verdict.rate_bound),
            "threshold": threshold.and_then(|found| found.threshold),
            "fails_at": threshold.and_then(|found| found.fails_at),
            "also_fails_at": verdict.and_then(|verdict| verdict.also_fails_at),
            "bound": threshold.and_then(|found| found.limits.bound),
            "outcome": verdict.map(|verdict| verdict.outcome.name()),
            "iterations": verdict.map(|verdict| verdict.iterations),
            "degree_2_share": verdict.and_then(|verdict| verdict.degree_2_share),
            "stability": verdict.and_then(|verdict| verdict.stability),
            "at_edge_of_stability": verdict.map(Verdict::is_at_edge_of_stability),
        });
        Record::new(code, |setting| Work::Design.uses(setting, [code]), results)
            .and(threshold_in_noise(code, threshold.and_then(|found| found.threshold)))
            .with_caveats(self.caveats())
            .interrupted_unless(self.is_whole)
    }
}
