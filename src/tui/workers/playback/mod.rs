//! Moves the runs through time at the user's pace, all to the same iteration.

mod pacing;

use std::{
    cmp::Ordering,
    time::{Duration, Instant},
};

use super::Snapshot;
use crate::{
    evolution::Timeline,
    finite::{Code, WatchedFrame},
    model::{Settings, Work},
    picture::{Moment, Reading, Viewport, Wave},
    report::sample_to_watch,
    view::Pace,
};

const FRAMES_PER_SECOND: u64 = 60;
const FRAME: Duration = Duration::from_micros(1_000_000 / FRAMES_PER_SECOND);
/// Computing ahead tells how long the run is, which sets the pace and the history's axis.
const SCOUTING: Duration = Duration::from_millis(1200);
const SCOUTING_SLICE: Duration = Duration::from_millis(4);
/// A seek that takes longer than this shows its progress.
const SLOW_SEEK: Duration = Duration::from_millis(150);
/// Where values are read or exported, every iteration is run up to this one. That takes a few seconds.
pub const EXACT_UP_TO: u64 = 1_000_000;

/// A request to be at an iteration. A new `serial` makes it a new request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seek {
    pub serial: u64,
    pub iteration: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub settings: Settings,
    pub pinned: Option<Settings>,
    pub code_frame: Option<u64>,
    pub viewport: Viewport,
    /// The lines of the screen that the history has. Each holds two of its rows.
    pub history_lines: u16,
    pub pace: Pace,
    pub paused: bool,
    pub seek: Seek,
    pub every_iteration: bool,
}

pub struct Playback {
    job: Job,
    /// The current run, and then the pinned one.
    runs: Vec<Timeline>,
    /// The current run without jumps. It catches up while the cursor rests on values that came from one.
    exact: Option<Timeline>,
    code: Option<Result<Code, String>>,
    frame: Option<Result<WatchedFrame, String>>,
    playhead: u64,
    /// Since when the runs have been on their way to a seek.
    seeking: Option<Instant>,
    /// When the playhead was last due to move.
    clock: Instant,
    scouted: Duration,
    unpublished: bool,
}

impl Playback {
    /// Starts on `job`, keeping whatever still holds of the `old` playback.
    pub fn new(job: Job, old: Option<Self>) -> Self {
        let now = Instant::now();
        let mut new = Self {
            runs: Vec::new(),
            exact: None,
            code: None,
            frame: None,
            playhead: job.seek.iteration,
            seeking: Some(now),
            clock: now,
            scouted: Duration::ZERO,
            unpublished: true,
            job,
        };
        let mut spare = Vec::new();
        if let Some(old) = old {
            let (before, job) = (old.job, &new.job);
            if before.seek == job.seek {
                (new.playhead, new.clock) = (old.playhead, if before.paused { now } else { old.clock });
            }
            if (&before.settings, &before.pinned) == (&job.settings, &job.pinned) {
                new.scouted = old.scouted;
            }
            new.exact = old.exact.filter(|exact| *exact.settings() == job.settings);
            new.code = old.code.filter(|_| before.settings.agrees_on(Work::SampledCode, &job.settings));
            new.frame = old
                .frame
                .filter(|_| (&before.settings, before.code_frame) == (&job.settings, job.code_frame));
            spare = old.runs;
        }
        let wanted: Vec<_> = [&new.job.settings].into_iter().chain(&new.job.pinned).collect();
        let mut take = |settings: &Settings| {
            spare.iter().position(|run| run.settings() == settings).map(|index| spare.remove(index))
        };
        let kept: Vec<_> = wanted.iter().map(|settings| take(settings)).collect();
        // The runs that are left give up their memory before new ones take any.
        drop(spare);
        let start = |settings| Timeline::new(settings, new.job.every_iteration);
        new.runs = kept
            .into_iter()
            .zip(wanted)
            .map(|(run, settings)| run.unwrap_or_else(|| start(settings)))
            .collect();
        new
    }

    /// The iteration that the runs have reached.
    fn iteration(&self) -> u64 {
        if self.seeking.is_some() { self.runs[0].current().iteration() } else { self.playhead }
    }

    fn is_playing(&self) -> bool {
        !self.job.paused && self.seeking.is_none() && self.end().is_none_or(|end| self.playhead < end)
    }

    fn is_scouting(&self) -> bool {
        match self.end() {
            None => self.scouted < SCOUTING,
            // What is left is a short jump for each row of the history.
            Some(_) => !self.runs.iter().all(Timeline::is_scouted),
        }
    }

    fn is_catching_up(&self) -> bool {
        let shown = self.runs[0].current();
        let is_read = self.job.viewport.cursor.is_some() && self.seeking.is_none() && !self.is_playing();
        let has_arrived = |exact: &Timeline| match exact.current().iteration().cmp(&shown.iteration()) {
            Ordering::Equal => true,
            // After a jump, a run may end an iteration late.
            Ordering::Less => exact.current().outcome().is_some(),
            Ordering::Greater => false,
        };
        is_read
            && shown.jumped() > 0
            && shown.iteration() <= EXACT_UP_TO
            && !self.exact.as_ref().is_some_and(has_arrived)
    }

    fn next_move(&self) -> Instant {
        match self.rate() {
            Some(rate) => self.clock + Duration::from_secs(1) / rate.min(FRAMES_PER_SECOND) as u32,
            None => self.clock,
        }
    }

    /// When there is next something to do; `None` if only a new job can bring that.
    pub fn next_tick(&self) -> Option<Instant> {
        let busy = self.seeking.is_some() || self.is_scouting() || self.is_catching_up();
        if busy { Some(Instant::now()) } else { self.is_playing().then(|| self.next_move()) }
    }

    /// Works for about a frame, or until `interrupted`. Returns a picture if there is a new one.
    pub fn tick(&mut self, interrupted: &dyn Fn() -> bool) -> Option<Snapshot> {
        if self.is_scouting() {
            let started = Instant::now();
            for run in &mut self.runs {
                run.scout(&mut until(Instant::now() + SCOUTING_SLICE, interrupted));
            }
            self.advance_frame(u64::MAX, &mut until(Instant::now() + SCOUTING_SLICE, interrupted));
            self.scouted += started.elapsed();
            self.unpublished |= !self.is_scouting();
        }
        if self.frame.is_none() && !interrupted() {
            self.frame = self.job.code_frame.map(|frame| self.decode_frame(frame));
        }
        if let Some(since) = self.seeking {
            let mut go_on = until(Instant::now() + FRAME, interrupted);
            let are_there = self.runs.iter_mut().all(|run| run.seek(self.playhead, &mut go_on));
            if are_there && self.advance_frame(self.playhead, &mut go_on) {
                self.arrive(self.playhead);
                if since.elapsed() > FRAME {
                    self.clock = Instant::now();
                }
            } else {
                return (since.elapsed() > SLOW_SEEK).then(|| self.snapshot());
            }
        } else if self.is_playing() && Instant::now() >= self.next_move() {
            self.play(interrupted);
        } else if self.is_catching_up() {
            let exact = self.exact.get_or_insert_with(|| Timeline::new(&self.job.settings, true));
            let iteration = self.runs[0].current().iteration();
            self.unpublished |= exact.seek(iteration, &mut until(Instant::now() + FRAME, interrupted));
        }
        (!interrupted() && std::mem::take(&mut self.unpublished)).then(|| self.snapshot())
    }

    fn snapshot(&self) -> Snapshot {
        let frame = self.frame.as_ref().map(Result::as_ref);
        let moment = Moment {
            current: (&self.runs[0]).into(),
            pinned: self.runs.get(1).map(Into::into),
            code: frame.and_then(Result::ok).zip(self.job.code_frame),
            iteration: self.iteration(),
            span: self.span(),
        };
        let mut wave = Wave::new(moment, self.job.viewport, self.history_rows());
        let Viewport { cursor, signal, .. } = self.job.viewport;
        let exact = self.exact.as_ref().map(Timeline::current);
        if let Some((exact, site)) =
            exact.filter(|exact| exact.iteration() == wave.progress().iteration).zip(cursor)
        {
            wave.lanes[0].at_cursor = Some(Reading::of(exact, site, signal));
        }
        let has_latency = self.job.code_frame.is_some() && self.job.settings.window().is_some();
        let code = self.code.iter().flatten().next().filter(|_| has_latency);
        Snapshot {
            serial: self.job.seek.serial,
            seeking: self.seeking.is_some(),
            end: self.end(),
            rate: self.rate(),
            wave,
            code_latency: code.and_then(|code| self.job.settings.latency_symbols(code.transmitted())),
            code_fault: frame.and_then(Result::err).cloned(),
        }
    }

    fn arrive(&mut self, iteration: u64) {
        (self.playhead, self.seeking, self.unpublished) =
            (iteration.min(self.end().unwrap_or(u64::MAX)), None, true);
    }

    fn play(&mut self, interrupted: &dyn Fn() -> bool) {
        let now = Instant::now();
        let (steps, due) = match self.rate() {
            None => (u64::MAX, now),
            // Up to the frame rate, every iteration gets a frame.
            Some(..=FRAMES_PER_SECOND) => (1, self.next_move()),
            Some(rate) => {
                let steps = ((now - self.clock).as_secs_f64() * rate as f64).max(1.0) as u64;
                (steps, self.clock + Duration::from_secs_f64(steps as f64 / rate as f64))
            }
        };
        // Time lost to a slow chain or a stopped process is not made up for.
        self.clock = if now.saturating_duration_since(due) > FRAME { now } else { due };
        // The first run to use up the frame's time decides how far all of them go.
        let mut target = self.playhead.saturating_add(steps);
        if let Some(Ok(frame)) = &mut self.frame
            && !frame.advance_to(target, &mut until(now + FRAME, interrupted))
        {
            target = frame.iterations().max(self.playhead);
        }
        for run in &mut self.runs {
            if !run.seek(target, &mut until(now + FRAME, interrupted)) {
                target = run.current().iteration().max(self.playhead);
                break;
            }
        }
        if self.runs.iter_mut().all(|run| run.seek(target, &mut || !interrupted())) {
            self.arrive(target);
        }
    }

    fn advance_frame(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        self.frame.iter_mut().flatten().all(|frame| frame.advance_to(iteration, go_on))
    }

    fn decode_frame(&mut self, frame: u64) -> Result<WatchedFrame, String> {
        let settings = &self.job.settings;
        let code =
            self.code.get_or_insert_with(|| sample_to_watch(settings).map_err(|error| error.to_string()));
        WatchedFrame::new(code.as_ref().map_err(Clone::clone)?, settings, frame)
            .map_err(|error| error.to_string())
    }
}

/// Allows one iteration, and more until the `deadline`.
fn until(deadline: Instant, interrupted: &dyn Fn() -> bool) -> impl FnMut() -> bool {
    let mut first = true;
    move || !interrupted() && (std::mem::take(&mut first) || Instant::now() < deadline)
}
