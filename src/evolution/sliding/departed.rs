//! What is final about the sites that have left the window.

use std::ops::Range;

use crate::{
    evolution::{Signal, engine::Engine},
    model::Distribution,
};

/// All that can be read at one site.
#[derive(Clone, Copy, Debug)]
pub struct Readings {
    /// For each of [`Signal::ALL`].
    pub signals: [Distribution; 3],
    pub residual: f64,
}

impl Readings {
    pub fn at(engine: &dyn Engine, site: usize) -> Self {
        Self {
            signals: Signal::ALL.map(|signal| engine.distribution(site, signal)),
            residual: engine.residual(site),
        }
    }

    fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        let numbers = |of: &Self| of.signals.into_iter().flat_map(|types| types.0).chain([of.residual]);
        numbers(self).zip(numbers(other)).all(|(a, b)| (a - b).abs() <= tolerance)
    }
}

/// Runs of sites that left alike. They follow one another without gaps, from site 0.
#[derive(Clone, Default)]
pub struct Departed(Vec<(Range<usize>, Readings)>);

impl Departed {
    pub fn count(&self) -> usize {
        self.0.last().map_or(0, |(sites, _)| sites.end)
    }

    /// Adds the next site. One within `tolerance` of the last run joins it.
    pub fn push(&mut self, readings: Readings, tolerance: f64) {
        let site = self.count();
        match self.0.last_mut() {
            Some((sites, last)) if readings.is_like(last, tolerance) => sites.end += 1,
            _ => self.0.push((site..site + 1, readings)),
        }
    }

    pub fn repeat_last(&mut self, times: usize) {
        if let Some((sites, _)) = self.0.last_mut() {
            sites.end += times;
        }
    }

    pub fn get(&self, site: usize) -> Option<&Readings> {
        self.0.get(self.index_of(site)).map(|(_, readings)| readings)
    }

    /// The residual of each run that holds any of `sites`, with the part of them that it holds.
    pub fn residuals(&self, sites: Range<usize>) -> impl Iterator<Item = (Range<usize>, f64)> {
        let runs =
            self.0[self.index_of(sites.start)..].iter().take_while(move |(run, _)| run.start < sites.end);
        runs.map(move |(run, readings)| {
            (run.start.max(sites.start)..run.end.min(sites.end), readings.residual)
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn index_of(&self, site: usize) -> usize {
        self.0.partition_point(|(sites, _)| sites.end <= site)
    }
}
