//! The residual erasure over position and iteration, in bounded memory.

use std::ops::Range;

use ndarray::{Array2, s};

use super::Evolution;

const MAX_ROWS: usize = 256;
const MAX_COLUMNS: usize = 1024;

/// The `index`th of `parts` nearly equal shares of `range`. It is never empty, so shares may repeat.
pub fn share(range: &Range<usize>, parts: usize, index: usize) -> Range<usize> {
    // Rounding to the nearest keeps a symmetric chain symmetric on the screen.
    let edge = |index: usize| range.start + (index * range.len() + parts / 2) / parts;
    if parts > range.len() {
        let middle = range.start + (2 * index + 1) * range.len() / (2 * parts);
        return middle..middle + 1;
    }
    edge(index)..edge(index + 1)
}

/// Row r holds iteration r × `stride`. When the rows run out, every other one is dropped.
#[derive(Clone, Debug)]
pub struct History {
    sites: usize,
    stride: u64,
    rows: usize,
    residuals: Array2<f32>,
}

impl History {
    pub fn new(start: &Evolution) -> Self {
        let sites = start.sites().count;
        let residuals = Array2::zeros((MAX_ROWS, sites.min(MAX_COLUMNS)));
        let mut history = Self { sites, stride: 1, rows: 0, residuals };
        history.record(start);
        history
    }

    /// Takes note of `evolution` if its iteration is due. Call it after every step.
    pub fn record(&mut self, evolution: &Evolution) {
        if evolution.iteration() != self.rows as u64 * self.stride {
            return;
        }
        if self.rows == MAX_ROWS {
            let kept = self.residuals.slice(s![..;2, ..]).to_owned();
            self.rows = kept.nrows();
            self.stride *= 2;
            self.residuals.slice_mut(s![..self.rows, ..]).assign(&kept);
        }
        let columns = self.residuals.ncols();
        for (column, cell) in self.residuals.row_mut(self.rows).indexed_iter_mut() {
            *cell = evolution.worst_residual(share(&(0..self.sites), columns, column)) as f32;
        }
        self.rows += 1;
    }

    /// The residual, averaged along the chain, at the last recorded iteration up to `iteration`.
    pub fn mean(&self, iteration: u64) -> f64 {
        self.residuals.row(self.row(iteration)).mean().unwrap_or(0.0).into()
    }

    fn row(&self, iteration: u64) -> usize {
        ((iteration / self.stride) as usize).min(self.rows - 1)
    }

    /// The largest residual among `sites` at the last recorded iteration up to `iteration`.
    pub fn worst(&self, iteration: u64, sites: Range<usize>) -> f64 {
        let columns = self.residuals.ncols();
        let column = |site: usize| ((site + 1) * columns - columns / 2 - 1) / self.sites;
        let cells =
            self.residuals.slice(s![self.row(iteration), column(sites.start)..=column(sites.end - 1)]);
        cells.fold(0.0_f32, |worst, &cell| worst.max(cell)).into()
    }
}
