//! What is still unknown over position and iteration, in bounded memory.

use std::ops::Range;

use ndarray::{Array2, s};

use super::{Evolution, Signal};
use crate::model::Distribution;

const MAX_ROWS: usize = 256;
const MAX_COLUMNS: usize = 1024;

/// The `index`th of `parts` nearly equal shares of `range`. It is never empty, so shares may repeat.
pub fn share(range: &Range<usize>, parts: usize, index: usize) -> Range<usize> {
    if parts > range.len() {
        // A share smaller than a site is the site under its middle.
        let half_shares_to_middle = 2 * index + 1;
        let site = range.start + half_shares_to_middle * range.len() / (2 * parts);
        return site..site + 1;
    }
    // Rounding to the nearest keeps a symmetric chain symmetric on the screen.
    let start_of = |index: usize| range.start + (index * range.len() + parts / 2) / parts;
    start_of(index)..start_of(index + 1)
}

/// What the least decoded of some sites does not know.
#[derive(Clone, Copy, Debug, Default)]
pub struct Missing {
    /// 1 − P_dec.
    pub residual: f32,
    /// The probabilities of not knowing A⊕B, and of not knowing both bits.
    pub xor: f32,
    pub both: f32,
}

impl Missing {
    pub fn among(evolution: &Evolution, sites: Range<usize>) -> Self {
        let site = evolution.worst_site(sites);
        let residual = evolution.worst_residual(site..site + 1) as f32;
        Self { residual, ..Self::of(evolution.distribution(site, Signal::Output)) }
    }

    /// The residual is that of a decoder that wants the XOR.
    pub fn of(types: Distribution) -> Self {
        let [none, a, b, only_xor, _] = types.probabilities();
        let xor = (none + a + b) as f32;
        Self { residual: xor, xor, both: xor + only_xor as f32 }
    }

    fn worse(self, other: Self) -> Self {
        Self {
            residual: self.residual.max(other.residual),
            xor: self.xor.max(other.xor),
            both: self.both.max(other.both),
        }
    }
}

/// Row r holds iteration r × `stride`. When the rows run out, every other one is dropped.
#[derive(Clone, Debug)]
pub struct History {
    /// The sites that each column covers, in order.
    columns: Vec<Range<usize>>,
    stride: u64,
    rows: usize,
    cells: Array2<Missing>,
    summaries: Vec<Summary>,
}

/// What a row holds of the chain as a whole.
#[derive(Clone, Copy, Debug)]
struct Summary {
    mean_residual: f64,
    /// The types at the middle site, for each of [`Signal::ALL`].
    middle: [Distribution; 3],
}

impl History {
    pub fn new(start: &Evolution) -> Self {
        let sites = start.sites().count;
        let count = sites.min(MAX_COLUMNS);
        let columns = (0..count).map(|column| share(&(0..sites), count, column)).collect();
        let cells = Array2::default((MAX_ROWS, count));
        let mut history = Self { columns, stride: 1, rows: 0, cells, summaries: Vec::new() };
        history.record(start);
        history
    }

    /// Takes note of `evolution` if its iteration is due. Call it after every step, or after a rest.
    pub fn record(&mut self, evolution: &Evolution) {
        while self.first_missing(evolution.iteration()).is_some() {
            self.add_row(evolution);
        }
    }

    /// The iteration of the next row, if that is no later than `reached`. It makes room for all up to there.
    pub fn first_missing(&mut self, reached: u64) -> Option<u64> {
        while reached / self.stride >= MAX_ROWS as u64 {
            let kept = self.cells.slice(s![..self.rows;2, ..]).to_owned();
            self.rows = kept.nrows();
            self.stride *= 2;
            self.cells.slice_mut(s![..self.rows, ..]).assign(&kept);
            self.summaries = self.summaries.iter().step_by(2).copied().collect();
        }
        Some(self.end()).filter(|&due| due <= reached)
    }

    /// Takes `evolution` for the row that is [missing](Self::first_missing).
    pub fn add_row(&mut self, evolution: &Evolution) {
        for (cell, sites) in self.cells.row_mut(self.rows).iter_mut().zip(&self.columns) {
            *cell = Missing::among(evolution, sites.clone());
        }
        let middle = Signal::ALL.map(|signal| evolution.distribution(evolution.sites().count / 2, signal));
        self.summaries.push(Summary { mean_residual: evolution.mean_residual(), middle });
        self.rows += 1;
    }

    /// The first iteration that no row stands for yet.
    pub fn end(&self) -> u64 {
        self.rows as u64 * self.stride
    }

    /// Those that are recorded.
    pub fn iterations(&self) -> impl Iterator<Item = u64> {
        (0..self.rows as u64).map(|row| row * self.stride)
    }

    /// The residual, averaged along the chain, at the last recorded iteration up to `iteration`.
    pub fn mean(&self, iteration: u64) -> f64 {
        self.summaries[self.row(iteration)].mean_residual
    }

    /// The types at the middle site, at the last recorded iteration up to `iteration`.
    pub fn middle(&self, iteration: u64, signal: Signal) -> Distribution {
        self.summaries[self.row(iteration)].middle[signal as usize]
    }

    fn row(&self, iteration: u64) -> usize {
        ((iteration / self.stride) as usize).min(self.rows - 1)
    }

    /// The most that is missing among `sites` at the last recorded iteration up to `iteration`.
    pub fn worst(&self, iteration: u64, sites: Range<usize>) -> Missing {
        let columns = self.column_of(sites.start)..=self.column_of(sites.end - 1);
        self.cells
            .slice(s![self.row(iteration), columns])
            .fold(Missing::default(), |worst, &cell| worst.worse(cell))
    }

    fn column_of(&self, site: usize) -> usize {
        self.columns.partition_point(|covered| covered.end <= site)
    }
}
