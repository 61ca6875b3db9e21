//! A reading as a code to send frames through.

use std::path::Path;

use super::{
    Choices, Reading, Source,
    ensemble::idle_bits,
    entries::{Entry, Matrix},
};
use crate::{
    finite::{Code, MAX_EDGES, Sparse},
    model::{Result, Setting},
};

impl Code {
    /// Reads a parity-check matrix, in any form that `simulate --code` takes without further flags.
    ///
    /// Those include alists, quasi-cyclic files, MatrixMarket files and rows of 0s and 1s. An alist that
    /// lists its rows first is transposed. Its [`caveats`](Self::caveats) say how it was read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let source = Source::of_file(path.as_ref(), Source::MAX_CODE_MIB)?;
        Reading::of(&[source], &Choices::default())?.code()
    }
}

impl Reading {
    pub fn code(&self) -> Result<Code> {
        let [matrix] = &self.components[..] else {
            let count = self.components.len();
            return Err(self.refuse(format!(
                "a code is one matrix, and these are {count}; --protograph samples a code from a chain"
            )));
        };
        let size = self.circulant_size(matrix).map_err(|reason| self.refuse(reason))?;
        if self.code_size() > MAX_EDGES {
            return Err(self.refuse(format!("the code would have more than {MAX_EDGES} edges or bits")));
        }
        let mut code = Code::new(self.lift(matrix, size));
        for &column in &self.unsent {
            let outside =
                || Setting::PuncturedColumns.refuse(format!("'{column}' is outside 1 to {}", matrix.columns));
            code.unsent.chunks_mut(size).nth(column - 1).ok_or_else(outside)?.fill(true);
        }
        if code.transmitted() == 0 {
            return Err(Setting::PuncturedColumns.refuse("at least one column must be sent").into());
        }

        let (shape, form, mut remarks) = (matrix.shape(), self.form(), self.remarks.clone());
        let summary = if self.has_shifts() {
            format!("read a {shape} matrix of circulant shifts from {form}, and lifted it by {size}")
        } else {
            format!("read a {shape} parity-check matrix from {form}")
        };
        if self.has_shifts() && matrix.entries.iter().any(|entry| entry.value as usize >= size) {
            remarks.fact(format!(
                "shifts of {size} or more were taken modulo {size}, and not scaled as 802.16e does"
            ));
        }
        if !self.unsent.is_empty() {
            remarks.fact(format!("{} of its {} bits are sent", code.transmitted(), code.n()));
        }
        if let Some(idle) = idle_bits(matrix) {
            remarks.doubt(idle);
        }
        code.notes = remarks.into_notes(summary);
        Ok(code)
    }

    /// The largest of the code's numbers of edges, bits and checks.
    pub fn code_size(&self) -> usize {
        let Matrix { rows, columns, entries } = &self.components[0];
        entries.len().max(*rows).max(*columns).saturating_mul(self.lifting.unwrap_or(1))
    }

    /// The size of the block that each entry stands for.
    fn circulant_size(&self, matrix: &Matrix) -> Result<usize, String> {
        if self.has_shifts() {
            let least = matrix.entries.iter().map(|entry| u64::from(entry.value) + 1).max().unwrap_or(1);
            let hint = || {
                format!(
                    "a matrix of shifts needs its lifting size: give it as --lifting, as in --lifting {}",
                    least.next_power_of_two()
                )
            };
            return self.lifting.ok_or_else(hint);
        }
        match matrix.entries.iter().find(|entry| entry.value > 1) {
            None => Ok(1),
            Some(Entry { row, column, value }) => Err(format!(
                "row {} has {value} in column {}, and a code has only 0s and 1s. For shifts give their lifting size as --lifting, for lists of \
                 columns --entries row-lists; --protograph samples a code from edge counts",
                row + 1,
                column + 1
            )),
        }
    }

    /// Shifts are taken modulo the `size`, as 5G does to share one table between sizes.
    fn lift(&self, matrix: &Matrix, size: usize) -> Sparse {
        let mut checks = Sparse::new(matrix.columns * size);
        for circulants in matrix.by_row() {
            for copy in 0..size {
                let bit = |entry: &Entry| entry.column as usize * size + (copy + entry.value as usize) % size;
                checks.push_row(circulants.iter().map(|entry| bit(entry) as u32));
            }
        }
        checks
    }
}
