//! A line with the numbers of rows and columns, in either order, and then the rows. After the word `sparse`,
//! each line is instead a row, a column and a count.

use super::{Body, Input, Written, table::unsent_columns};
use crate::files::{
    Fault,
    matrix::{
        entries::Listing,
        grid::{Grid, Row},
        remarks::Remarks,
    },
};

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    let sheet = input.sheet()?;
    let &[first @ (1..), second @ (1..)] = sheet.rows.numbers_in(0) else { return Ok(None) };
    let (first, second) = (first as usize, second as usize);
    let found = (sheet.rows.len() - 1, sheet.rows.numbers_in(1).len());
    let is_swapped = found == (second, first) && found != (first, second);
    let fits = found == (first, second) || is_swapped;

    let follows_header = sheet.transmitted.as_ref().map(|transmitted| transmitted.rows_before == 1);
    let is_marked = sheet.storage.is_some() || follows_header.is_some_and(|follows| follows || fits);
    // With two columns the header looks like a row.
    let stands_out = found.1 != 2 && (found.1 == second || is_swapped);
    if !sheet.labels.is_empty() || !(is_marked || stands_out && !input.choices.need_plain_rows()) {
        return Ok(None);
    }
    input.refuse_other_layout("a matrix under its size")?;

    let line = sheet.rows.first_line();
    let is_sparse = sheet.storage.is_some_and(|(_, word)| word.eq_ignore_ascii_case("sparse"));
    let (rows, columns) = if is_swapped && !is_sparse { (second, first) } else { (first, second) };
    let body = sheet.rows.without_first_row();
    sheet.check_blanks(1..sheet.rows.len())?;
    let written = if is_sparse {
        Written::new("a list of entries under its size", listed(&body, (rows, columns))?, line)
    } else {
        body.check_width(columns)?;
        if body.len() != rows {
            return Err(Fault::at(line, format!("{rows} rows are announced, {} follow", body.len())));
        }
        if is_swapped {
            remarks.fact("its first line gives the columns, then the rows");
        }
        Written::of_rows("rows under their size", body)
    };
    Ok(Some(Written { unsent: unsent_columns(sheet, columns)?, ..written }))
}

fn listed(lines: &Grid, shape: (usize, usize)) -> Result<Body, Fault> {
    let mut listing = Listing::new(shape, 1);
    for Row { line, numbers } in lines.rows() {
        let entry =
            numbers.try_into().map_err(|_| Fault::at(line, "expected a row, a column and a count"))?;
        listing.add(entry, line)?;
    }
    listing.finish().map(Body::Listed)
}
