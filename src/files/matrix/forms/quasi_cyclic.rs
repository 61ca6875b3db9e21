//! Quasi-cyclic files: a header of columns, rows and lifting size, the shifts, and which columns are sent.

use super::{Input, Kind, Written};
use crate::files::{
    Fault,
    matrix::{
        Entries,
        grid::{Grid, NO_EDGE, Row},
        remarks::Remarks,
    },
};

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    let (sheet, choices) = (input.sheet()?, input.choices);
    let &[first @ (1..), second @ (1..), lifting @ (1..)] = sheet.rows.numbers_in(0) else { return Ok(None) };
    if !sheet.is_plain() || choices.need_plain_rows() {
        return Ok(None);
    }
    let (first, second, body) = (first as usize, second as usize, sheet.rows.without_first_row());
    let fits = |rows: usize, columns: usize| {
        (rows..=rows + 1).contains(&body.len()) && body.check_width(columns).is_ok()
    };
    // The line of sent columns would be one guess too many.
    let is_swapped = second > first.max(3) && body.len() == first && fits(first, second);
    let (rows, columns) = if is_swapped { (first, second) } else { (second, first) };
    if !body.rows().any(|row| row.numbers.len() == columns) {
        return Ok(None);
    }
    // With three columns the header looks like a row, and only shifts in the right shape tell.
    if columns == 3 {
        let has_shifts = body.numbers().contains(&NO_EDGE) || choices.entries == Some(Entries::Shifts);
        if !(has_shifts && fits(rows, columns)) {
            return Ok(None);
        }
        remarks.doubt(
            "the first row was taken as columns, rows and lifting size; --header none keeps it as a row",
        );
    }
    if is_swapped {
        remarks.fact("its first line gives the rows, then the columns");
    }

    sheet.check_blanks(1..sheet.rows.len())?;
    body.check_width(columns)?;
    if body.len() < rows {
        let line = body.rows().last().map_or(1, |row| row.line);
        return Err(Fault::at(line, format!("the file ends after {} of its {rows} rows", body.len())));
    }
    Ok(Some(Written {
        line: sheet.rows.first_line(),
        kind: Kind::Shifts,
        lifting: Some(lifting as usize),
        unsent: unsent_columns(&body, rows)?,
        ..Written::of_rows("a quasi-cyclic file", body.rows().take(rows).collect())
    }))
}

/// From the line that may follow the `rows` of shifts.
fn unsent_columns(body: &Grid, rows: usize) -> Result<Vec<usize>, Fault> {
    let Some(Row { line, numbers }) = body.rows().skip(rows).last() else { return Ok(Vec::new()) };
    if body.len() > rows + 1 || !numbers.contains(&1) || numbers.iter().any(|flag| !(0..=1).contains(flag)) {
        return Err(Fault::at(line, format!("after {rows} rows, only one line of 1s and 0s may follow")));
    }
    Ok((1..).zip(numbers).filter(|&(_, &flag)| flag == 0).map(|(column, _)| column).collect())
}
