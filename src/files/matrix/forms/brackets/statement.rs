//! Reads a statement: a matrix with its names, or text without one.

use super::{
    aside::Aside,
    cursor::{Cursor, Gap, is_word_character, short_group},
    declaration, latex,
    lead::{self, Lead},
    literal::{self, Reader, Style},
    name::Name,
    nesting::Value,
    opening,
};
use crate::{
    files::{
        Fault,
        matrix::{Choices, grid::Grid, remarks::Remarks},
    },
    model::MAX_ENTRIES,
};

/// After a matrix, these words go on with a formula. Others begin a caption or the next statement.
const OPERATORS: [&str; 9] = ["t", "x", "mod", "times", "plus", "minus", "kron", "transpose", "transposed"];

pub(super) enum Statement<'a> {
    Matrix(Assignment<'a>),
    Aside(Aside<'a>),
}

pub(super) struct Assignment<'a> {
    pub line: usize,
    /// Several in `B0 = B1 = …`.
    pub names: Vec<Name<'a>>,
    pub grids: Vec<Grid>,
    pub style: Style,
}

/// `None` at the end of the text.
pub(super) fn next<'a>(
    cursor: &mut Cursor<'a>,
    choices: &Choices,
    remarks: &mut Remarks,
) -> Result<Option<Statement<'a>>, Fault> {
    cursor.skip_gap();
    // Braces around statements group them, as in JSON or a function of C. A full stop ends a sentence.
    while cursor.take("}")
        || take_full_stop(cursor)
        || (opening::opens_scope("", cursor.rest) && cursor.take("{"))
    {
        cursor.skip_gap();
    }
    if cursor.rest.is_empty() {
        return Ok(None);
    }
    let line = cursor.line;
    let name = match lead::read(cursor) {
        Lead::Alone(text) => return Ok(Some(Statement::Aside(Aside { line, text }))),
        Lead::ToMatrix(name) => name,
    };
    let names = Name::list(name, line, choices)?;

    let is_quoted = cursor.take("\"");
    let mut reader = Reader::new(choices, remarks);
    let mut grids = matrices(cursor, &mut reader, !names.is_empty())?;
    reader.check_dashes()?;
    let style = reader.style;
    if is_quoted && !cursor.take("\"") {
        return Err(cursor.fault("a quotation mark before the matrix is not closed right after it"));
    }
    // As in `\end{bmatrix}_{2 \times 4}`.
    if let Some(subscript) = cursor.rest.strip_prefix('_').and_then(short_group) {
        remarks.title(cursor.line, cursor.advance(1 + subscript.len()))?;
    }
    check_end(cursor)?;
    if let Some(name) = names.last().filter(|_| style == Style::Curly) {
        grids = declaration::fit(*name, grids, remarks)?;
    }
    Ok(Some(Statement::Matrix(Assignment { line, names, grids, style })))
}

/// Reads as many values as follow one another.
fn matrices(cursor: &mut Cursor, reader: &mut Reader, is_named: bool) -> Result<Vec<Grid>, Fault> {
    let line = cursor.line;
    let (mut values, mut gaps) = (vec![reader.value(cursor)?], Vec::new());
    loop {
        let mut ahead = *cursor;
        let gap = ahead.skip_gap();
        // An item of a list in YAML.
        if gap == Gap::NewLine && ahead.take("- ") {
            ahead.skip_spaces();
        }
        if !opening::starts_matrix(ahead) {
            break;
        }
        if is_named && reader.style == Style::Latex && gap <= Gap::NewLine {
            return Err(ahead.fault("two matrices in a row are a product, and nothing is computed"));
        }
        if values.len() == MAX_ENTRIES {
            return Err(ahead.fault(format!("more than {MAX_ENTRIES} pairs of brackets")));
        }
        // On one line, a semicolon parts statements, each of which is a matrix.
        gaps.push(if gap == Gap::Semicolon && ahead.line == cursor.line { Gap::Space } else { gap });
        *cursor = ahead;
        values.push(reader.value(cursor)?);
    }
    Value::list(values, &gaps, reader.remarks).map_err(|reason| Fault::at(line, reason))
}

/// Checks that nothing works on the matrix that ends at `cursor`.
fn check_end(cursor: &mut Cursor) -> Result<(), Fault> {
    let is_apart = cursor.skip_spaces();
    if take_full_stop(cursor) {
        return Ok(());
    }
    let word = cursor.rest.split(|c| !is_word_character(c)).next().unwrap_or_default();
    let is_end = match cursor.peek() {
        None | Some('\n' | ';' | ',' | '}') => true,
        Some('(') => is_apart,
        Some('\\') => latex::is_text_command(cursor.rest),
        Some(c) => {
            is_apart && c.is_alphabetic() && !OPERATORS.iter().any(|sign| word.eq_ignore_ascii_case(sign))
        }
    };
    if is_end { Ok(()) } else { Err(literal::after_value(*cursor)) }
}

fn take_full_stop(cursor: &mut Cursor) -> bool {
    let after = cursor.rest.chars().nth(1);
    after.is_none_or(|c| c.is_whitespace() || c == ';' || c == '\\') && cursor.take(".")
}
