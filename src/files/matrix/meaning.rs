//! Decides what the numbers of a matrix stand for, and says where that is a guess.

use std::collections::HashSet;

use super::{
    Choices, Entries,
    entries::{Listing, Matrix},
    forms::{Body, Kind, Written},
    grid::{Grid, NO_EDGE, Row},
    remarks::Remarks,
};
use crate::files::Fault;

/// Designs seldom have this many parallel edges, and tables of shifts seldom stay below it.
const LARGE: i32 = 4;

/// The meaning of all the texts. They are the components of one chain, so a sign in one holds for all.
pub(super) fn decide(all: &[&Written], choices: &Choices, remarks: &mut Remarks) -> Entries {
    let has_nan = all.iter().any(|written| written.has_nan);
    if has_nan {
        remarks.fact("NaN is no edge");
    }
    if let Some(entries) = choices.entries {
        return entries;
    }
    let grids: Vec<_> = all.iter().flat_map(|written| written.body.grids()).collect();
    let numbers = || grids.iter().flat_map(|grid| grid.numbers()).copied();
    let is_small = numbers().all(|number| number < LARGE);
    if all.iter().any(|written| written.kind == Kind::Shifts) {
        return Entries::Shifts;
    }
    if numbers().any(|number| number == NO_EDGE) {
        // Nearly every table of shifts has a 0. But NaN is also what programs make of an empty cell among counts.
        if is_small && choices.lifting.is_none() && (has_nan || !numbers().any(|number| number == 0)) {
            remarks.doubt(
                "the entries are small enough to be edge counts; --entries shifts or \
             --entries counts settles it",
            );
        }
        return Entries::Shifts;
    }
    if choices.lifting.is_some() && all.iter().all(|written| written.kind == Kind::Unsaid) {
        if is_small {
            remarks.doubt(
                "--lifting makes shifts of the entries, though they look like edge \
             counts; --entries shifts confirms it",
            );
        }
        return Entries::Shifts;
    }
    if let Some(grid) = grids.iter().find(|grid| grid.len() > 1).filter(|_| !is_small) {
        let (lists, flag) = if could_be_lists(grid) && leaves_no_number_out(grid) {
            (", or the columns of each row's 1s", ", shifts or row-lists")
        } else {
            ("", " or shifts")
        };
        remarks.doubt(format!(
            "edge counts as large as {} are rare: these may be circulant shifts{lists}; --entries \
             counts{flag} settles it",
            numbers().max().unwrap_or(0)
        ));
    }
    Entries::Counts
}

/// Whether no row repeats a number, except those that pad a list.
fn could_be_lists(grid: &Grid) -> bool {
    grid.rows().all(|row| {
        let mut seen = HashSet::new();
        row.numbers.iter().all(|&number| number <= 0 || seen.insert(number))
    })
}

fn leaves_no_number_out(grid: &Grid) -> bool {
    let distinct: HashSet<_> = grid.numbers().iter().filter(|&&number| number > 0).collect();
    grid.numbers().iter().max() == Some(&(distinct.len() as i32))
}

/// The matrices that a text holds, if its numbers are such `entries`.
pub(super) fn matrices(
    written: Written,
    entries: Entries,
    remarks: &mut Remarks,
) -> Result<Vec<Matrix>, Fault> {
    let Written { form, body, kind, .. } = written;
    match (kind, entries) {
        (Kind::Shifts, Entries::Counts) => {
            return Err(Fault::whole(format!("{form} holds shifts, and not edge counts")));
        }
        (Kind::Code, Entries::Shifts) => {
            return Err(Fault::whole(format!("{form} holds a whole code, and not shifts")));
        }
        _ => {}
    }
    let grids = match body {
        Body::Rows(grids) => grids,
        Body::Listed(mut matrix) => {
            matrix.entries.retain(|entry| entry.value > 0 || entries == Entries::Shifts);
            return Ok(vec![matrix]);
        }
    };
    let matrix = |grid: &Grid| match entries {
        Entries::Counts => Matrix::of_counts(grid).map_err(|fault| with_hint(fault, grid)),
        Entries::Shifts => Matrix::of_shifts(grid).map_err(|fault| with_hint(fault, grid)),
        Entries::RowLists => of_lists(grid, remarks),
        Entries::ColumnLists => of_lists(grid, remarks).map(Matrix::transposed),
        Entries::Coordinates => of_coordinates(grid, remarks),
    };
    grids.iter().map(matrix).collect()
}

/// Rows of different lengths, and large numbers, are in order in lists.
fn with_hint(mut fault: Fault, grid: &Grid) -> Fault {
    if could_be_lists(grid) {
        let subject = if grid.width().is_err() { "rows of different lengths" } else { "the rows" };
        fault.reason += &format!(
            "; {subject} may be lists: if each holds all the columns of a check, give --entries row-lists, \
             or for the rows of a column, column-lists"
        );
    }
    fault
}

/// Short lists may be padded at their ends, with −1, or with 0 if they count from 1.
fn of_lists(grid: &Grid, remarks: &mut Remarks) -> Result<Matrix, Fault> {
    let without = |padding: i32, numbers: &[i32]| {
        numbers.iter().rposition(|&number| number != padding).map_or(0, |last| last + 1)
    };
    let has_index_0 = |row: Row| row.numbers[..without(0, row.numbers).max(1)].contains(&0);
    let first = i32::from(!grid.rows().any(has_index_0));
    let is_padded_with_0 = first == 1 && grid.numbers().contains(&0);
    remarks.fact(format!(
        "the lists count from {first}{}",
        if is_padded_with_0 { ", and 0 pads them" } else { "" }
    ));
    let mut listing = Listing::new((grid.len(), count(grid.numbers().iter().copied(), first)), first);
    for (row, Row { line, numbers }) in (first..).zip(grid.rows()) {
        for &column in &numbers[..without(if is_padded_with_0 { 0 } else { NO_EDGE }, numbers)] {
            listing.add([row, column, 1], line)?;
        }
    }
    listing.finish()
}

fn of_coordinates(grid: &Grid, remarks: &mut Remarks) -> Result<Matrix, Fault> {
    if !(2..=3).contains(&grid.width()?) {
        return Err(Fault::at(
            grid.first_line(),
            "expected a row, a column and perhaps a count on each line",
        ));
    }
    let indices = |place: usize| grid.rows().map(move |row| row.numbers[place]);
    let first = i32::from(!indices(0).chain(indices(1)).any(|index| index == 0));
    remarks.fact(format!("rows and columns count from {first}"));
    let mut listing = Listing::new((count(indices(0), first), count(indices(1), first)), first);
    for Row { line, numbers } in grid.rows() {
        listing.add([numbers[0], numbers[1], numbers.get(2).copied().unwrap_or(1)], line)?;
    }
    let mut matrix = listing.finish()?;
    matrix.entries.retain(|entry| entry.value > 0);
    Ok(matrix)
}

/// How many rows or columns there are, up to the last of these `indices`.
fn count(indices: impl Iterator<Item = i32>, first: i32) -> usize {
    indices.max().map_or(0, |last| (i64::from(last) + 1 - i64::from(first)).max(0) as usize)
}
