//! Matrices in brackets, as MATLAB, Python, C, JSON and LaTeX write them.
//!
//! This is no interpreter. A text is a list of statements, of which those with a matrix are read in full. The
//! others are titles, provided that they cannot change the matrix or hold another.

mod aside;
mod conversion;
mod cursor;
mod declaration;
mod latex;
mod lead;
mod literal;
mod name;
mod nesting;
mod opening;
mod statement;

use self::{
    cursor::Cursor,
    literal::Style,
    statement::{Assignment, Statement},
};
use super::{Body, Input, Written, table};
use crate::{
    files::{
        Fault,
        matrix::{
            grid::{Grid, is_entry},
            remarks::{Remarks, some_of},
            sheet::words,
        },
    },
    model::{MAX_ENTRIES, text::quoted},
};

/// The most matrices that a text may name.
const MAX_ASSIGNMENTS: usize = 1000;

pub(super) fn read(input: &Input, remarks: &mut Remarks) -> Result<Option<Written>, Fault> {
    // Brackets in a title, as in a citation, do not make a table into something else. Nor do R's labels.
    let has_brackets = input.text.contains(['[', '{', '(', '&']) && !input.text.contains("[,1]");
    if !has_brackets || has_bare_row(input.text) {
        return Ok(None);
    }
    check_no_rows_left_out(input.whole)?;
    let text = latex::without_layout(input.text);
    let (mut cursor, mut own_remarks) = (Cursor::new(&text), remarks.clone());
    let (mut assignments, mut asides) = (Vec::new(), Vec::new());
    while let Some(statement) = statement::next(&mut cursor, input.choices, &mut own_remarks)? {
        match statement {
            Statement::Matrix(assignment) => assignments.push(assignment),
            Statement::Aside(aside) => {
                own_remarks.title(aside.line, aside.text)?;
                asides.push((aside, !assignments.is_empty()));
            }
        }
        if assignments.len() > MAX_ASSIGNMENTS {
            return Err(Fault::at(cursor.line, format!("more than {MAX_ASSIGNMENTS} matrices")));
        }
    }
    let Some(&Assignment { line, style, .. }) = assignments.first() else { return Ok(None) };
    *remarks = own_remarks;

    let names: Vec<_> = assignments.iter().flat_map(|assignment| assignment.names.clone()).collect();
    remarks.names.extend(names.iter().map(|name| (name.line, name.text.into())));
    let mut grids = components(assignments)?;
    for (aside, follows_matrix) in asides {
        aside.check(&names, follows_matrix)?;
    }
    if let Some(header) = input.choices.header {
        let trimmed = grids.into_iter().map(|grid| table::without_header(grid, header, remarks));
        grids = trimmed.collect::<Result<_, _>>()?;
    }
    let mut form = match style {
        Style::Square => "MATLAB brackets",
        Style::Nested => "nested lists",
        Style::Curly => "an array in braces",
        Style::Latex => "LaTeX",
    }
    .to_owned();
    if !names.is_empty() {
        form += &format!(" named {}", some_of(names.iter().map(|name| quoted(name.text))));
    }
    Ok(Some(Written::new(form, Body::Rows(grids), line)))
}

/// NumPy prints a line of `...` in place of the middle rows. In MATLAB it continues a line that did so too.
fn check_no_rows_left_out(text: &str) -> Result<(), Fault> {
    let mut is_continued = false;
    for (line, text) in (1..).zip(text.lines()) {
        if text.trim().trim_end_matches([',', ';']) == "..." && !is_continued {
            return Err(Fault::at(line, "'...' stands for rows that are left out; give them all"));
        }
        is_continued = text.trim_end().ends_with("...");
    }
    Ok(())
}

/// Whether some line outside all brackets holds only numbers.
fn has_bare_row(text: &str) -> bool {
    let mut depth = 0_i64;
    text.lines().any(|line| {
        let is_row = depth <= 0 && line.contains(|c: char| c.is_ascii_digit()) && words(line).all(is_entry);
        let count =
            |marks: [char; 2], command| (line.matches(marks).count() + line.matches(command).count()) as i64;
        depth += count(['[', '{'], "\\begin") - count([']', '}'], "\\end");
        is_row
    })
}

/// The one matrix, or else B0, B1, … in the order of their names.
fn components(mut assignments: Vec<Assignment>) -> Result<Vec<Grid>, Fault> {
    if let [only] = &mut assignments[..]
        && only.names.len() <= 1
    {
        return Ok(std::mem::take(&mut only.grids));
    }
    let mut placed = Vec::new();
    let first = &assignments[0];
    let stem = first.names.first().and_then(|name| name.place()).map(|(stem, _)| stem);
    let mut may_pass = stem.is_none();
    for assignment in &assignments {
        let unnamed = assignment.names.is_empty().then_some(None);
        for name in assignment.names.iter().map(Some).chain(unnamed) {
            let place = name.and_then(|name| name.place()).filter(|_| assignment.grids.len() == 1);
            match place {
                Some((own_stem, place)) if Some(&own_stem) == stem.as_ref() => {
                    placed.push((place, assignment))
                }
                // Without a stem, the first name is in order, and the fault is that there is a second.
                _ if std::mem::take(&mut may_pass) => {}
                _ => return Err(second_matrix(&assignments, assignment, name.map(|name| name.text))),
            }
        }
    }
    placed.sort_by_key(|&(place, _)| place);
    let start = placed.first().map_or(0, |&(place, _)| place.min(1));
    if let Some((expected, &(place, assignment))) =
        (start..).zip(&placed).find(|&(at, &(place, _))| at != place)
    {
        let fault = if place < expected { "is given twice" } else { "follows a gap" };
        return Err(Fault::at(
            assignment.line,
            format!("component {place} {fault}: a chain is B0, B1, B2 and so on"),
        ));
    }
    let entries: usize = placed.iter().map(|(_, assignment)| assignment.grids[0].numbers().len()).sum();
    if entries > MAX_ENTRIES {
        return Err(Fault::at(first.line, format!("more than {MAX_ENTRIES} entries")));
    }
    Ok(placed.into_iter().map(|(_, assignment)| assignment.grids[0].clone()).collect())
}

fn second_matrix(all: &[Assignment], second: &Assignment, name: Option<&str>) -> Fault {
    let first = &all[0];
    let this = name.map_or("this".into(), quoted);
    let that = first.names.first().map_or("the one".into(), |name| quoted(name.text));
    let is_flat = |assignment: &&Assignment| matches!(&assignment.grids[..], [grid] if grid.len() == 1);
    // SciPy, Julia and MATLAB store a sparse matrix as two or three flat lists.
    let sparse = match all.iter().filter(is_flat).count() {
        2.. => {
            "A sparse matrix as lists of indices is a form that is not read: save it as MatrixMarket. Otherwise keep"
        }
        _ => "Keep",
    };
    let reason = format!(
        "{this} is a second matrix, beside {that} on line {}. {sparse} one, or name the components of a chain B0, \
         B1 and so on; unsent columns go in --punctured-columns",
        first.line
    );
    Fault::at(second.line, reason)
}
