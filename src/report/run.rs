//! One evolution, and what it comes to.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Caveat, record::Record};
use crate::{
    analysis::{Progress, Shortfall, Watcher, run_while},
    evolution::{Evolution, History, Outcome, Timeline},
    model::{Settings, Work},
};

/// How to run. The default goes to the outcome, with jumps.
#[derive(Clone, Copy, Default)]
pub struct RunPlan {
    /// Exactly so many, whatever the outcome.
    pub iterations: Option<u64>,
    pub every_iteration: bool,
    pub keeps_history: bool,
}

pub struct RunReport {
    pub settings: Settings,
    pub summary: RunSummary,
    pub evolution: Evolution,
    pub history: Option<History>,
    /// If not, it was interrupted.
    pub is_whole: bool,
}

/// What a run came to, under the names of its fields.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct RunSummary {
    #[serde(with = "OutcomeName")]
    pub outcome: Outcome,
    pub iterations: u64,
    pub min_p_dec: f64,
    pub rate: f64,
    pub wave_speed: Option<f64>,
    #[serde(default)]
    pub jumped: u64,
    latency: Option<usize>,
    first_miss: Option<i64>,
    misses: Option<usize>,
    pub shortfall: Option<Shortfall>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Outcome", rename_all = "kebab-case")]
enum OutcomeName {
    Decoded,
    Stuck,
    IterationLimit,
}

impl RunReport {
    /// If the `watcher` stops it, this is as far as it came.
    pub fn of(settings: &Settings, plan: RunPlan, watcher: &dyn Watcher) -> Self {
        let (evolution, history) = match plan.iterations {
            Some(last) => run_exactly(settings, last, plan.keeps_history, watcher),
            None if plan.keeps_history => run_with_history(settings, plan.every_iteration, watcher),
            None => (run_to_outcome(settings, plan.every_iteration, watcher), None),
        };
        let is_whole = match plan.iterations {
            Some(last) => evolution.iteration() == last,
            None => evolution.outcome().is_some(),
        };
        let summary = RunSummary {
            outcome: evolution.outcome().unwrap_or(Outcome::IterationLimit),
            iterations: evolution.iteration(),
            min_p_dec: 1.0 - evolution.residual(),
            rate: settings.rate(),
            wave_speed: evolution.wave_speed(),
            jumped: evolution.jumped(),
            latency: settings.latency(),
            first_miss: evolution.first_miss().map(|site| evolution.sites().label(site)),
            misses: settings.window().map(|_| evolution.misses().map_or(0, |misses| misses.count)),
            // An interruption costs only the reason.
            shortfall: evolution.first_miss().and_then(|_| Shortfall::of(settings, watcher).ok()?),
        };
        Self { settings: settings.clone(), summary, evolution, history, is_whole }
    }

    /// `None` if it was interrupted before it had one.
    pub fn outcome(&self) -> Option<Outcome> {
        if self.is_whole { Some(self.summary.outcome) } else { self.evolution.outcome() }
    }

    pub fn record(&self) -> Record {
        let outcome = json!({ "outcome": self.outcome().map(Outcome::name) });
        self.summary.record(&self.settings).and(outcome).interrupted_unless(self.is_whole)
    }
}

impl RunSummary {
    pub fn record(&self, settings: &Settings) -> Record {
        Record::new(settings, |setting| Work::Run.uses(setting, [settings]), json!(self))
            .with_caveats(Caveat::of_evolution(settings))
    }
}

/// Progress is told after so many iterations. Those of populations take thousands of times as long.
pub(super) fn stride(settings: &Settings) -> u64 {
    if settings.is_exact() { 8 } else { 4096 }
}

fn run_exactly(
    settings: &Settings,
    last: u64,
    keeps_history: bool,
    watcher: &dyn Watcher,
) -> (Evolution, Option<History>) {
    let (mut evolution, stride) = (Evolution::new(settings), stride(settings));
    let mut history = keeps_history.then(|| History::new(&evolution));
    while evolution.iteration() < last && evolution.is_moving() {
        if !watcher.may_iterate() {
            return (evolution, history);
        }
        evolution.step();
        if let Some(history) = &mut history {
            history.record(&evolution);
        }
        if evolution.iteration().is_multiple_of(stride) {
            watcher.hear(Progress::Share(evolution.iteration() as f64 / last as f64));
        }
    }
    // At rest, the remaining iterations change nothing.
    evolution.advance_to(last);
    (evolution, history)
}

fn run_to_outcome(settings: &Settings, every_iteration: bool, watcher: &dyn Watcher) -> Evolution {
    let (mut evolution, stride) =
        (Evolution::new(settings).every_iteration(every_iteration), stride(settings));
    _ = run_while(&mut evolution, watcher, |run| {
        if run.iteration().is_multiple_of(stride) {
            watcher.hear(share_done(settings, run));
        }
        true
    });
    evolution
}

fn run_with_history(
    settings: &Settings,
    every_iteration: bool,
    watcher: &dyn Watcher,
) -> (Evolution, Option<History>) {
    let (mut timeline, mut has_ended) = (Timeline::new(settings, every_iteration), false);
    while !has_ended && watcher.may_iterate() {
        let mut steps = 0..stride(settings);
        has_ended = timeline.seek(u64::MAX, &mut || steps.next().is_some() && watcher.may_iterate());
        watcher.hear(share_done(settings, timeline.head()));
    }
    (timeline.head().clone(), Some(timeline.history().clone()))
}

fn share_done(settings: &Settings, run: &Evolution) -> Progress {
    let (done, limit) = (run.iteration() as f64, settings.max_iter() as f64);
    let otherwise = if settings.is_unlimited() { 2.0 * done } else { limit };
    Progress::Share(done / run.iterations_needed().map_or(otherwise, |needed| needed.min(limit)).max(1.0))
}
