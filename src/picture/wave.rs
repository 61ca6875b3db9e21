//! One moment of the runs: each along the chain, and the history of the first.

use std::ops::Range;

use super::{
    Axis, Lane, Past, Progress, Rows, Run, Source, Spacing,
    lane::Columns,
    naming::{approximation, differing, names, shared_title},
};
use crate::{
    evolution::Signal,
    finite::WatchedFrame,
    model::{Gauge, Setting, Settings, Sites, Work},
    view::{Scale, View},
};

/// The fewest sites that zooming leaves in view.
const FEWEST_IN_VIEW: usize = 8;

/// What there is room for, and what the user is looking at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Viewport {
    pub columns: usize,
    pub zoom: u32,
    /// The site in the middle; `None` follows the front.
    pub centre: Option<usize>,
    pub cursor: Option<usize>,
    pub signal: Signal,
    pub scale: Scale,
}

impl Viewport {
    pub fn new(view: &View, sites: Sites, columns: usize) -> Self {
        Self {
            columns,
            zoom: view.zoom,
            centre: (!view.follow).then(|| sites.nearest(view.centre)),
            cursor: view.cursor.map(|label| sites.nearest(label)),
            signal: view.signal,
            scale: view.scale,
        }
    }
}

/// The sites in view at `zoom` around `centre`, of `count` in all.
pub fn sites_in_view(count: usize, zoom: u32, centre: usize) -> Range<usize> {
    let width = (count >> zoom).max(FEWEST_IN_VIEW).min(count);
    let start = centre.saturating_sub(width / 2).min(count - width);
    start..start + width
}

/// What a picture is made from.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub current: Run<'a>,
    pub pinned: Option<Run<'a>>,
    /// A real code's frame, and its number.
    pub code: Option<(&'a WatchedFrame, u64)>,
    /// A run that has ended stays at an earlier one.
    pub iteration: u64,
    /// The iteration at which an axis of time ends.
    pub span: u64,
}

#[derive(Clone, Debug)]
pub struct Wave {
    /// What the lanes share.
    pub title: String,
    /// That some lane is an approximation.
    pub caveat: Option<String>,
    pub iteration: u64,
    pub span: u64,
    pub target: f64,
    pub viewport: Viewport,
    pub sites: Sites,
    pub in_view: Range<usize>,
    pub front: usize,
    /// The current run comes first.
    pub lanes: Vec<Lane>,
    pub past: Past,
}

impl Wave {
    pub fn new(moment: Moment, viewport: Viewport, rows: Rows) -> Self {
        let Moment { current, pinned, code, iteration, span } = moment;
        let (sites, front) = (current.now.sites(), current.now.front_site());
        // Following in jumps of a quarter of the view spares the link a picture that scrolls.
        let jump = (sites_in_view(sites.count, viewport.zoom, 0).len() / 4).max(1);
        let just_ahead_of_front = (front + 1).next_multiple_of(jump);
        let in_view =
            sites_in_view(sites.count, viewport.zoom, viewport.centre.unwrap_or(just_ahead_of_front));
        let Viewport { columns: count, cursor, signal, scale, .. } = viewport;
        let columns = Columns { count, sites: sites.count, in_view: in_view.clone(), cursor, signal };

        let runs: Vec<_> = [current].into_iter().chain(pinned).collect();
        let settings: Vec<_> = runs.iter().map(|run| run.settings).collect();
        let mut lanes = Vec::new();
        for ((&run, source), own) in
            runs.iter().zip([Source::Current, Source::Pinned]).zip(differences(&settings))
        {
            let name =
                if own.is_empty() { source.word().into() } else { format!("{}, {own}", source.word()) };
            lanes.push(columns.run_lane(run, source, name));
        }
        if let Some((frame, number)) = code {
            let name = format!("{}, M {}, frame {number}", Source::Code.word(), current.settings.variables());
            lanes.push(columns.code_lane(frame, current.settings, iteration, name));
        }

        let level =
            shared_epsilon(&settings).map(|epsilon| format!(", {}", settings[0].gauge().equation(epsilon)));
        Self {
            title: shared_title(&settings) + &level.unwrap_or_default(),
            caveat: approximation(&settings),
            iteration,
            span,
            target: current.settings.target(),
            viewport,
            sites,
            in_view,
            front,
            lanes,
            past: Past::new(current, &columns, rows, scale),
        }
    }

    pub fn progress(&self) -> Progress {
        self.lanes[0].progress
    }

    /// Without coupling there is nothing to see along the chain.
    pub fn is_single_site(&self) -> bool {
        self.sites.count == 1
    }

    /// The sites in view, each a unit wide.
    pub fn axis(&self) -> Axis {
        let [first, end] = [self.in_view.start, self.in_view.end].map(|site| self.sites.label(site) as f64);
        let noun = self.sites.noun();
        Axis::new(noun, &noun[..3]).spaced(Spacing::Whole).between(first - 0.5, end - 0.5)
    }
}

pub fn signal_name(signal: Signal) -> &'static str {
    match signal {
        Signal::Output => "decoder output",
        Signal::ToCheck => "bit to check",
        Signal::ToVariable => "check to bit",
    }
}

fn shared_level(runs: &[&Settings]) -> Setting {
    Gauge::shared(runs.iter().map(|run| run.gauge())).setting()
}

/// At one e, two rates have two values of Eb/N0.
fn shared_epsilon(runs: &[&Settings]) -> Option<f64> {
    let level = |run: &Settings| (run.epsilon(), run.rounded_value(shared_level(runs)));
    runs.iter().all(|run| level(run) == level(runs[0])).then(|| runs[0].epsilon())
}

/// What each of the `runs` has that the other has not.
fn differences(runs: &[&Settings]) -> Vec<String> {
    let mut settings = differing(runs, Work::Run);
    if shared_epsilon(runs).is_none() {
        settings.insert(0, shared_level(runs));
    }
    names(runs, &settings)
}
