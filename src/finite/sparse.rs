//! A sparse binary matrix, stored by rows.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse {
    columns: usize,
    /// Where each row starts in `entries`, and where the last one ends.
    starts: Vec<u32>,
    entries: Vec<u32>,
}

impl Sparse {
    pub fn new(columns: usize) -> Self {
        Self { columns, starts: vec![0], entries: Vec::new() }
    }

    /// Appends a row with ones in `columns`, which must be distinct.
    pub fn push_row(&mut self, columns: impl IntoIterator<Item = u32>) {
        self.entries.extend(columns);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn column_count(&self) -> usize {
        self.columns
    }

    pub fn row_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u32] {
        &self.entries[self.span(row)]
    }

    /// Where the ones of `row` lie among those of all rows.
    #[inline(always)]
    pub fn span(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    pub fn count_of_ones(&self) -> usize {
        self.entries.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.row_count()).map(|row| self.row(row))
    }

    /// The transpose, each row in ascending order.
    pub fn transposed(&self) -> Self {
        let mut starts = vec![0_u32; self.columns + 1];
        self.entries.iter().for_each(|&column| starts[column as usize + 1] += 1);
        (0..self.columns).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut entries) = (starts.clone(), vec![0; self.entries.len()]);
        for (row, columns) in (0..).zip(self.rows()) {
            for &column in columns {
                entries[next[column as usize] as usize] = row;
                next[column as usize] += 1;
            }
        }
        Self { columns: self.row_count(), starts, entries }
    }
}
