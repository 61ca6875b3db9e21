//! MatrixMarket: a banner, the sizes, and then the entries with their places or column by column.

use super::{Body, Input, Written};
use crate::{
    files::{
        Fault,
        matrix::{
            entries::Listing,
            grid::{Grid, Row},
            remarks::Remarks,
        },
    },
    model::text::quoted,
};

const FORM: &str = "a MatrixMarket file";

struct Banner {
    has_places: bool,
    has_values: bool,
    /// Whether only the lower triangle is written.
    is_symmetric: bool,
}

/// The line that marks `text` as this form, with its number.
pub(super) fn banner(text: &str) -> Option<(usize, &str)> {
    let is_banner = |text: &str| {
        let word = text.trim_start_matches([' ', '\t', '"', '%']).get(.."MatrixMarket".len());
        word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
    };
    (1..).zip(text.lines()).find(|(_, text)| text.contains("%%") && is_banner(text))
}

/// Here a line that begins with `%` is a comment, and never opens a block or stands for an operator.
pub(super) fn without_comments(text: &str) -> String {
    let lines = text.split_inclusive('\n');
    lines.map(|line| if line.trim_start().starts_with('%') { "\n" } else { line }).collect()
}

pub(super) fn read(input: &Input, _: &mut Remarks) -> Result<Option<Written>, Fault> {
    let Some((line, banner)) = banner(input.whole) else { return Ok(None) };
    input.refuse_other_layout(FORM)?;
    let banner = Banner::read(banner).map_err(|reason| Fault::at(line, reason))?;
    let sheet = input.sheet()?;
    let rows = &sheet.rows;
    let fault = |reason: &str| Fault::at(rows.first_line(), reason);
    if !sheet.is_plain() {
        return Err(fault("only numbers may follow the banner"));
    }
    let (shape, listed) = match (rows.numbers_in(0), banner.has_places) {
        (&[rows @ (1..), columns @ (1..), listed @ (0..)], true) => {
            ((rows as usize, columns as usize), listed as usize)
        }
        (&[rows @ (1..), columns @ (1..)], false) => ((rows as usize, columns as usize), 0),
        (_, true) => return Err(fault("expected the numbers of rows, columns and entries")),
        (_, false) => return Err(fault("expected the numbers of rows and columns")),
    };
    if banner.is_symmetric && shape.0 != shape.1 {
        return Err(fault("a symmetric matrix must be square"));
    }
    let announced = match banner {
        Banner { has_places: true, .. } => listed,
        Banner { is_symmetric: true, .. } => shape.0 * (shape.0 + 1) / 2,
        _ => shape.0 * shape.1,
    };
    if rows.len() - 1 != announced {
        return Err(fault(&format!("{announced} entries are announced, {} follow", rows.len() - 1)));
    }
    let body =
        if banner.has_places { by_place(rows, shape, &banner)? } else { by_column(rows, shape, &banner)? };
    Ok(Some(Written::new(FORM, body, rows.first_line())))
}

impl Banner {
    fn read(text: &str) -> Result<Self, String> {
        let lower = text.to_lowercase();
        let words: Vec<_> =
            lower.split(|c: char| !c.is_alphabetic() && c != '-').filter(|word| !word.is_empty()).collect();
        match words[..] {
            [
                _,
                "matrix",
                format @ ("coordinate" | "array"),
                field @ ("integer" | "unsigned-integer" | "real" | "double" | "pattern"),
                symmetry @ ("general" | "symmetric"),
            ] if format == "coordinate" || field != "pattern" => Ok(Self {
                has_places: format == "coordinate",
                has_values: field != "pattern",
                is_symmetric: symmetry == "symmetric",
            }),
            _ => Err(format!(
                "expected a general or symmetric matrix of whole numbers, as in 'matrix coordinate \
                 integer general', not {}",
                quoted(&words[1..].join(" "))
            )),
        }
    }
}

fn by_place(rows: &Grid, shape: (usize, usize), banner: &Banner) -> Result<Body, Fault> {
    let mut listing = Listing::new(shape, 1);
    for Row { line, numbers } in rows.rows().skip(1) {
        let [row, column, value] = match (numbers, banner.has_values) {
            (&[row, column, value], true) => [row, column, value],
            (&[row, column], false) => [row, column, 1],
            (_, true) => return Err(Fault::at(line, "expected a row, a column and a value")),
            (_, false) => return Err(Fault::at(line, "expected a row and a column")),
        };
        if value < 0 {
            let reason = format!(
                "{value} is below 0; a list of shifts leaves its zeros out, so write all entries as CSV"
            );
            return Err(Fault::at(line, reason));
        }
        listing.add([row, column, value], line)?;
        if banner.is_symmetric && row != column {
            listing.add([column, row, value], line)?;
        }
    }
    listing.finish().map(Body::Listed)
}

fn by_column(rows: &Grid, (height, width): (usize, usize), banner: &Banner) -> Result<Body, Fault> {
    if let Some(row) = rows.rows().skip(1).find(|row| row.numbers.len() != 1) {
        return Err(Fault::at(row.line, "expected one entry on each line"));
    }
    let values = &rows.numbers()[2..];
    let index = |row: usize, column: usize| {
        if !banner.is_symmetric {
            return column * height + row;
        }
        // Each column begins at the diagonal, and so is one shorter than the one before.
        let (row, column) = (row.max(column), row.min(column));
        column * height + row - column * (column + 1) / 2
    };
    let mut grid = Grid::default();
    for row in 0..height {
        (0..width).for_each(|column| grid.push(values[index(row, column)]));
        grid.end_row(rows.first_line());
    }
    Ok(Body::Rows(vec![grid]))
}
