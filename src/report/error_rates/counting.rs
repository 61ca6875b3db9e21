//! Counts the frames of each point in turn.

use std::{
    ops::Range,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

use super::{CodeFile, CodeSize, Counted, Counts, ErrorReport};
use crate::{
    analysis::{Progress, Watcher, threshold_of_long_codes},
    finite::{Code, Dimension, Simulation, Simulator, Tally},
    model::{CodeShape, Fitted, Result, Settings, Work},
    report::Resumable,
};

/// One thread [runs](Self::run) it, and any may ask for the [report](Self::report) so far.
pub struct Counting {
    points: Vec<Fitted>,
    pub simulation: Simulation,
    pub file: Option<CodeFile>,
    /// The code of all points, where that is known beforehand. Otherwise each is sampled in its turn.
    pub only_code: OnceLock<Code>,
    /// Whether the first point at which no frame fails is the last.
    ends_when_clear: bool,
    /// For each point that was begun.
    counts: Mutex<Vec<Counts>>,
    thresholds: Vec<OnceLock<f64>>,
}

impl Counting {
    /// For the code of a `file`, or else for one from each point's ensemble.
    pub fn new(points: &[Settings], simulation: Simulation, file: Option<(CodeFile, Code)>) -> Result<Self> {
        let (file, code) = file.unzip();
        let sampled =
            |point| Simulator::check_memory(point).and_then(|()| CodeShape::of_ensemble(point).fit(point));
        Ok(Self {
            thresholds: vec![OnceLock::new(); points.len()],
            points: match &code {
                Some(code) => code.fit(points)?,
                None => points.iter().map(sampled).collect::<Result<_>>()?,
            },
            simulation,
            file,
            only_code: code.map_or_else(OnceLock::new, OnceLock::from),
            ends_when_clear: false,
            counts: Mutex::default(),
        })
    }

    /// For one curve of a `code` that was sampled, which ends at the first point without a failure.
    pub(super) fn until_clear(
        points: &[Settings],
        simulation: Simulation,
        code: Code,
        threshold: Option<f64>,
    ) -> Result<Self> {
        let counting = Self::new(points, simulation, None)?;
        if let Some((first, threshold)) = counting.thresholds.first().zip(threshold) {
            _ = first.set(threshold);
        }
        Ok(Self { only_code: code.into(), ends_when_clear: true, ..counting })
    }

    /// The points, in runs that share their code.
    pub fn by_code(&self) -> impl Iterator<Item = &[Fitted]> {
        self.points
            .chunk_by(|a, b| self.file.is_some() || a.settings.agrees_on(Work::SampledCode, &b.settings))
    }

    /// The code of points that all have the same.
    pub fn sample_only_code(&self, watcher: &dyn Watcher) -> Result<&Code> {
        if let Some(code) = self.only_code.get() {
            return Ok(code);
        }
        let code = sample(&self.points[0], watcher)?;
        Ok(self.only_code.get_or_init(|| code))
    }

    pub fn run(&self, watcher: &dyn Watcher) -> Result<()> {
        // The first code is about to be sampled anyway.
        for later in self.by_code().skip(1) {
            Simulator::check_sampled(&later[0].settings, &self.simulation)?;
        }
        let (mut next, mut end) = (self.counts().iter().take_while(|counts| self.is_done(counts)).count(), 0);
        for points in self.by_code() {
            end += points.len();
            if next < end && watcher.may_iterate() {
                self.count(next..end, watcher)?;
                next = end;
            }
        }
        Ok(())
    }

    /// The points of these `indices` share their code.
    fn count(&self, indices: Range<usize>, watcher: &dyn Watcher) -> Result<()> {
        let code = match self.only_code.get() {
            Some(code) => code,
            None => &sample(&self.points[indices.start], watcher)?,
        };
        watcher.hear(Progress::Step("finding the code's rank".into()));
        let simulator = Simulator::new(code, &self.simulation)?.watched_by(watcher);
        let Dimension { k, exact } = simulator.dimension();
        let size = CodeSize { n: code.n(), k, k_exact: exact, transmitted: code.transmitted() };
        for index in indices {
            let keep = |tally| self.keep(index, Counts { size, tally }, watcher);
            let before = self.counts().get(index).map_or(Tally::default(), |counts| counts.tally);
            let tally = simulator.run(&self.points[index].settings, before, keep);
            // A point that was refused at its first frame has nothing to show.
            keep(tally.inspect_err(|_| {
                _ = self.counts().pop_if(|last| last.tally.frames == 0 && !self.is_done(last))
            })?);
            if !watcher.may_iterate() || self.is_whole(&self.counts()) {
                break;
            }
        }
        Ok(())
    }

    fn keep(&self, index: usize, counts: Counts, watcher: &dyn Watcher) {
        let mut all = self.counts();
        all.truncate(index);
        all.push(counts);
        drop(all);
        let (Tally { frames, frame_errors, .. }, level) = (counts.tally, self.points[index].level());
        watcher.hear(Progress::Step(format!("{level}: {frame_errors} of {frames} failed")));
        let done = index as f64 + self.simulation.share_done(counts.tally);
        watcher.hear(Progress::Share(done / self.points.len() as f64));
    }

    /// Finds the threshold to draw beside each curve. For a code from a file, it is that of its degree distributions or
    /// its base matrix.
    pub fn find_thresholds(&self, watcher: &dyn Watcher) {
        for curve in self.report().curves() {
            watcher.hear(Progress::Step("finding the threshold".into()));
            let settings = &self.points[curve[0]].settings;
            let ensemble = match &self.file {
                // The file does not say how its positions are coupled.
                Some(_) if settings.window().is_some() => None,
                Some(file) => file.ensemble().and_then(|ensemble| ensemble.apply(settings).ok()),
                None => Some(settings.clone()),
            };
            // After an interruption too: most take a moment, and a command does not wait for the others.
            if let Some(Ok(Some(threshold))) =
                ensemble.map(|ensemble| threshold_of_long_codes(&ensemble, &()))
            {
                _ = self.thresholds[curve[0]].set(threshold);
            }
        }
    }

    pub fn report(&self) -> ErrorReport {
        let counts = self.counts().clone();
        let row = |(index, &counts): (usize, &Counts)| Counted {
            point: self.points[index].clone(),
            counts,
            is_done: self.is_done(&counts),
            threshold: self.thresholds[index].get().copied(),
        };
        let analysed = self.file.as_ref().filter(|_| self.thresholds.iter().any(|slot| slot.get().is_some()));
        ErrorReport {
            rows: counts.iter().enumerate().map(row).collect(),
            file: self.file.as_ref().map(|file| file.name.clone()),
            has_positions: self.file.is_some()
                && self.points.iter().any(|point| point.settings.window().is_some()),
            basis_of_thresholds: analysed.map(CodeFile::remark_on_threshold),
            real_bits: self.simulation.real_bits,
            optimal: self.simulation.optimal,
            is_whole: self.is_whole(&counts),
        }
    }

    fn counts(&self) -> MutexGuard<'_, Vec<Counts>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_done(&self, counts: &Counts) -> bool {
        self.simulation.share_done(counts.tally) == 1.0
    }

    fn is_whole(&self, counts: &[Counts]) -> bool {
        let Some(last) = counts.last() else { return self.points.is_empty() };
        let is_last =
            counts.len() == self.points.len() || (self.ends_when_clear && last.tally.frame_errors == 0);
        is_last && self.is_done(last)
    }
}

impl Resumable for Counting {
    type Piece = Counts;

    fn progress(&self) -> Vec<Counts> {
        self.counts().clone()
    }

    fn resume(&self, progress: Vec<Counts>) -> Option<()> {
        (progress.len() <= self.points.len()).then(|| *self.counts() = progress)
    }
}

fn sample(point: &Fitted, watcher: &dyn Watcher) -> Result<Code> {
    watcher.hear(Progress::Step("sampling the code".into()));
    Code::sample(&point.settings)
}
