//! A matrix as its shape and the places that have an edge.

use ndarray::Array2;

use super::grid::{Grid, NO_EDGE, Row};
use crate::{files::Fault, model::MAX_DEGREE};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    /// A number of edges, or the shift of one.
    pub value: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// By row, then by column.
    pub entries: Vec<Entry>,
}

impl Matrix {
    pub fn of_counts(grid: &Grid) -> Result<Self, Fault> {
        Self::of_grid(grid, |number| match number {
            0 | NO_EDGE => Ok(None),
            1.. if number as u32 <= MAX_DEGREE => Ok(Some(number as u32)),
            1.. => Err(format!(
                "{number} is not an edge count from 0 to {MAX_DEGREE}; for shifts, give --entries shifts"
            )),
            _ => Err(format!("{number} is not an edge count from 0 to {MAX_DEGREE}, nor -1")),
        })
    }

    pub fn of_shifts(grid: &Grid) -> Result<Self, Fault> {
        Self::of_grid(grid, |number| match number {
            NO_EDGE => Ok(None),
            0.. => Ok(Some(number as u32)),
            _ => Err(format!("{number} is not a shift, nor -1")),
        })
    }

    fn of_grid(grid: &Grid, value_of: impl Fn(i32) -> Result<Option<u32>, String>) -> Result<Self, Fault> {
        let (columns, mut entries) = (grid.width()?, Vec::new());
        for (row, Row { line, numbers }) in (0..).zip(grid.rows()) {
            for (column, &number) in (0..).zip(numbers) {
                let value = value_of(number).map_err(|reason| Fault::at(line, reason))?;
                entries.extend(value.map(|value| Entry { row, column, value }));
            }
        }
        Ok(Self { rows: grid.len(), columns, entries })
    }

    pub fn transposed(mut self) -> Self {
        for entry in &mut self.entries {
            (entry.row, entry.column) = (entry.column, entry.row);
        }
        self.entries.sort_unstable();
        Self { rows: self.columns, columns: self.rows, entries: self.entries }
    }

    /// The entries of each row, an empty one included.
    pub fn by_row(&self) -> impl Iterator<Item = &[Entry]> {
        let mut rest = &self.entries[..];
        (0..self.rows as u32).map(move |row| {
            let length = rest.iter().take_while(|entry| entry.row == row).count();
            rest.split_off(..length).unwrap_or_default()
        })
    }

    /// The edges at each place, where an entry stands for `edges` of them.
    pub fn dense(&self, edges: impl Fn(u32) -> u32) -> Array2<u32> {
        let mut dense = Array2::zeros((self.rows, self.columns));
        for entry in &self.entries {
            dense[(entry.row as usize, entry.column as usize)] = edges(entry.value);
        }
        dense
    }

    pub fn shape(&self) -> String {
        format!("{}x{}", self.rows, self.columns)
    }
}

/// Gathers entries that are given one by one, in any order.
pub(super) struct Listing {
    shape: (usize, usize),
    /// The number that the first row and the first column go by.
    first: i32,
    /// Each with its line.
    entries: Vec<(Entry, u32)>,
}

impl Listing {
    pub fn new(shape: (usize, usize), first: i32) -> Self {
        Self { shape, first, entries: Vec::new() }
    }

    pub fn add(&mut self, [row, column, value]: [i32; 3], line: usize) -> Result<(), Fault> {
        let ((rows, columns), first) = (self.shape, self.first);
        let place = |index: i32, count: usize| {
            u32::try_from(index.checked_sub(first)?).ok().filter(|&place| (place as usize) < count)
        };
        let (Some(at_row), Some(at_column)) = (place(row, rows), place(column, columns)) else {
            let reason = format!("({row}, {column}) is outside {rows}x{columns}, counted from {first}");
            return Err(Fault::at(line, reason));
        };
        let value = u32::try_from(value).map_err(|_| Fault::at(line, format!("{value} is below 0")))?;
        self.entries.push((Entry { row: at_row, column: at_column, value }, line as u32));
        Ok(())
    }

    /// Some programs add up an entry that is given twice and others keep the last, so it is refused.
    pub fn finish(mut self) -> Result<Matrix, Fault> {
        self.entries.sort_unstable_by_key(|&(entry, line)| (entry.row, entry.column, line));
        for two in self.entries.windows(2) {
            let [(one, first_line), (other, line)] = [two[0], two[1]];
            if (one.row, one.column) == (other.row, other.column) {
                let [row, column] = [one.row, one.column].map(|place| place + self.first as u32);
                let reason = format!("({row}, {column}) is given twice, first on line {first_line}");
                return Err(Fault::at(line as usize, reason));
            }
        }
        let entries = self.entries.into_iter().map(|(entry, _)| entry).collect();
        Ok(Matrix { rows: self.shape.0, columns: self.shape.1, entries })
    }
}
