//! The engine of a chain under a sliding window.

use std::ops::Range;

use super::{
    Stage,
    departed::{Departed, Readings},
};
use crate::{
    evolution::{Signal, engine::Engine, position::Position},
    model::{Distribution, Sites, Window},
};

/// A placement repeats the one before it if no message starts further than this from where it did then.
const REPEATING: f64 = 1e-12;
/// Sites that leave this near in all their readings are kept as one, unless the target is too small for that.
const ALIKE: f64 = 1e-13;

/// The sites that left the window without meeting the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misses {
    pub first: usize,
    pub last: usize,
    pub count: usize,
}

#[derive(Clone)]
pub struct Sliding {
    window: Window,
    target: f64,
    /// The length of each margin: as far as a check reaches.
    reach: usize,
    stage: Box<dyn Stage>,
    /// A position as it enters the window, and a site before then.
    entering: Position,
    waiting: Readings,
    /// The first site of the window, and the iterations that it has run there.
    placement: usize,
    spent: u64,
    is_moving: bool,
    /// The margin behind the window and the window itself, when this placement began.
    start: Vec<Position>,
    is_repeating: bool,
    departed: Departed,
    last_residual: f64,
    misses: Option<Misses>,
}

impl Sliding {
    /// `stage` makes an engine of so many positions, at iteration 0.
    pub fn new(
        window: Window,
        reach: usize,
        target: f64,
        stage: impl FnOnce(usize) -> Box<dyn Stage>,
    ) -> Self {
        let mut stage = stage(window.length + 2 * reach);
        let mut waiting = Readings::at(&*stage, reach);
        waiting.signals[Signal::ToCheck as usize] = Distribution::NONE;
        stage.send(0..reach, Distribution::BOTH);
        let mut engine = Self {
            window,
            target,
            reach,
            entering: stage.read(reach),
            waiting,
            start: (0..reach + window.length).map(|position| stage.read(position)).collect(),
            stage,
            placement: 0,
            spent: 0,
            is_moving: true,
            is_repeating: false,
            departed: Departed::default(),
            last_residual: 0.0,
            misses: None,
        };
        engine.restore_margins();
        engine
    }

    /// The sites in the window.
    pub fn covered(&self) -> Range<usize> {
        self.window.covered(self.placement)
    }

    pub fn is_finished(&self) -> bool {
        self.departed.count() == self.window.chain
    }

    pub fn misses(&self) -> Option<Misses> {
        self.misses
    }

    /// Passes over the iterations of this placement that can change nothing, but for its last. Says how many.
    pub fn skip_rest(&mut self) -> u64 {
        let idle = if self.is_moving { 0 } else { (self.window.iterations - self.spent).saturating_sub(1) };
        self.spent += idle;
        idle
    }

    /// How many of the next placements would repeat the one just finished, before the chain's end is felt.
    pub fn repetitions_ahead(&self) -> usize {
        if !self.is_repeating || self.spent < self.window.iterations {
            return 0;
        }
        self.window.chain.saturating_sub(self.placement + self.window.length + self.reach)
    }

    /// Passes over as many of those as fit into `iterations`, and says how many iterations they had.
    pub fn repeat_within(&mut self, iterations: u64) -> u64 {
        let placements = (iterations / self.window.iterations).min(self.repetitions_ahead() as u64);
        if let Some(misses) = self.misses.as_mut().filter(|misses| misses.last == self.placement) {
            misses.last += placements as usize;
            misses.count += placements as usize;
        }
        self.placement += placements as usize;
        self.departed.repeat_last(placements as usize);
        placements * self.window.iterations
    }

    fn position_of(&self, site: usize) -> usize {
        site + self.reach - self.placement
    }

    fn restore_margins(&mut self) {
        let end_of_stage = self.window.length + 2 * self.reach;
        let end_of_window = self.position_of(self.covered().end);
        let end_of_chain = self.position_of(self.window.chain).min(end_of_stage);
        self.stage.write(&self.start[..self.reach]);
        self.stage.send(end_of_window..end_of_chain, Distribution::NONE);
        self.stage.send(end_of_chain..end_of_stage, Distribution::BOTH);
    }

    fn slide(&mut self) {
        let kept = 1..self.position_of(self.covered().end);
        let mut start: Vec<_> = kept.map(|position| self.stage.read(position)).collect();
        self.placement += 1;
        start.resize(self.position_of(self.covered().end), self.entering.clone());

        let is_as_before = |(now, before): (&Position, &Position)| now.is_like(before, REPEATING);
        self.is_repeating = start.iter().zip(&self.start).all(is_as_before);
        self.stage.write(&start);
        self.start = start;
        self.restore_margins();
        self.stage.wake();
        (self.spent, self.is_moving) = (0, true);
    }

    fn let_first_leave(&mut self) {
        let readings = Readings::at(&*self.stage, self.reach);
        if readings.residual >= self.target {
            let (first, count) =
                self.misses.map_or((self.placement, 0), |misses| (misses.first, misses.count));
            self.misses = Some(Misses { first, last: self.placement, count: count + 1 });
        }
        // A floor can grow along the chain, from far below what counts as a change.
        self.is_repeating &= readings.residual <= self.last_residual;
        self.last_residual = readings.residual;
        self.departed.push(readings, ALIKE.min(self.target * 1e-4));
    }

    /// What a site outside the window shows.
    fn outside(&self, site: usize) -> Option<&Readings> {
        if site >= self.covered().end { Some(&self.waiting) } else { self.departed.get(site) }
    }

    /// The residuals of `sites`, each with a run of them that have it.
    fn residuals(&self, sites: Range<usize>) -> impl Iterator<Item = (Range<usize>, f64)> {
        let end_of_window = self.covered().end;
        let inside = sites.start.max(self.departed.count())..sites.end.min(end_of_window);
        let waiting = Some(sites.start.max(end_of_window)..sites.end).filter(|sites| !sites.is_empty());
        let departed = self.departed.residuals(sites);
        departed
            .chain(inside.map(|site| (site..site + 1, self.residual(site))))
            .chain(waiting.map(|sites| (sites, self.waiting.residual)))
    }
}

impl Engine for Sliding {
    fn step(&mut self) -> bool {
        if self.is_finished() {
            return false;
        }
        if self.spent == self.window.iterations {
            self.slide();
        }
        if self.is_moving {
            self.is_moving = self.stage.step();
            self.restore_margins();
        }
        self.spent += 1;
        if self.spent == self.window.iterations {
            self.let_first_leave();
        }
        !self.is_finished()
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        match self.outside(site) {
            Some(readings) => readings.signals[signal as usize],
            None => self.stage.distribution(self.position_of(site), signal),
        }
    }

    fn residual(&self, site: usize) -> f64 {
        match self.outside(site) {
            Some(readings) => readings.residual,
            None => self.stage.residual(self.position_of(site)),
        }
    }

    fn worst_site(&self, sites: Range<usize>) -> usize {
        let first = sites.start;
        self.residuals(sites).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(first, |(run, _)| run.start)
    }

    fn total_residual(&self, sites: Sites) -> f64 {
        self.residuals(0..sites.count).map(|(run, residual)| run.len() as f64 * residual).sum()
    }

    /// The wave goes at the window's pace, so there is nothing to time.
    fn paths(&self) -> Vec<Vec<usize>> {
        Vec::new()
    }

    fn bytes(&self) -> usize {
        // The messages at the start of the placement take no more than the stage does.
        2 * self.stage.bytes() + size_of_val(&self.start[..]) + self.departed.bytes()
    }

    fn sliding(&self) -> Option<&Sliding> {
        Some(self)
    }

    fn sliding_mut(&mut self) -> Option<&mut Sliding> {
        Some(self)
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
