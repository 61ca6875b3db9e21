//! MacKay's alist format: sizes, degrees, the checks of each bit, and the bits of each check.

use std::fmt::Write;

use super::{Body, Input, Kind, Written};
use crate::{
    files::{
        Fault,
        matrix::{
            entries::{Entry, Matrix},
            grid::Grid,
            remarks::Remarks,
        },
    },
    finite::{Code, Sparse},
};

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    let sheet = input.sheet()?;
    let length = |row| sheet.rows.numbers_in(row).len();
    if length(0) != 2 || length(1) != 2 || !sheet.is_plain() || input.choices.need_plain_rows() {
        return Ok(None);
    }
    let checks = match checks(&sheet.rows) {
        // A base matrix of two columns begins in the same way, but stays that narrow.
        Err(_) if length(2) <= 2 => return Ok(None),
        checks => checks?,
    };
    let entries = (0..)
        .zip(checks.rows())
        .flat_map(|(row, bits)| bits.iter().map(move |&column| Entry { row, column, value: 1 }));
    let matrix =
        Matrix { rows: checks.row_count(), columns: checks.column_count(), entries: entries.collect() };
    let is_transposed = input.choices.transpose.is_none() && is_rows_first(checks, remarks);
    let written = Written::new("an alist", Body::Listed(matrix), sheet.rows.first_line());
    Ok(Some(Written { kind: Kind::Code, is_transposed, ..written }))
}

/// Some programs write the checks first. Read the usual way, such a file has more checks than bits and leaves
/// next to nothing for a message, where a code with redundant checks keeps its rate.
fn is_rows_first(checks: Sparse, remarks: &mut Remarks) -> bool {
    if checks.row_count() <= checks.column_count() {
        return false;
    }
    let code = Code::new(checks);
    let k = code.dimension().k;
    if k == 0 {
        remarks.fact("it lists its rows first, so it was transposed (--no-transpose keeps it as written)");
    } else if k == 1 || 4 * k < code.n() {
        remarks.doubt(format!(
            "as written it has more checks than bits and k = {k}, so it was taken to list its rows first, and \
             transposed; --transpose or --no-transpose settles it"
        ));
    } else {
        return false;
    }
    true
}

struct Reader<'a> {
    rows: &'a Grid,
    /// The index of the row that comes next.
    upcoming: usize,
    line: usize,
}

impl<'a> Reader<'a> {
    fn next(&mut self, wanted: impl Fn() -> String) -> Result<&'a [i32], Fault> {
        let row = self
            .rows
            .row(self.upcoming)
            .ok_or_else(|| self.fault(format!("the file ends before {}", wanted())))?;
        (self.upcoming, self.line) = (self.upcoming + 1, row.line);
        Ok(row.numbers)
    }

    fn fault(&self, reason: String) -> Fault {
        Fault::at(self.line, reason)
    }

    fn pair(&mut self, wanted: &str) -> Result<[usize; 2], Fault> {
        match *self.next(|| wanted.into())? {
            [first @ (1..), second @ (1..)] => Ok([first as usize, second as usize]),
            _ => Err(self.fault(format!("expected {wanted}: two numbers above 0"))),
        }
    }

    /// The degrees of `count` nodes, which may run over several lines.
    fn degrees(&mut self, noun: &str, count: usize, most: usize) -> Result<Vec<i32>, Fault> {
        let (mut degrees, first_line) = (Vec::new(), self.rows.row(self.upcoming).map(|row| row.line));
        while degrees.len() < count {
            let line = self.next(|| format!("all {count} {noun} degrees"))?;
            degrees.extend(line);
            if degrees.len() > count {
                return Err(Fault { line: first_line, reason: format!("expected {count} {noun} degrees") });
            }
            if let Some(degree) = line.iter().find(|&&degree| degree as usize > most) {
                return Err(self.fault(format!("{noun} degree {degree} is outside the header's 0 to {most}")));
            }
        }
        Ok(degrees)
    }

    /// One list of neighbours, in ascending order from 0, without its padding.
    fn list(&mut self, noun: &str, index: usize, degree: i32, others: usize) -> Result<Vec<u32>, Fault> {
        let number = index + 1;
        // Unpadded, an empty list is a blank line, and those are already gone.
        if degree == 0 && self.rows.row(self.upcoming).is_none_or(|row| row.numbers.iter().any(|&n| n != 0)) {
            return Ok(Vec::new());
        }
        let entries =
            self.next(|| format!("the list of {noun} {number}"))?.iter().filter(|&&entry| entry != 0);
        if let Some(entry) = entries.clone().find(|&&entry| entry as usize > others) {
            return Err(self.fault(format!("{noun} {number} lists {entry}, outside 1 to {others}")));
        }
        let mut list: Vec<_> = entries.map(|&entry| entry as u32 - 1).collect();
        list.sort_unstable();
        if list.len() + 1 == degree as usize && self.rows.numbers_in(self.upcoming - 1).first() == Some(&0) {
            return Err(self.fault(format!("{noun} {number} lists 0, but an alist counts from 1")));
        }
        if list.len() != degree as usize {
            return Err(
                self.fault(format!("{noun} {number} lists {} entries, but has degree {degree}", list.len()))
            );
        }
        match list.windows(2).find(|two| two[0] == two[1]) {
            Some(two) => Err(self.fault(format!("{noun} {number} lists {} twice", two[0] + 1))),
            None => Ok(list),
        }
    }
}

fn checks(rows: &Grid) -> Result<Sparse, Fault> {
    let mut reader = Reader { rows, upcoming: 0, line: 1 };
    let [columns, rows] = reader.pair("the numbers of columns and rows")?;
    let [most_in_column, most_in_row] = reader.pair("the largest degrees")?;
    let column_degrees = reader.degrees("column", columns, most_in_column)?;
    let row_degrees = reader.degrees("row", rows, most_in_row)?;
    let mut bits = Sparse::new(rows);
    for (column, &degree) in column_degrees.iter().enumerate() {
        bits.push_row(reader.list("column", column, degree, rows)?);
    }
    let checks = bits.transposed();
    for (row, &degree) in row_degrees.iter().enumerate() {
        if reader.list("row", row, degree, columns)? != checks.row(row) {
            return Err(reader.fault(format!("row {} disagrees with the lists of the columns", row + 1)));
        }
    }
    match reader.rows.row(reader.upcoming) {
        Some(extra) => {
            Err(Fault::at(extra.line, format!("more lists than the header's {columns} and {rows}")))
        }
        None => Ok(checks),
    }
}

/// The code as an alist, zero-padded as MacKay's own files are. The format cannot mark unsent bits.
pub fn write_alist(code: &Code) -> String {
    // Transposing puts each check's bits in ascending order.
    let halves = [&code.bits, &code.bits.transposed()];
    let largest_degrees = halves.map(|half| half.rows().map(<[u32]>::len).max().unwrap_or(0));
    let mut text = String::new();
    write_line(&mut text, halves.map(Sparse::row_count));
    write_line(&mut text, largest_degrees);
    for half in halves {
        write_line(&mut text, half.rows().map(<[u32]>::len));
    }
    for (half, length) in halves.into_iter().zip(largest_degrees) {
        for list in half.rows() {
            let from_1 = list.iter().map(|&entry| entry as usize + 1);
            write_line(&mut text, from_1.chain(std::iter::repeat(0)).take(length));
        }
    }
    text
}

fn write_line(text: &mut String, numbers: impl IntoIterator<Item = usize>) {
    for (index, number) in numbers.into_iter().enumerate() {
        _ = write!(text, "{}{number}", if index == 0 { "" } else { " " });
    }
    text.push('\n');
}
