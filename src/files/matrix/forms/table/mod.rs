//! Plain rows, as typed, printed or saved from a spreadsheet, with any titles and labels.

mod labels;

pub(super) use labels::without_header;

use super::{Input, Written};
use crate::{
    files::{
        Fault,
        matrix::{
            Choices,
            grid::{Grid, is_entry, is_nan},
            remarks::Remarks,
            sheet::{Separator, Sheet, words},
        },
    },
    model::{MAX_ENTRIES, text::quoted},
};

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    let sheet = input.sheet()?;
    if let Some((line, word)) = sheet.storage {
        return Err(Fault::at(line, format!("{} must follow the numbers of rows and columns", quoted(word))));
    }
    let grid = entries(sheet, input.choices, remarks)?;
    if grid.numbers().len() == grid.len() && input.choices.entries.is_none() {
        let reason = "each row has a single entry; put spaces or commas between entries";
        return Err(Fault::at(grid.first_line(), reason));
    }
    if input.choices.entries.is_none() {
        doubt_blocks(&grid, sheet, input, remarks);
        doubt_coordinates(&grid, sheet, input, remarks);
    }
    let form = match sheet.cells(sheet.rows.len() - 1).separator {
        Separator::Comma | Separator::Semicolon => "CSV",
        Separator::Tab => "tab-separated rows",
        Separator::Space | Separator::Bar => "plain rows",
    };
    let unsent = unsent_columns(sheet, grid.numbers_in(0).len())?;
    Ok(Some(Written { unsent, ..Written::of_rows(form, grid) }))
}

/// The rows of a table, without its labels.
pub(super) fn entries(sheet: &Sheet, choices: &Choices, remarks: &mut Remarks) -> Result<Grid, Fault> {
    let grid = labels::remove(sheet, choices, remarks)?;
    let width = grid.numbers_in(0).len();
    sheet.titles.iter().try_for_each(|&(line, title)| check_title(line, title, width))?;
    Ok(grid)
}

/// Nothing says how many rows a table has, so its first must not be lost as a title.
fn check_title(line: usize, title: &str, width: usize) -> Result<(), Fault> {
    let pieces: Vec<_> = words(title)
        .flat_map(|word| word.split(['(', '<', '=', ':']))
        .filter(|piece| !piece.is_empty())
        .collect();
    if pieces.iter().copied().all(is_nan) {
        return Ok(());
    }
    let entries = pieces.iter().filter(|piece| is_entry(piece)).count();
    let is_slip = |piece: &&str| is_entry(piece) || piece.chars().count() <= 3;
    let is_damaged_row =
        entries > 0 && words(title).count() == width && pieces.iter().all(is_slip) && !title.contains('=');
    let ends_in_row = pieces.iter().rev().take_while(|piece| is_entry(piece)).count() >= width.max(2);
    let packed: String = title.split_whitespace().collect();
    let is_factor =
        packed.ends_with('*') && !packed.starts_with('*') && (entries > 0 || packed.contains('='));
    let reason = if is_damaged_row {
        let slip = pieces.iter().find(|piece| !is_entry(piece)).unwrap_or(&title);
        format!("{} is not a whole number; if this line is a title, put # before it", quoted(slip))
    } else if ends_in_row || packed.contains("=[") || packed.contains("={") {
        format!("{} holds a part of a matrix; if it is a title, put # before it", quoted(title))
    } else if packed.ends_with('(') || is_factor {
        format!("{} changes the rows below it, and nothing is computed", quoted(title))
    } else {
        return Ok(());
    };
    Err(Fault::at(line, reason))
}

/// Blank lines and comments may only space the rows out, or they may part the components of a chain.
fn doubt_blocks(grid: &Grid, sheet: &Sheet, input: &Input, remarks: &mut Remarks) {
    let lines = input.text.lines().skip(grid.first_line() - 1);
    let (mut blocks, mut was_blank) = (0, true);
    for is_blank in lines.map(|line| words(line).next().is_none()) {
        blocks += usize::from(was_blank && !is_blank);
        was_blank = is_blank;
    }
    // Octave's text files name each variable in a comment.
    let names_components = ["B1", "B_1", "H1", "H_1"].iter().any(|name| input.whole.contains(name))
        || input.whole.matches("# name:").count() > 1;
    let is_parted =
        if blocks == grid.len() || !sheet.labels.is_empty() { names_components } else { blocks > 1 };
    if is_parted && grid.len() > 1 {
        remarks.doubt(
            "its blocks of rows were taken as one matrix, which --entries confirms; for a chain, put each block in \
             brackets or give each its own --protograph",
        );
    }
}

/// A short list of entries has no more rows than columns to give it away.
fn doubt_coordinates(grid: &Grid, sheet: &Sheet, input: &Input, remarks: &mut Remarks) {
    let header = sheet.titles.last().map_or(String::new(), |(_, title)| title.to_lowercase());
    let names: Vec<_> = words(&header).collect();
    let is_announced = matches!(names[..], ["row" | "i", "col" | "column" | "j", ..])
        || input.whole.contains("# type: sparse");
    if is_announced && grid.len() <= grid.numbers_in(0).len() {
        remarks.doubt(
            "each line may be the place of an entry; --entries coordinates or --entries counts settles it",
        );
    }
}

/// Those of the `columns` that a line `transmitted_bits` leaves out.
pub(super) fn unsent_columns(sheet: &Sheet, columns: usize) -> Result<Vec<usize>, Fault> {
    let Some(transmitted) = &sheet.transmitted else { return Ok(Vec::new()) };
    let is_column = |&column: &i32| (1..=columns).contains(&(column as usize));
    if columns > MAX_ENTRIES || !transmitted.columns.iter().all(is_column) {
        return Err(Fault::at(
            transmitted.line,
            format!("transmitted_bits must be columns from 1 to {columns}"),
        ));
    }
    let mut is_sent = vec![false; columns + 1];
    transmitted.columns.iter().for_each(|&column| is_sent[column as usize] = true);
    Ok((1..=columns).filter(|&column| !is_sent[column]).collect())
}
