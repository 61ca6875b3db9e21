//! Quasi-cyclic files: a header of columns, rows and lifting size, the shifts, and which columns are sent.

use super::{
    Fault,
    table::{Row, check_lengths},
};
use crate::finite::{Code, MAX_EDGES, Sparse};

pub(super) struct QuasiCyclic<'a> {
    header_line: usize,
    lifting: usize,
    /// −1 for no edge.
    pub shifts: &'a [Row],
    pub unsent: Vec<bool>,
}

impl<'a> QuasiCyclic<'a> {
    /// `None` if `all` does not begin with such a header.
    pub fn read(all: &'a [Row]) -> Option<Result<Self, Fault>> {
        let (header, body) = all.split_first()?;
        let [columns @ (1..), rows @ (1..), lifting @ (1..)] = header.numbers[..] else { return None };
        let (columns, rows) = (columns as usize, rows as usize);
        // With three columns the header looks like a row, and only a −1 in the right shape tells.
        let fits =
            (rows..=rows + 1).contains(&body.len()) && body.iter().any(|row| row.numbers.contains(&-1));
        let is_header = body.iter().any(|row| row.numbers.len() == columns) && (columns != 3 || fits);
        is_header.then(|| Self::check(header.line, body, columns, rows, lifting as usize))
    }

    fn check(
        header_line: usize,
        body: &'a [Row],
        columns: usize,
        rows: usize,
        lifting: usize,
    ) -> Result<Self, Fault> {
        check_lengths(body, columns)?;
        let Some((shifts, rest)) = body.split_at_checked(rows) else {
            let line = body.last().map_or(header_line, |row| row.line);
            return Err(Fault::at(line, format!("the file ends after {} of its {rows} rows", body.len())));
        };
        if let Some(row) = shifts.iter().find(|row| row.numbers.iter().any(|&shift| shift < -1)) {
            return Err(Fault::at(row.line, "a shift is below -1"));
        }
        let unsent = match rest {
            [] => vec![false; columns],
            [sent] if sent.numbers.iter().all(|flag| (0..=1).contains(flag)) && sent.numbers.contains(&1) => {
                sent.numbers.iter().map(|&flag| flag == 0).collect()
            }
            [.., last] => {
                return Err(Fault::at(
                    last.line,
                    format!("after {rows} rows, only one line of 1s and 0s may follow"),
                ));
            }
        };
        Ok(Self { header_line, lifting, shifts, unsent })
    }

    /// Shifts are taken modulo the lifting size, as the standards that share one table between sizes do.
    pub fn lift(&self) -> Result<Code, Fault> {
        let size = self.lifting;
        let edges = self.shifts.iter().flat_map(|row| &row.numbers).filter(|&&shift| shift >= 0).count();
        if edges.max(self.unsent.len()).max(self.shifts.len()) * size > MAX_EDGES {
            return Err(Fault::at(
                self.header_line,
                format!("the code would have more than {MAX_EDGES} edges"),
            ));
        }
        let mut checks = Sparse::new(self.unsent.len() * size);
        for row in self.shifts {
            let circulants: Vec<_> =
                row.numbers.iter().enumerate().filter(|&(_, &shift)| shift >= 0).collect();
            for copy in 0..size {
                let bit = |&(column, &shift): &(usize, &i32)| {
                    (column * size + (copy + shift as usize) % size) as u32
                };
                checks.push_row(circulants.iter().map(bit));
            }
        }
        let unsent = self.unsent.iter().flat_map(|&unsent| std::iter::repeat_n(unsent, size)).collect();
        Ok(Code { unsent, ..Code::new(checks) })
    }
}
