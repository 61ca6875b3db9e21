//! Tells the labels of a table's rows and columns from its entries.
//!
//! Words are always labels. Numbers are labels only where the table's shape or the user says so.

use std::collections::HashSet;

use crate::{
    files::{
        Fault,
        matrix::{
            Choices, Header,
            grid::{Grid, counts_up, is_nan},
            remarks::{Remarks, some_of},
            sheet::{Cells, Separator, Sheet},
        },
    },
    model::text::quoted,
};

/// What people and programs write above the labels of the rows.
const CORNERS: [&str; 9] = ["row", "rows", "check", "checks", "index", "idx", "id", "label", "unnamed: 0"];

/// The labels of a row or a column that is about the matrix, and no part of it.
#[rustfmt::skip]
const SUMMARIES: [&str; 12] =
    ["total", "totals", "sum", "degree", "degrees", "deg", "weight", "weights", "punctured", "unsent", "sent", "transmitted"];

pub(super) fn remove(sheet: &Sheet, choices: &Choices, remarks: &mut Remarks) -> Result<Grid, Fault> {
    let evident = evident_header(sheet);
    let header = match choices.header {
        Some(chosen) => header_of_numbers(sheet, chosen),
        None => evident,
    };
    let first_row = usize::from(header.has_row());
    check_labels(sheet, first_row, remarks)?;
    check_no_summary(sheet)?;
    sheet.check_blanks(first_row..sheet.rows.len())?;
    if choices.header.is_none() && !choices.need_plain_rows() {
        doubt_margins(sheet, header, remarks);
    }
    let grid = without_header(sheet.rows.clone(), header, remarks)?;
    if !choices.need_plain_rows() {
        check_names(sheet, grid.numbers_in(0).len())?;
    }
    Ok(grid)
}

pub fn without_header(mut grid: Grid, header: Header, remarks: &mut Remarks) -> Result<Grid, Fault> {
    let line = grid.first_line();
    if header.has_row() {
        remarks.fact(format!("the first row, {}, is a header", some_of(grid.numbers_in(0).iter())));
        grid = grid.without_first_row();
    }
    let rows = grid.len();
    if header.has_column() {
        remarks.fact(format!("the first column, {}, labels the rows", some_of(first_column(&grid))));
        grid = grid.without_first_column();
    }
    if rows == 0 || grid.len() < rows {
        return Err(Fault::at(line, "a row has nothing but labels"));
    }
    Ok(grid)
}

fn first_column(grid: &Grid) -> impl Iterator<Item = i32> {
    grid.rows().map(|row| row.numbers[0])
}

fn is_corner(cell: &str) -> bool {
    CORNERS.iter().any(|corner| cell.eq_ignore_ascii_case(corner))
        || cell.split_once(['\\', '/']).is_some_and(|(rows, _)| rows.ends_with(char::is_alphabetic))
}

/// The cells of the last title, which may name the columns.
fn names<'a>(sheet: &Sheet<'a>) -> Option<Cells<'a>> {
    sheet.titles.last().map(|&(_, title)| Cells::of(title))
}

/// The margins of numbers that the shape shows to be labels: a corner is empty, or missing, or named as one.
fn evident_header(sheet: &Sheet) -> Header {
    let (grid, top) = (&sheet.rows, sheet.rows.numbers_in(0));
    let top_label = sheet.labels.first().filter(|&&(row, _)| row == 0).map(|&(_, label)| label);
    if top.len() > 1 && counts_up(top.iter().copied()) && top_label.is_none_or(is_corner) {
        let (width, has_labels_below) =
            (grid.numbers_in(1).len(), sheet.labels.iter().any(|&(row, _)| row == 1));
        if has_labels_below && width == top.len() {
            return Header::Row;
        }
        if !has_labels_below && width == top.len() + 1 && counts_up(first_column(grid).skip(1)) {
            return Header::Both;
        }
    }
    let are_numbered =
        top.len() > 2 && counts_up(top[1..].iter().copied()) && counts_up(first_column(grid).skip(1));
    if are_numbered && has_nan_corner(sheet) {
        return Header::Both;
    }
    let Some(names) = names(sheet).filter(|_| sheet.labels.is_empty()) else { return Header::None };
    let lacks_one = names.filled().count() + 1 == top.len();
    let has_empty_corner = lacks_one && names.indent() == sheet.cells(0).indent() + 1;
    let has_named_corner =
        names.filled().count() == top.len() && names.filled().next().is_some_and(is_corner);
    let heads_labels = has_named_corner || (lacks_one && is_series(&names));
    if has_empty_corner || (heads_labels && counts_up(first_column(grid))) {
        Header::Column
    } else {
        Header::None
    }
}

/// MATLAB and NumPy read the empty corner of a labelled table so.
fn has_nan_corner(sheet: &Sheet) -> bool {
    sheet.cells(0).filled().next().is_some_and(is_nan)
}

/// As in `V1 V2 V3`.
fn is_series(names: &Cells) -> bool {
    let number = |name: &str| name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(-1);
    names.filled().count() > 1 && counts_up(names.filled().map(number))
}

/// The margins of `chosen` that words do not already fill.
fn header_of_numbers(sheet: &Sheet, chosen: Header) -> Header {
    let top = sheet.rows.numbers_in(0);
    let fits = |names: Cells| names.filled().count().abs_diff(top.len()) <= 1 && names.filled().count() > 1;
    let is_named = names(sheet).is_some_and(fits) && !counts_up(top.iter().copied());
    let is_labelled = sheet.labels.last().is_some_and(|&(row, _)| row + 1 == sheet.rows.len());
    match (chosen.has_row() && !is_named, chosen.has_column() && !is_labelled) {
        (false, false) => Header::None,
        (true, false) => Header::Row,
        (false, true) => Header::Column,
        (true, true) => Header::Both,
    }
}

/// A word before one row is a slip. To be labels, words must stand before all rows, and all differ.
fn check_labels(sheet: &Sheet, first_row: usize, remarks: &mut Remarks) -> Result<(), Fault> {
    let labels = &sheet.labels[sheet.labels.partition_point(|&(row, _)| row < first_row)..];
    let Some(&first) = labels.first() else { return Ok(()) };
    let has_heading = first_row > 0 || !sheet.titles.is_empty();
    let is_complete = labels.len() == sheet.rows.len() - first_row && (labels.len() > 1 || has_heading);
    let mut seen = HashSet::new();
    let repeated = labels.iter().find(|&&(_, label)| !seen.insert(label));
    let ((row, label), why) = match repeated {
        _ if !is_complete => (first, "the other rows have no label"),
        Some(&repeated) => (repeated, "as a label it stands twice"),
        None => {
            let labels = some_of(labels.iter().map(|(_, label)| quoted(label)));
            remarks.fact(format!("the rows are labelled {labels}"));
            return Ok(());
        }
    };
    let line = sheet.rows.row(row).map_or(1, |row| row.line);
    Err(Fault::at(line, format!("{} is not a whole number, and {why}", quoted(label))))
}

/// A column that has a name but no entries must not vanish.
fn check_names(sheet: &Sheet, width: usize) -> Result<(), Fault> {
    let Some((names, &(line, _))) = names(sheet).zip(sheet.titles.last()) else { return Ok(()) };
    let (named, row) = (names.filled().count(), sheet.cells(0));
    let has_same_cells =
        names.separator == row.separator && names.separator != Separator::Space && names.all == row.all;
    if (is_series(&names) && named != width) || (has_same_cells && named > row.filled().count()) {
        return Err(Fault::at(
            line,
            format!("{named} columns are named, but the first row has {width} entries"),
        ));
    }
    Ok(())
}

fn check_no_summary(sheet: &Sheet) -> Result<(), Fault> {
    let is_summary = |label: &str| {
        let last_word = label.rsplit([' ', '_']).next().unwrap_or(label);
        SUMMARIES.iter().any(|summary| last_word.eq_ignore_ascii_case(summary))
    };
    let of_row = sheet.labels.iter().find(|(_, label)| is_summary(label));
    let of_row = of_row.and_then(|&(row, label)| Some((sheet.rows.row(row)?.line, label)));
    // With only spaces in it, the title may be a sentence.
    let header = names(sheet).filter(|names| names.separator != Separator::Space);
    let last_name = header
        .filter(|names| names.filled().count() >= sheet.rows.numbers_in(0).len())
        .and_then(|names| names.filled().last());
    let of_column = sheet.titles.last().map(|&(line, _)| line).zip(last_name.filter(|name| is_summary(name)));
    match of_row.or(of_column) {
        Some((line, label)) => Err(Fault::at(
            line,
            format!("{} labels numbers that are no part of the matrix; take them out", quoted(label)),
        )),
        None => Ok(()),
    }
}

/// Warns of numbers that were kept as entries, although they look like a header.
fn doubt_margins(sheet: &Sheet, header: Header, remarks: &mut Remarks) {
    let (grid, top) = (&sheet.rows, sheet.rows.numbers_in(0));
    let below = grid.len() - 1;
    let numbers_columns = top.len() > 2 && counts_up(top.iter().copied());
    let gives_size = match *top {
        [first, second] => [[below, 2], [2, below]].contains(&[first as usize, second as usize]),
        [3, rows, lifting] => rows as usize == below && lifting > 1,
        _ => false,
    };
    if header == Header::None && below > 0 && (numbers_columns || gives_size) {
        let meaning = if gives_size { "give the size" } else { "number the columns" };
        remarks.doubt(format!(
            "the first row was taken as entries, but may {meaning}; --header row or --header none settles it"
        ));
    }
    let has_corner = !sheet.labels.is_empty() || sheet.is_indented(0) || has_nan_corner(sheet);
    if header == Header::Both && !has_corner {
        remarks.doubt(
            "the first row is one short, and was taken to number the columns; --header both confirms it",
        );
    }
    // Two rows often begin with 1 and 2 by chance, but a spreadsheet often numbers its rows.
    let least_rows = if sheet.cells(0).separator == Separator::Space { 3 } else { 2 };
    let could_be_labels = !header.has_column() && sheet.labels.is_empty() && top.len() > 2;
    let numbers_rows =
        |skipped| grid.len() >= skipped + least_rows && counts_up(first_column(grid).skip(skipped));
    if could_be_labels && (numbers_rows(0) || (numbers_rows(1) && counts_up(top.iter().copied().skip(1)))) {
        let flag = if numbers_rows(0) && !numbers_columns { "column" } else { "both" };
        remarks.doubt(format!(
            "the first column was taken as entries, but may number the rows; --header {flag} or --header none \
             settles it"
        ));
    }
}
