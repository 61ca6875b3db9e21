//! The table in which 3GPP TS 38.212 prints a base graph of 5G: a line for each edge, with its row, its
//! column, and a shift for each set of lifting sizes. A row's index is printed only on its first line.

use super::{Body, Input, Kind, Written};
use crate::files::{
    Fault,
    matrix::{
        entries::Listing,
        grid::{Row, counts_up},
        remarks::Remarks,
        sheet::Sheet,
    },
};

const FORM: &str = "a 3GPP table";
/// The lifting sizes of a set are its number here times a power of two.
const SETS: [usize; 8] = [2, 3, 5, 7, 9, 11, 13, 15];

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    let sheet = input.sheet()?;
    let titles = sheet.titles.iter().flat_map(|(_, title)| title.chars());
    let letters: String = titles.filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect();
    if !letters.contains("rowindex") || !letters.contains("columnindex") || !sheet.is_plain() {
        return Ok(None);
    }
    let first_line = sheet.rows.first_line();
    let has_sets = letters.contains("setindex") || sheet.rows.rows().any(|row| row.numbers.len() > 3);
    if !has_sets {
        return Ok(None);
    }
    if letters.matches("rowindex").count() > 1 {
        return Err(Fault::at(
            first_line,
            "the table has two halves side by side; put the second below the first",
        ));
    }
    input.refuse_other_layout(FORM)?;

    let edges = edges(sheet)?;
    let sets = edges[0].shifts.len();
    let set = match input.choices.lifting {
        Some(size) if sets > 1 => {
            let set = set_of(size, sets).map_err(Fault::whole)?;
            remarks.fact(format!("the lifting size {size} takes the shifts of set {set}"));
            set
        }
        _ => 0,
    };
    // The standard counts from 0, and copies made for MATLAB from 1.
    let first = edges[0].row;
    let count = |last: Option<i32>| (i64::from(last.unwrap_or(first)) + 1 - i64::from(first)).max(0) as usize;
    let shape = (count(edges.last().map(|edge| edge.row)), count(edges.iter().map(|edge| edge.column).max()));
    let mut listing = Listing::new(shape, first);
    for edge in &edges {
        listing.add([edge.row, edge.column, edge.shifts[set]], edge.line)?;
    }
    let body = Body::Listed(listing.finish()?);
    Ok(Some(Written { kind: Kind::Shifts, ..Written::new(FORM, body, first_line) }))
}

struct Edge<'a> {
    line: usize,
    row: i32,
    column: i32,
    shifts: &'a [i32],
}

/// At least one edge, each with as many shifts as the first.
fn edges<'a>(sheet: &'a Sheet) -> Result<Vec<Edge<'a>>, Fault> {
    let top = sheet.rows.numbers_in(0);
    let numbers_the_sets = counts_up(top.iter().copied()) && sheet.rows.numbers_in(1).len() == top.len() + 2;
    let mut edges: Vec<Edge> = Vec::new();
    for (index, Row { line, numbers }) in sheet.rows.rows().enumerate().skip(numbers_the_sets.into()) {
        let edge = match (edges.last(), numbers) {
            (None, &[row @ (0 | 1), column, _, ..]) => Edge { line, row, column, shifts: &numbers[2..] },
            (None, _) => {
                return Err(Fault::at(
                    line,
                    "expected the index 0 of the first row, a column and its shifts",
                ));
            }
            (Some(last), _) => {
                let is_indented = sheet.cells(index).indent() > sheet.cells(numbers_the_sets.into()).indent();
                last.next(Row { line, numbers }, is_indented)?
            }
        };
        edges.push(edge);
    }
    Ok(edges)
}

impl Edge<'_> {
    /// The order of the edges tells a line that has lost a number from one that only leaves its row out.
    fn next<'a>(&self, Row { line, numbers }: Row<'a>, is_indented: bool) -> Result<Edge<'a>, Fault> {
        let sets = self.shifts.len();
        let (row, column) = match numbers[..numbers.len().saturating_sub(sets)] {
            [column] => (self.row, column),
            [row, column] if !is_indented => (row, column),
            _ => return Err(Fault::at(line, format!("expected a column index and {sets} shifts"))),
        };
        if (row == self.row && column > self.column) || row == self.row + 1 {
            return Ok(Edge { line, row, column, shifts: &numbers[numbers.len() - sets..] });
        }
        Err(Fault::at(line, format!("({row}, {column}) cannot follow ({}, {})", self.row, self.column)))
    }
}

/// The set that holds the lifting `size`, among the first `sets`.
fn set_of(size: usize, sets: usize) -> Result<usize, String> {
    let holds = |&base: &usize| size.is_multiple_of(base) && (size / base).is_power_of_two();
    let known = &SETS[..sets.min(SETS.len())];
    known.iter().position(holds).ok_or_else(|| {
        format!(
            "the table has no shifts for the lifting size {size}: it must be one of {known:?} \
         times a power of 2"
        )
    })
}
