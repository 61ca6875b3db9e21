//! The residual erasure over position and iteration, in bounded memory.

use std::ops::Range;

use ndarray::{Array2, s};

use super::Evolution;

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

/// Row r holds iteration r × `stride`. When the rows run out, every other one is dropped.
#[derive(Clone, Debug)]
pub struct History {
    /// The sites that each column covers, in order.
    columns: Vec<Range<usize>>,
    stride: u64,
    rows: usize,
    residuals: Array2<f32>,
}

impl History {
    pub fn new(start: &Evolution) -> Self {
        let sites = start.sites().count;
        let count = sites.min(MAX_COLUMNS);
        let columns = (0..count).map(|column| share(&(0..sites), count, column)).collect();
        let mut history = Self { columns, stride: 1, rows: 0, residuals: Array2::zeros((MAX_ROWS, count)) };
        history.record(start);
        history
    }

    /// Takes note of `evolution` if its iteration is due. Call it after every step.
    pub fn record(&mut self, evolution: &Evolution) {
        if self.first_missing(evolution.iteration()).is_some() {
            self.add_row(evolution);
        }
    }

    /// The iteration of the next row, if that is no later than `reached`. It makes room for all up to there.
    pub fn first_missing(&mut self, reached: u64) -> Option<u64> {
        while reached / self.stride >= MAX_ROWS as u64 {
            let kept = self.residuals.slice(s![..self.rows;2, ..]).to_owned();
            self.rows = kept.nrows();
            self.stride *= 2;
            self.residuals.slice_mut(s![..self.rows, ..]).assign(&kept);
        }
        Some(self.rows as u64 * self.stride).filter(|&due| due <= reached)
    }

    /// Takes `evolution` for the row that is [missing](Self::first_missing).
    pub fn add_row(&mut self, evolution: &Evolution) {
        for (cell, sites) in self.residuals.row_mut(self.rows).iter_mut().zip(&self.columns) {
            *cell = evolution.worst_residual(sites.clone()) as f32;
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
        let columns = self.column_of(sites.start)..=self.column_of(sites.end - 1);
        let cells = self.residuals.slice(s![self.row(iteration), columns]);
        cells.fold(0.0_f32, |worst, &cell| worst.max(cell)).into()
    }

    fn column_of(&self, site: usize) -> usize {
        self.columns.partition_point(|covered| covered.end <= site)
    }
}
