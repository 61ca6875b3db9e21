//! One evolution, from the channel to its outcome.

use std::{fmt, ops::Range};

use fearless_simd::Level;

mod leap;
mod window;

use self::leap::Leaping;
use super::{Signal, engine::Engine, front::Front, population, selection};
use crate::model::{Distribution, Settings, Sites};

/// A front begins where the residual has fallen to this share of that ahead of it.
const LEADING_EDGE: f64 = 0.98;

/// How an evolution ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Every position has met the decoder's goal.
    Decoded,
    /// Nothing moves any more, and some position has not met the goal. A sliding window that fails ends so, and
    /// so does exact evolution in noise once its residual no longer falls.
    Stuck,
    /// The chain was still moving when the iterations ran out.
    IterationLimit,
}

impl Outcome {
    /// The name used in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Decoded => "decoded",
            Self::Stuck => "stuck",
            Self::IterationLimit => "iteration-limit",
        }
    }
}

/// Type distribution evolution on the fast engine. A clone goes on exactly as the original would.
#[derive(Clone)]
pub struct Evolution {
    engine: Box<dyn Engine>,
    sites: Sites,
    target: f64,
    max_iter: u64,
    iteration: u64,
    moving: bool,
    fronts: Vec<Front>,
    /// How many of the fronts, from the first on, have arrived.
    arrived: usize,
    leaping: Leaping,
}

impl Evolution {
    /// Starts at iteration 0, where every position knows only what the channel gave it.
    pub fn new(settings: &Settings) -> Self {
        Self::on(Level::new(), settings)
    }

    /// As [`new`](Self::new), on a chosen instruction set.
    pub(crate) fn on(level: Level, settings: &Settings) -> Self {
        Self::with_engine(selection::build(settings, level), settings)
    }

    /// The start of a run whose copies share all their work, if the `settings` need one to be scrubbed.
    pub(super) fn recorded(settings: &Settings) -> Option<Self> {
        let engine = population::recorded(settings, selection::exact_noise(settings)?, Level::new());
        Some(Self::with_engine(engine, settings))
    }

    /// As [`on`](Self::on), with every position computed: the plain version of a folded chain.
    #[cfg(test)]
    pub(crate) fn unfolded(level: Level, settings: &Settings) -> Self {
        Self::with_engine(selection::unfolded(settings, level), settings)
    }

    fn with_engine(engine: Box<dyn Engine>, settings: &Settings) -> Self {
        Self {
            fronts: engine.paths().into_iter().map(Front::new).collect(),
            engine,
            sites: settings.coupled().sites(),
            target: settings.target(),
            max_iter: settings.max_iter(),
            iteration: 0,
            moving: true,
            arrived: 0,
            leaping: Leaping::default(),
        }
    }

    /// Runs one more iteration, even past the outcome.
    pub fn step(&mut self) {
        self.iterate();
        self.follow_fronts();
    }

    fn iterate(&mut self) {
        self.iteration += 1;
        self.moving = self.moving && self.engine.step();
    }

    fn follow_fronts(&mut self) {
        // A chain has up to two fronts to time. Columns, which come as many, can wait their turn.
        let mut next = self.arrived;
        while next < self.fronts.len().min(self.arrived + 2) {
            let front = &mut self.fronts[next];
            front.follow(self.iteration, self.target, &*self.engine);
            if next == self.arrived && front.site().is_none() {
                self.arrived += 1;
            }
            next += 1;
        }
    }

    /// Runs on to `iteration`, whatever the outcome.
    pub fn advance_to(&mut self, iteration: u64) {
        while self.iteration < iteration && self.moving {
            self.step();
        }
        self.iteration = self.iteration.max(iteration);
    }

    /// Runs until there is an outcome, and jumps over the iterations in which steady waves only travel, or a
    /// sliding window only repeats itself.
    ///
    /// The outcome is the one that [`step`](Self::step) would reach. So is the number of iterations, to
    /// within 1, or 1e-5 of it above 100,000.
    pub fn finish(&mut self) -> Outcome {
        loop {
            match self.outcome() {
                Some(outcome) => return outcome,
                None => self.leap(),
            }
        }
    }

    /// The outcome, once there is one.
    pub fn outcome(&self) -> Option<Outcome> {
        if let Some(sliding) = self.engine.sliding() {
            let ending = if sliding.misses().is_some() { Outcome::Stuck } else { Outcome::Decoded };
            sliding.is_finished().then_some(ending)
        } else if self.arrived == self.fronts.len() {
            Some(Outcome::Decoded)
        } else if !self.moving {
            Some(Outcome::Stuck)
        } else {
            (self.iteration >= self.max_iter).then_some(Outcome::IterationLimit)
        }
    }

    /// The number of iterations run.
    pub fn iteration(&self) -> u64 {
        self.iteration
    }

    /// The largest 1 − P_dec anywhere.
    pub fn residual(&self) -> f64 {
        self.worst_residual(0..self.sites.count)
    }

    /// The speed of the decoded front in positions per iteration, if it has been steady.
    pub fn wave_speed(&self) -> Option<f64> {
        let stuck = self.outcome() == Some(Outcome::Stuck);
        self.fronts.iter().filter_map(Front::speed).reduce(f64::max).filter(|_| !stuck)
    }

    /// The decoder's output at each position from −L to L, or at each column of a single protograph.
    ///
    /// In noise, these are the types with the same informations.
    pub fn profile(&self) -> Vec<Distribution> {
        (0..self.sites.count).map(|site| self.distribution(site, Signal::Output)).collect()
    }
}

impl fmt::Debug for Evolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evolution")
            .field("iteration", &self.iteration)
            .field("outcome", &self.outcome())
            .finish_non_exhaustive()
    }
}

/// For the explorer, the search and the figures.
impl Evolution {
    pub(crate) fn sites(&self) -> Sites {
        self.sites
    }

    /// Whether further iterations can change anything.
    pub(crate) fn is_moving(&self) -> bool {
        self.moving
    }

    pub(crate) fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.engine.distribution(site, signal)
    }

    /// The least decoded of some `sites`, of which there must be at least one.
    pub(crate) fn worst_site(&self, sites: Range<usize>) -> usize {
        self.engine.worst_site(sites)
    }

    pub(crate) fn worst_residual(&self, sites: Range<usize>) -> f64 {
        self.engine.residual(self.worst_site(sites))
    }

    pub(crate) fn mean_residual(&self) -> f64 {
        self.engine.total_residual(self.sites) / self.sites.count as f64
    }

    /// The first undecoded site from the left; the centre once that half is decoded. Or the middle of the window.
    pub(crate) fn front_site(&self) -> usize {
        if let Some(window) = self.window() {
            return window.start.midpoint(window.end);
        }
        self.first_site_at(self.target, self.fronts[0].site().unwrap_or(self.sites.count / 2))
    }

    /// The first site before `end` whose residual reaches `level`, where residuals rise from the left.
    fn first_site_at(&self, level: f64, mut end: usize) -> usize {
        let mut start = 0;
        while start < end {
            let middle = start.midpoint(end);
            if self.engine.residual(middle) < level { start = middle + 1 } else { end = middle }
        }
        start
    }

    /// The share of sites that have met the goal, from a sample if there are thousands.
    pub(crate) fn decoded_share(&self) -> f64 {
        let sample = (0..self.sites.count).step_by(self.sites.count.div_ceil(1000));
        let decoded = sample.clone().filter(|&site| self.engine.residual(site) < self.target).count();
        decoded as f64 / sample.len() as f64
    }

    /// The iterations that decoding took, with their fraction, or that a steady wave would take.
    pub(crate) fn iterations_needed(&self) -> Option<f64> {
        if self.window().is_some() {
            return Some(self.max_iter as f64);
        }
        // The fronts finish as soon as their leading edges meet, well before their trailing edges would.
        let centre = self.sites.count / 2;
        let leading_edge = self.first_site_at(LEADING_EDGE * self.engine.residual(centre), centre);
        let thickness = leading_edge.saturating_sub(self.front_site());
        let projected =
            |front: &Front| Some(front.projected_arrival(thickness)?.max(self.iteration as f64 + 1.0));
        let mut arrivals = self.fronts.iter().map(|front| front.arrival().or_else(|| projected(front)));
        arrivals.try_fold(0.0, |latest: f64, arrival| Some(latest.max(arrival?)))
    }

    /// The most memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        self.engine.bytes() + self.fronts.iter().map(Front::bytes).sum::<usize>()
    }
}
