//! One moment of the runs, already reduced to the cells that the screen has.

use std::ops::Range;

use ndarray::Array2;

use crate::{
    evolution::{Outcome, Signal, Timeline, share},
    finite::Flooding,
    model::{Distribution, Sites},
};

/// The fewest sites that zooming leaves in view.
const MIN_WINDOW: usize = 8;

/// What the screen has room for, and what the user is looking at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Viewport {
    pub columns: usize,
    pub history_rows: usize,
    pub zoom: u32,
    /// The site in the middle; `None` follows the front.
    pub centre: Option<usize>,
    pub cursor: Option<usize>,
    pub signal: Signal,
}

/// The sites in view at `zoom` around `centre`, of `count` in all.
pub fn window(count: usize, zoom: u32, centre: usize) -> Range<usize> {
    let width = (count >> zoom).max(MIN_WINDOW).min(count);
    let start = centre.saturating_sub(width / 2).min(count - width);
    start..start + width
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Current,
    Pinned,
    Code,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub outcome: Option<Outcome>,
    /// A run stays at its last iteration while the others go on.
    pub iteration: u64,
    pub decoded_share: f64,
    pub wave_speed: Option<f64>,
    pub iterations_needed: Option<f64>,
}

/// One run, or the real code.
#[derive(Clone, Debug)]
pub struct Lane {
    pub source: Source,
    pub progress: Progress,
    /// The least decoded site of each column.
    pub cells: Vec<Distribution>,
    /// The five probabilities at the cursor, and P_dec there.
    pub at_cursor: Option<(Distribution, f64)>,
    /// The residual so far as (iteration, residual): at the worst site, and averaged along the chain.
    pub worst: Vec<(f64, f64)>,
    pub mean: Vec<(f64, f64)>,
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    /// That of the seek which it follows.
    pub serial: u64,
    /// Whether that seek is still under way.
    pub seeking: bool,
    pub iteration: u64,
    pub end: Option<u64>,
    /// The iteration at the bottom of the history.
    pub span: u64,
    /// Iterations a second; `None` is flat out.
    pub rate: Option<u64>,
    pub sites: Sites,
    pub window: Range<usize>,
    pub front: usize,
    /// The current run comes first.
    pub lanes: Vec<Lane>,
    /// Why the real code is missing.
    pub code_fault: Option<String>,
    /// The residual by iteration and column, down to the present.
    pub history: Array2<f64>,
}

/// Where the playback stands: all that a snapshot is made from.
pub(super) struct Moment<'a> {
    pub viewport: Viewport,
    /// The current run, and then the pinned one.
    pub runs: &'a [Timeline],
    pub flooding: Option<&'a Result<Flooding, String>>,
    pub serial: u64,
    pub seeking: bool,
    pub iteration: u64,
    pub end: Option<u64>,
    pub span: u64,
    pub rate: Option<u64>,
}

impl Snapshot {
    pub(super) fn of(moment: Moment) -> Self {
        let Moment { viewport, runs, flooding, serial, seeking, iteration, end, span, rate } = moment;
        let run = &runs[0];
        let (sites, front) = (run.current().sites(), run.current().front_site());
        // Following in jumps of a quarter of the view spares the link a picture that scrolls.
        let jump = (window(sites.count, viewport.zoom, 0).len() / 4).max(1);
        let just_ahead_of_front = (front + 1).next_multiple_of(jump);
        let window = window(sites.count, viewport.zoom, viewport.centre.unwrap_or(just_ahead_of_front));
        let frame = Frame { viewport, sites: sites.count, window: window.clone(), iteration, span };

        let runs = runs.iter().zip([Source::Current, Source::Pinned]);
        let mut lanes: Vec<_> = runs.map(|(run, source)| frame.run_lane(run, source)).collect();
        lanes.extend(flooding.into_iter().flatten().map(|flooding| frame.code_lane(flooding, run)));

        let at_row = |row: usize| span * row as u64 / viewport.history_rows as u64;
        let rows = (0..viewport.history_rows).take_while(|&row| at_row(row) <= iteration).count();
        let cell = |(row, column)| {
            f64::from(run.history().worst(at_row(row), share(&window, viewport.columns, column)).residual)
        };
        Self {
            serial,
            seeking,
            iteration,
            end,
            span,
            rate,
            sites,
            front,
            lanes,
            code_fault: flooding.and_then(|flooding| flooding.as_ref().err().cloned()),
            history: Array2::from_shape_fn((rows, viewport.columns), cell),
            window,
        }
    }

    pub fn progress(&self) -> Progress {
        self.lanes[0].progress
    }
}

/// What all lanes of a snapshot share.
struct Frame {
    viewport: Viewport,
    sites: usize,
    window: Range<usize>,
    iteration: u64,
    span: u64,
}

impl Frame {
    fn columns(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.viewport.columns).map(|column| share(&self.window, self.viewport.columns, column))
    }

    /// Samples `residual` at fixed iterations up to `last`, so that a curve only grows.
    fn curve(&self, samples: usize, last: u64, residual: impl Fn(u64) -> f64) -> Vec<(f64, f64)> {
        let iterations = (0..last).step_by((self.span as usize).div_ceil(samples.max(1)));
        iterations.chain([last]).map(|iteration| (iteration as f64, residual(iteration))).collect()
    }

    fn run_lane(&self, run: &Timeline, source: Source) -> Lane {
        let (evolution, history, signal) = (run.current(), run.history(), self.viewport.signal);
        let (count, now) = (evolution.sites().count, evolution.iteration());
        // A pinned chain of another length is stretched to fit.
        let own =
            |sites: Range<usize>| sites.start * count / self.sites..(sites.end * count).div_ceil(self.sites);
        let cursor = self.viewport.cursor.map(|site| evolution.worst_site(own(site..site + 1)));
        let worst = |at: u64| {
            if at == now { evolution.residual() } else { history.worst(at, 0..count).residual.into() }
        };
        Lane {
            source,
            progress: Progress {
                outcome: evolution.outcome(),
                iteration: now,
                decoded_share: evolution.decoded_share(),
                wave_speed: evolution.wave_speed(),
                iterations_needed: evolution.iterations_needed(),
            },
            cells: self
                .columns()
                .map(|sites| evolution.distribution(evolution.worst_site(own(sites)), signal))
                .collect(),
            at_cursor: cursor.map(|site| {
                (evolution.distribution(site, signal), 1.0 - evolution.worst_residual(site..site + 1))
            }),
            worst: self.curve(2 * self.viewport.columns, now, worst),
            mean: self.curve(2 * self.viewport.columns, now, |at| history.mean(at).min(worst(at))),
        }
    }

    fn code_lane(&self, flooding: &Flooding, run: &Timeline) -> Lane {
        let (decoder, size) = (run.settings().decoder(), flooding.bits() / self.sites);
        let now = self.iteration.min(flooding.iterations());
        let at = |site: usize| flooding.shares(site * size..(site + 1) * size, now);
        let worst = |sites: Range<usize>| {
            sites.map(at).max_by(|&a, &b| decoder.residual(a).total_cmp(&decoder.residual(b)))
        };
        let decoded = (0..self.sites).filter(|&site| decoder.residual(at(site)) == 0.0).count();
        let ending = if flooding.residual(now) == 0.0 { Outcome::Decoded } else { Outcome::Stuck };
        Lane {
            source: Source::Code,
            progress: Progress {
                outcome: (now == flooding.iterations()).then_some(ending),
                iteration: now,
                decoded_share: decoded as f64 / self.sites as f64,
                ..Progress::default()
            },
            cells: self.columns().filter_map(worst).collect(),
            at_cursor: self.viewport.cursor.map(at).map(|shares| (shares, 1.0 - decoder.residual(shares))),
            worst: Vec::new(),
            mean: self.curve(2 * self.viewport.columns, now, |at| flooding.residual(at)),
        }
    }
}
