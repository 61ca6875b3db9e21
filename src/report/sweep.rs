//! The same question at many points, on all cores. What is done outlasts a signal, or a fault elsewhere.

use std::sync::{
    OnceLock,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Record, Resumable, RunPlan, RunReport, RunSummary, run::stride, threshold::StoredThreshold,
    threshold_record,
};
use crate::{
    analysis::{Counter, Narrowing, Progress, Search, Threshold, Unfinished, Watched, Watcher},
    model::{Error, Gauge, Settings},
};

/// What is asked at each point.
pub enum Question {
    Run(RunPlan),
    Threshold(Search),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Answer {
    Run(RunSummary),
    Threshold(#[serde(with = "StoredThreshold")] Threshold),
}

/// One thread [runs](Self::run) it, and any may ask for the [report](Self::report) so far.
pub struct Sweep {
    pub points: Vec<Settings>,
    question: Question,
    answers: Vec<OnceLock<Result<Answer, Error>>>,
}

pub struct SweepReport<'a> {
    /// The points that are done, in their order.
    pub rows: Vec<Answered<'a>>,
    pub is_whole: bool,
}

#[derive(Clone, Copy)]
pub struct Answered<'a> {
    /// Its place among the sweep's points.
    pub index: usize,
    pub settings: &'a Settings,
    pub answer: &'a Answer,
}

impl Sweep {
    pub fn new(points: Vec<Settings>, question: Question) -> Self {
        Self { answers: points.iter().map(|_| OnceLock::new()).collect(), points, question }
    }

    /// Answers the points that are open, for as long as the `watcher` allows.
    pub fn run(&self, watcher: &dyn Watcher) {
        let mut open: Vec<_> = self.points.iter().zip(&self.answers).collect();
        open.retain(|(_, answer)| answer.get().is_none());
        let all: u64 = open.iter().map(|(settings, _)| self.question.usual_cost(settings)).sum();
        let done = AtomicU64::new(0);
        let advance = |more| {
            let done = done.fetch_add(more, Relaxed) + more;
            watcher.hear(Progress::Share(done as f64 / all as f64));
        };
        open.into_par_iter().with_max_len(1).for_each(|(settings, slot)| {
            let point = PointWatcher {
                counter: Counter::new(watcher, u64::MAX),
                gauge: settings.gauge(),
                stride: stride(settings),
                cost: self.question.usual_cost(settings),
                credited: 0.into(),
                advance: &advance,
            };
            match watcher.check().and_then(|()| self.question.answer(settings, &point)) {
                Ok(answer) => _ = slot.set(Ok(answer)),
                Err(Unfinished::Failed(error)) => _ = slot.set(Err(error)),
                Err(Unfinished::Stopped) => return,
            }
            point.credit(point.cost);
        });
    }

    pub fn report(&self) -> SweepReport<'_> {
        let row = |(index, settings): (usize, _)| {
            Some(Answered { index, settings, answer: self.answers[index].get()?.as_ref().ok()? })
        };
        let rows: Vec<_> = self.points.iter().enumerate().filter_map(row).collect();
        SweepReport { is_whole: rows.len() == self.points.len(), rows }
    }

    /// Why the first point that failed did so.
    pub fn fault(&self) -> Option<Error> {
        let mut answers = self.answers.iter().enumerate();
        let (index, error) =
            answers.find_map(|(index, answer)| Some((index, answer.get()?.as_ref().err()?)))?;
        Some(Error::Invalid(match self.points.len() {
            1 => error.to_string(),
            all => format!("point {} of {all}: {error}", index + 1),
        }))
    }
}

impl Resumable for Sweep {
    /// A point's index, and its answer.
    type Piece = (usize, Answer);

    fn progress(&self) -> Vec<Self::Piece> {
        self.report().rows.iter().map(|row| (row.index, *row.answer)).collect()
    }

    fn resume(&self, progress: Vec<Self::Piece>) -> Option<()> {
        progress.into_iter().try_for_each(|(index, answer)| self.answers.get(index)?.set(Ok(answer)).ok())
    }
}

impl Question {
    fn answer(&self, settings: &Settings, watcher: &dyn Watcher) -> Watched<Answer> {
        match self {
            Self::Threshold(search) => search.watched(settings, watcher).map(Answer::Threshold),
            Self::Run(plan) => {
                let report = RunReport::of(settings, *plan, watcher);
                // A run that was stopped has a report too.
                watcher.check().map(|()| Answer::Run(report.summary))
            }
        }
    }

    /// It only paces the progress. Runs count alike, and searches by their iterations.
    fn usual_cost(&self, settings: &Settings) -> u64 {
        match self {
            Self::Run(_) => 1,
            Self::Threshold(search) => search.usual_cost(settings),
        }
    }
}

impl Answer {
    pub fn record(&self, settings: &Settings) -> Record {
        match self {
            Self::Run(summary) => summary.record(settings),
            Self::Threshold(found) => threshold_record(settings, found),
        }
    }

    pub fn threshold(&self) -> Option<&Threshold> {
        if let Self::Threshold(found) = self { Some(found) } else { None }
    }
}

impl SweepReport<'_> {
    pub fn record(&self, row: usize) -> Record {
        let Answered { settings, answer, .. } = self.rows[row];
        answer.record(settings).partial_unless(self.is_whole)
    }
}

/// Turns the iterations of one point into progress of the sweep, up to the `cost` that was set aside for it.
struct PointWatcher<'a> {
    counter: Counter<'a>,
    gauge: Gauge,
    stride: u64,
    cost: u64,
    credited: AtomicU64,
    advance: &'a (dyn Fn(u64) + Sync),
}

impl PointWatcher<'_> {
    fn credit(&self, iterations: u64) {
        (self.advance)(iterations - self.credited.swap(iterations, Relaxed));
    }
}

impl Watcher for PointWatcher<'_> {
    fn may_iterate(&self) -> bool {
        let iterations = self.counter.iterations() + 1;
        if iterations.is_multiple_of(self.stride) && iterations + self.stride < self.cost {
            self.credit(iterations);
        }
        self.counter.may_iterate()
    }

    fn hear(&self, progress: Progress) {
        let Progress::Narrowed(Narrowing { estimate, .. }) = progress else { return };
        if let Some(estimate) = estimate {
            let (name, value) = (self.gauge.setting().name(), self.gauge.show(estimate, 6));
            self.counter.hear(Progress::Step(format!("near {name} = {value}")));
        }
        self.counter.hear(progress);
    }
}
