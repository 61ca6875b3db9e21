//! The state of a whole chain, in a form that is easy to cut up.

use std::ops::Range;

use crate::evolution::position::Position;

/// Runs of sites that share a state. They follow one another without gaps, from site 0.
#[derive(Clone, Debug, Default)]
pub struct Outline(Vec<(Range<usize>, Position)>);

impl Outline {
    pub fn length(&self) -> usize {
        self.0.last().map_or(0, |(sites, _)| sites.end)
    }

    /// Goes on up to the site `end` with `state`, unless it is that long already.
    pub fn extend_to(&mut self, end: usize, state: Position) {
        if end > self.length() {
            self.0.push((self.length()..end, state));
        }
    }

    pub fn at(&self, site: usize) -> &Position {
        &self.0[self.index_of(site)].1
    }

    /// The runs that hold any of `sites`.
    pub fn runs(&self, sites: Range<usize>) -> impl Iterator<Item = &(Range<usize>, Position)> {
        self.0[self.index_of(sites.start)..].iter().take_while(move |(run, _)| run.start < sites.end)
    }

    /// Cuts the chain into stretches whose sites are all within `tolerance` of their first.
    pub fn uniform_stretches(&self, tolerance: f64) -> Vec<Range<usize>> {
        let mut stretches: Vec<(Range<usize>, &Position)> = Vec::new();
        for (sites, state) in &self.0 {
            match stretches.last_mut() {
                Some((stretch, first)) if state.is_like(first, tolerance) => stretch.end = sites.end,
                _ => stretches.push((sites.clone(), state)),
            }
        }
        stretches.into_iter().map(|(stretch, _)| stretch).collect()
    }

    /// The state in the middle of some `sites`.
    pub fn amid(&self, sites: &Range<usize>) -> &Position {
        self.at(sites.start.midpoint(sites.end))
    }

    fn index_of(&self, site: usize) -> usize {
        self.0.partition_point(|(sites, _)| sites.end <= site)
    }
}
