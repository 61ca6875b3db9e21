//! Rows of whole numbers as they were written, before it is known what they stand for.

use crate::{
    files::Fault,
    model::{number, text::quoted},
};

/// How tables of shifts mark an empty block. A dash and NaN are read as this too.
pub(super) const NO_EDGE: i32 = -1;

/// The rows may differ in length. A code file can hold a hundred million numbers, so they share one list.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Grid {
    numbers: Vec<i32>,
    /// Each row's line, and where it ends in `numbers`.
    ends: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub numbers: &'a [i32],
}

impl Grid {
    /// Adds to the row that is being written.
    pub fn push(&mut self, number: i32) {
        self.numbers.push(number);
    }

    /// Ends the row that is being written, if it has any numbers.
    pub fn end_row(&mut self, line: usize) {
        if self.numbers.len() > self.start_of(self.len()) {
            self.ends.push((line as u32, self.numbers.len() as u32));
        }
    }

    fn start_of(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.ends[above].1 as usize)
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn row(&self, index: usize) -> Option<Row<'_>> {
        let &(line, end) = self.ends.get(index)?;
        Some(Row { line: line as usize, numbers: &self.numbers[self.start_of(index)..end as usize] })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.len()).filter_map(|index| self.row(index))
    }

    /// The numbers of a row; none past the last row.
    pub fn numbers_in(&self, index: usize) -> &[i32] {
        self.row(index).map_or(&[], |row| row.numbers)
    }

    pub fn numbers(&self) -> &[i32] {
        &self.numbers
    }

    pub fn first_line(&self) -> usize {
        self.row(0).map_or(1, |row| row.line)
    }

    /// The length that all rows must have.
    pub fn width(&self) -> Result<usize, Fault> {
        let width = self.numbers_in(0).len();
        self.check_width(width).map(|()| width)
    }

    pub fn check_width(&self, width: usize) -> Result<(), Fault> {
        match self.rows().enumerate().find(|(_, row)| row.numbers.len() != width) {
            Some((index, Row { line, numbers })) => {
                Err(Fault::at(line, format!("row {} has {} entries, not {width}", index + 1, numbers.len())))
            }
            None => Ok(()),
        }
    }

    pub fn without_first_row(&self) -> Self {
        self.rows().skip(1).collect()
    }

    pub fn without_first_column(&self) -> Self {
        self.rows().map(|row| Row { numbers: &row.numbers[1..], ..row }).collect()
    }

    /// The same numbers, `width` to a row.
    pub fn reshaped(&self, width: usize) -> Self {
        self.numbers.chunks(width.max(1)).map(|numbers| Row { line: self.first_line(), numbers }).collect()
    }
}

impl<'a> FromIterator<Row<'a>> for Grid {
    fn from_iter<Rows: IntoIterator<Item = Row<'a>>>(rows: Rows) -> Self {
        let mut grid = Self::default();
        for Row { line, numbers } in rows {
            grid.numbers.extend(numbers);
            grid.end_row(line);
        }
        grid
    }
}

/// LaTeX writes a dash with up to three hyphens.
pub(super) fn is_dash(word: &str) -> bool {
    matches!(word, "-" | "--" | "---")
}

pub(super) fn is_nan(word: &str) -> bool {
    matches!(word, "NaN" | "nan" | "NAN" | "np.nan" | "np.NaN")
}

/// Whether `word` is meant as an entry, even if it is no whole number.
pub(super) fn is_entry(word: &str) -> bool {
    is_dash(word) || is_nan(word) || is_number(word)
}

pub(super) fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && word.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Reads `3`, `3.0`, `3e0`, a dash or NaN.
pub(super) fn entry(word: &str, line: usize) -> Result<i32, Fault> {
    if let Ok(whole) = word.parse() {
        return Ok(whole);
    }
    let reason = match number::real(word) {
        _ if is_dash(word) || is_nan(word) => return Ok(NO_EDGE),
        Ok(value) if is_number(word) && value.fract() == 0.0 && value.abs() <= f64::from(i32::MAX) => {
            return Ok(value as i32);
        }
        _ if word.contains("...") || word.contains(['…', '⋯', '⋮']) || word.contains("dots") => {
            "stands for entries that are left out; give them all"
        }
        _ if word.contains(['+', '*', '/', '^', ':']) => {
            "is not a whole number, and nothing is computed; write the entries out"
        }
        _ => "is not a whole number below 2^31",
    };
    Err(Fault::at(line, format!("{} {reason}", quoted(word))))
}

/// Whether the `numbers` count up by one from 0 or from 1, as labels do.
pub(super) fn counts_up(numbers: impl IntoIterator<Item = i32>) -> bool {
    let mut numbers = numbers.into_iter();
    match numbers.next() {
        Some(first @ (0 | 1)) => numbers.zip(first + 1..).all(|(number, expected)| number == expected),
        _ => false,
    }
}
