//! One run or one real code at one iteration, reduced to the columns of a picture.

use std::ops::Range;

use crate::{
    evolution::{Evolution, History, Outcome, Signal, Timeline, share},
    finite::WatchedFrame,
    model::{Distribution, Settings},
};

/// A real code's course is sampled at no more iterations than this.
const CODE_SAMPLES: u64 = 256;

/// An evolution at the iteration that is shown.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub settings: &'a Settings,
    pub now: &'a Evolution,
    /// As far as it has been computed. After a jump, the `history` may end earlier.
    pub furthest: &'a Evolution,
    pub history: &'a History,
}

impl<'a> From<&'a Timeline> for Run<'a> {
    fn from(timeline: &'a Timeline) -> Self {
        let (settings, history) = (timeline.settings(), timeline.history());
        Self { settings, now: timeline.current(), furthest: timeline.head(), history }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Current,
    Pinned,
    Code,
}

impl Source {
    /// What the lane is called where there are several, and little room.
    pub fn word(self) -> &'static str {
        match self {
            Self::Current => "prediction",
            Self::Pinned => "pinned",
            Self::Code => "real code",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub outcome: Option<Outcome>,
    /// Whether the run is known to end stuck, with no more decoded than it has now.
    pub is_stalling: bool,
    /// The first position that has left a window undecoded, by the number that users know it by.
    pub first_miss: Option<i64>,
    /// A run stays at its last iteration while the others go on.
    pub iteration: u64,
    pub decoded_share: f64,
    pub wave_speed: Option<f64>,
    pub iterations_needed: Option<f64>,
}

impl Progress {
    pub fn in_words(self) -> String {
        let percent = (self.decoded_share * 100.0).floor();
        if let Some(position) = self.first_miss {
            return format!("first miss at {position}");
        }
        match self.outcome {
            Some(Outcome::Decoded) => format!("decoded in {}", self.iteration),
            Some(Outcome::Stuck) => format!("stuck at {percent}%"),
            Some(_) => format!("{percent}% at the limit"),
            None if self.is_stalling => format!("stalling at {percent}%"),
            None => format!("{percent}% decoded"),
        }
    }
}

/// The values at one site.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub types: Distribution,
    pub p_dec: f64,
    /// If not, they come from a jump, and are right to a fraction of an iteration.
    pub is_exact: bool,
}

impl Reading {
    pub fn of(evolution: &Evolution, site: usize, signal: Signal) -> Self {
        Self {
            types: evolution.distribution(site, signal),
            p_dec: 1.0 - evolution.worst_residual(site..site + 1),
            is_exact: evolution.jumped() == 0,
        }
    }
}

/// How a lane stood at one iteration.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub iteration: u64,
    /// The residual at the worst site, which a real code lacks, and that averaged along the chain.
    pub worst: Option<f64>,
    pub mean: f64,
    /// The types at the middle site.
    pub middle: Distribution,
}

#[derive(Clone, Debug)]
pub struct Lane {
    pub source: Source,
    pub name: String,
    pub progress: Progress,
    /// The least decoded site of each column.
    pub cells: Vec<Distribution>,
    /// The columns that a sliding window covers, if any of it is in view.
    pub window: Option<Range<usize>>,
    pub at_cursor: Option<Reading>,
    /// From the start to the present.
    pub course: Vec<Sample>,
}

/// What all lanes of a picture share.
pub(super) struct Columns {
    pub count: usize,
    /// The sites of the current run, and those of them in view.
    pub sites: usize,
    pub in_view: Range<usize>,
    pub cursor: Option<usize>,
    pub signal: Signal,
}

impl Columns {
    /// The sites under each column.
    pub fn covered(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.count).map(|column| share(&self.in_view, self.count, column))
    }

    /// The columns over the `sites` of a chain of `own` sites.
    fn over(&self, sites: Range<usize>, own: usize) -> Option<Range<usize>> {
        let sites = stretched(sites, own, self.sites);
        let start = self.covered().position(|covered| covered.end > sites.start)?;
        let end = self.covered().take_while(|covered| covered.start < sites.end).count();
        (start < end).then_some(start..end)
    }

    pub fn run_lane(&self, run: Run, source: Source, name: String) -> Lane {
        let (now, count) = (run.now, run.now.sites().count);
        let worst_site = |sites: Range<usize>| now.worst_site(stretched(sites, self.sites, count));
        let decoded_share = now.decoded_share();
        let ends_stuck = run.furthest.outcome() == Some(Outcome::Stuck) && now.window().is_none();
        Lane {
            source,
            name,
            progress: Progress {
                outcome: now.outcome(),
                is_stalling: ends_stuck && decoded_share == run.furthest.decoded_share(),
                first_miss: now.first_miss().map(|site| now.sites().label(site)),
                iteration: now.iteration(),
                decoded_share,
                wave_speed: now.wave_speed(),
                iterations_needed: now.iterations_needed(),
            },
            cells: self.covered().map(|sites| now.distribution(worst_site(sites), self.signal)).collect(),
            window: now.window().and_then(|sites| self.over(sites, count)),
            at_cursor: self.cursor.map(|site| Reading::of(now, worst_site(site..site + 1), self.signal)),
            course: self.course(run),
        }
    }

    fn course(&self, Run { now, history, .. }: Run) -> Vec<Sample> {
        let count = now.sites().count;
        let recorded = |iteration| Sample {
            iteration,
            worst: Some(history.worst(iteration, 0..count).residual.into()),
            mean: history.mean(iteration),
            middle: history.middle(iteration, self.signal),
        };
        let present = Sample {
            iteration: now.iteration(),
            worst: Some(now.residual()),
            mean: now.mean_residual(),
            middle: now.distribution(count / 2, self.signal),
        };
        let earlier = history.iterations().take_while(|&iteration| iteration < now.iteration());
        earlier.map(recorded).chain([present]).collect()
    }

    pub fn code_lane(&self, frame: &WatchedFrame, settings: &Settings, iteration: u64, name: String) -> Lane {
        let now = iteration.min(frame.iterations());
        let reading = |site: usize| {
            let (types, residual) = frame.at(site, now);
            Reading { types, p_dec: 1.0 - residual, is_exact: true }
        };
        let worst = |sites: Range<usize>| sites.map(reading).min_by(|a, b| a.p_dec.total_cmp(&b.p_dec));
        let is_decoded: Vec<_> = (0..self.sites).map(|site| reading(site).p_dec == 1.0).collect();
        let decoded = is_decoded.iter().filter(|&&is_decoded| is_decoded).count();
        let departed = &is_decoded[..settings.window().map_or(0, |window| window.left_after(now))];
        let first_miss = departed.iter().position(|is_decoded| !is_decoded);
        let ending = if frame.residual(now) == 0.0 { Outcome::Decoded } else { Outcome::Stuck };

        // The samples stay at their iterations, so that the curve only grows.
        let stride = frame.iterations().div_ceil(CODE_SAMPLES).max(1) as usize;
        let sample = |iteration| Sample {
            iteration,
            worst: None,
            mean: frame.residual(iteration),
            middle: frame.at(self.sites / 2, iteration).0,
        };
        Lane {
            source: Source::Code,
            name,
            progress: Progress {
                outcome: (Some(now) == frame.end()).then_some(ending),
                first_miss: first_miss.map(|site| settings.coupled().sites().label(site)),
                iteration: now,
                decoded_share: decoded as f64 / self.sites as f64,
                ..Progress::default()
            },
            cells: self.covered().filter_map(worst).map(|reading| reading.types).collect(),
            window: settings
                .window()
                .and_then(|window| self.over(window.covered(window.placement_at(now)), self.sites)),
            at_cursor: self.cursor.map(reading),
            course: (0..now).step_by(stride).chain([now]).map(sample).collect(),
        }
    }
}

/// The part of a chain of `own` sites that lies where `sites` do in one of `all`.
pub fn stretched(sites: Range<usize>, all: usize, own: usize) -> Range<usize> {
    sites.start * own / all..(sites.end * own).div_ceil(all)
}
