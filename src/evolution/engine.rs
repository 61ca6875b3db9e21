//! What an evolution asks of an ensemble's engine.

use std::ops::Range;

use fearless_simd::Level;

use super::{Signal, folding::Folded, sliding::Sliding};
use crate::model::{Decoder, Distribution, Sites};

pub trait Engine: Send + Sync {
    /// Runs one iteration, and says whether anything moved. Once nothing has, nothing will.
    fn step(&mut self) -> bool;
    fn distribution(&self, site: usize, signal: Signal) -> Distribution;
    /// 1 − P_dec of the least decoded variables at `site`.
    fn residual(&self, site: usize) -> f64;
    /// The least decoded of some sites.
    fn worst_site(&self, sites: Range<usize>) -> usize {
        let first = sites.start;
        let residuals = sites.map(|site| (self.residual(site), site));
        residuals.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(first, |(_, site)| site)
    }
    /// The sum of the residuals of all `sites`.
    fn total_residual(&self, sites: Sites) -> f64 {
        (0..sites.count).map(|site| self.residual(site)).sum()
    }
    /// The sites at which each front is timed on its way in. Every site lies on or between those of some path.
    fn paths(&self) -> Vec<Vec<usize>>;
    fn bytes(&self) -> usize;
    /// The engine as a long chain, if it is one.
    fn folded(&mut self) -> Option<&mut Folded> {
        None
    }
    /// The engine as a sliding window, if it is one.
    fn sliding(&self) -> Option<&Sliding> {
        None
    }
    fn sliding_mut(&mut self) -> Option<&mut Sliding> {
        None
    }
    fn duplicate(&self) -> Box<dyn Engine>;
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// The path of a chain whose halves are mirror images.
pub(super) fn path_to_centre(positions: usize) -> Vec<Vec<usize>> {
    vec![marks((positions - 1) / 2, 64).collect()]
}

/// The paths of an ensemble that is not known to be symmetric.
pub(super) fn paths_from_both_ends(sites: Sites) -> Vec<Vec<usize>> {
    let (centre, last) = (sites.count / 2, sites.count - 1);
    if sites.are_positions {
        vec![marks(centre, 1024).collect(), marks(last - centre, 1024).map(|mark| last - mark).collect()]
    } else {
        // Columns are not a line that a front could travel along.
        (0..sites.count).map(|column| vec![column]).collect()
    }
}

/// 0, `last`, and evenly spaced numbers that cut the way between them into at most `parts`.
fn marks(last: usize, parts: usize) -> impl Iterator<Item = usize> {
    (0..last).step_by(last.div_ceil(parts).max(1)).chain([last])
}

/// The inputs that every engine takes.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub channel: Distribution,
    pub decoder: Decoder,
    /// A position whose messages have changed by less than this in all is at rest.
    pub stillness: f64,
    pub level: Level,
}
