//! LaTeX: the environments that hold a matrix, and the commands that only lay a formula out.

use std::borrow::Cow;

use super::cursor::{Cursor, short_group};
use crate::{
    files::{
        Fault,
        matrix::{
            Choices, Header,
            forms::table,
            grid::{self, Grid},
            remarks::Remarks,
            sheet::{Sheet, words},
        },
    },
    model::text::quoted,
};

/// These take a list of their columns, and may have labels.
const TABLES: [&str; 2] = ["array", "tabular"];
/// What a command between the matrices is read as. A semicolon ends a statement.
#[rustfmt::skip]
const LAYOUT: &[(&[&str], &str)] = &[
    (&["$", "\\[", "\\]", "\\(", "\\)", "\\\\"], ";"),
    (&["\\quad", "\\qquad"], ","),
    (&["\\triangleq", "\\coloneqq"], "="),
    (&["&", "\\,", "\\;", "\\:", "\\!", "\\ ", "\\left", "\\right", "\\big", "\\Big", "\\bigl", "\\bigr", "\\Bigl", "\\Bigr",
       "\\centering", "\\nonumber", "\\displaystyle", "\\small", "\\footnotesize", "\\scriptsize", "\\tiny"], " "),
];
/// Commands in a cell that change only its looks.
#[rustfmt::skip]
const STYLES: &[&str] = &[
    "\\hline", "\\hdashline", "\\toprule", "\\midrule", "\\bottomrule", "\\mathbf", "\\boldsymbol", "\\bm", "\\bf",
    "\\textbf", "\\text", "\\mathrm", "\\mathit", "$", "{", "}",
];
/// The same, with an argument that is no entry.
const STYLES_WITH_ARGUMENT: &[&str] =
    &["\\cline", "\\color", "\\textcolor", "\\cellcolor", "\\phantom", "\\hphantom"];

/// The command that begins `text`, or else its first character.
fn first_token(text: &str) -> &str {
    let mut ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
    let first = ends.next().unwrap_or(0);
    let Some(name) = text.strip_prefix('\\') else { return &text[..first] };
    match name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()) {
        0 => &text[..ends.next().unwrap_or(first)],
        letters => &text[..=letters],
    }
}

/// The environment that `\begin` or `\end` names at the start of `text`, and what follows.
fn named<'a>(command: &str, text: &'a str) -> Option<(&'a str, &'a str)> {
    let rest = text.strip_prefix(command)?.trim_start_matches(' ');
    let group = short_group(rest).filter(|group| group.starts_with('{'))?;
    Some((group[1..group.len() - 1].trim_end_matches('*'), &rest[group.len()..]))
}

fn is_matrix(environment: &str) -> bool {
    environment.ends_with("matrix") || environment.ends_with("Matrix") || TABLES.contains(&environment)
}

pub(super) fn starts_matrix(text: &str) -> bool {
    named("\\begin", text).is_some_and(|(environment, _)| is_matrix(environment))
}

pub(super) fn is_text_command(text: &str) -> bool {
    ["\\caption", "\\label", "\\tag", "\\text", "\\mbox"].contains(&first_token(text))
}

/// The length of the argument that `opener` begins at the start of `text`; 0 if there is none. It holds no
/// cells.
fn argument_length(text: &str, opener: char) -> usize {
    let is_argument =
        |group: &&str| group.starts_with(opener) && !group.contains('&') && !group.contains("\\\\");
    short_group(text).filter(is_argument).map_or(0, str::len)
}

/// What follows an environment's options, such as `[r]`, and its list of columns.
fn after_options<'a>(environment: &str, text: &'a str) -> &'a str {
    let text = &text[argument_length(text, '[')..];
    if !TABLES.contains(&environment) {
        return text;
    }
    let columns = text.trim_start_matches(' ');
    &columns[argument_length(columns, '{')..]
}

/// How long `body` is before the next `\begin` or `\end`.
fn length_of(body: &str) -> usize {
    let mut commands = body.match_indices('\\').map(|(at, _)| at);
    commands.find(|&at| ["\\begin", "\\end"].contains(&first_token(&body[at..]))).unwrap_or(body.len())
}

/// `text` with its layout replaced. The innermost matrices stay as they are, and so does every line end.
pub(super) fn without_layout(text: &str) -> Cow<'_, str> {
    // Rows that were copied from the inside of an environment.
    let first_cell = text.split_once('&').map(|(first, _)| first.trim());
    if first_cell.is_some_and(grid::is_entry) && !text.contains("\\begin") {
        return format!("\\begin{{matrix}}{text}\\end{{matrix}}").into();
    }
    if !text.contains(['\\', '$']) {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while !rest.is_empty() {
        let token = first_token(rest);
        let (replacement, after) = if let Some((environment, body)) = named("\\begin", rest) {
            match named("\\end", &body[length_of(body)..]).filter(|_| is_matrix(environment)) {
                Some((_, after)) => (&rest[..rest.len() - after.len()], after),
                None if is_matrix(environment) && length_of(body) == body.len() => (rest, ""),
                None => (around(environment, "["), after_options(environment, body)),
            }
        } else if let Some((environment, after)) = named("\\end", rest) {
            (around(environment, "]"), after)
        } else {
            let layout = LAYOUT.iter().find(|(commands, _)| commands.contains(&token));
            (layout.map_or(token, |&(_, replacement)| replacement), &rest[token.len()..])
        };
        plain += replacement;
        rest = after;
    }
    plain.into()
}

/// What the edge of an environment is read as, if other environments stand in it.
fn around(environment: &str, bracket: &'static str) -> &'static str {
    match environment {
        _ if TABLES.contains(&environment) => " ",
        _ if is_matrix(environment) => bracket,
        _ => ";",
    }
}

/// Reads the matrix that begins at `cursor`, if one does.
pub(super) fn environment(
    cursor: &mut Cursor,
    choices: &Choices,
    remarks: &mut Remarks,
) -> Result<Option<Grid>, Fault> {
    let Some((name, body)) = named("\\begin", cursor.rest).filter(|&(name, _)| is_matrix(name)) else {
        return Ok(None);
    };
    let (start, body) = (*cursor, after_options(name, body));
    cursor.advance(cursor.rest.len() - body.len());
    if TABLES.contains(&name) && start.up_to(*cursor).matches('}').count() < 2 {
        return Err(start.fault("expected the list of its columns, as in {cccc}"));
    }
    let mut inside = Cursor { rest: &body[..length_of(body)], ..*cursor };
    cursor.advance(inside.rest.len());
    match named("\\end", cursor.rest) {
        Some((closed, after)) if closed == name => cursor.advance(cursor.rest.len() - after.len()),
        _ => return Err(start.fault(format!("the environment {} is never closed", quoted(name)))),
    };

    let mut rows = Vec::new();
    while !inside.rest.is_empty() {
        rows.extend(row(&mut inside)?);
    }
    let grid = if TABLES.contains(&name) { labelled(&rows, choices, remarks)? } else { unlabelled(&rows)? };
    if grid.len() == 0 { Err(start.fault("the matrix is empty")) } else { Ok(Some(grid)) }
}

fn unlabelled(rows: &[(usize, String)]) -> Result<Grid, Fault> {
    let mut grid = Grid::default();
    for (line, cells) in rows {
        if cells.starts_with(',') || cells.contains(",,") {
            return Err(Fault::at(*line, "a cell is empty; write 0 there, or - among shifts"));
        }
        for cell in words(cells) {
            grid.push(grid::entry(cell, *line)?);
        }
        grid.end_row(*line);
    }
    Ok(grid)
}

/// A table may have labels, and so is read as one in CSV is.
fn labelled(rows: &[(usize, String)], choices: &Choices, remarks: &mut Remarks) -> Result<Grid, Fault> {
    let Some((first_line, _)) = rows.first() else { return Ok(Grid::default()) };
    if let Some((line, _)) = rows.iter().skip(1).find(|(_, cells)| cells.starts_with(',')) {
        return Err(Fault::at(*line, "cell 1 is empty; write 0 there, or - among shifts"));
    }
    let sheet = Sheet::read(rows.iter().map(|(line, cells)| (*line, cells.as_str())))?;
    if sheet.transmitted.is_some() || sheet.storage.is_some() {
        return Err(Fault::at(*first_line, "only numbers and labels may stand in a table"));
    }
    sheet.titles.iter().try_for_each(|&(line, title)| remarks.title(line, title))?;
    // A header that the user chose is taken off later, as from every matrix in brackets.
    let header = choices.header.and(Some(Header::None));
    table::entries(&sheet, &Choices { header, ..Choices::default() }, remarks)
}

/// Reads up to `\\`, and gives the row's line and its cells as CSV.
fn row(cursor: &mut Cursor) -> Result<Option<(usize, String)>, Fault> {
    let (mut cells, mut line) = (String::new(), None);
    while !cursor.rest.is_empty() {
        let token = cursor.advance(first_token(cursor.rest).len());
        match token {
            "\\\\" | "\\cr" => {
                // The space to leave, as in `\\[2pt]`.
                cursor.advance(argument_length(cursor.rest, '['));
                break;
            }
            "," | ";" | "|" | "\"" => return Err(cursor.fault(format!("a cell holds a '{token}'"))),
            "&" => cells.push(','),
            "\n" | "\t" | " " | "~" | "\\ " | "\\," | "\\;" | "\\!" => cells.push(' '),
            _ if STYLES_WITH_ARGUMENT.contains(&token) => {
                _ = cursor.advance(argument_length(cursor.rest, '{'))
            }
            _ if STYLES.contains(&token) => {}
            _ => {
                line.get_or_insert(cursor.line);
                cells += token;
            }
        }
    }
    let Some(line) = line else {
        return if cells.contains(',') {
            Err(cursor.fault("a row is empty; write 0 or - in its cells"))
        } else {
            Ok(None)
        };
    };
    if let Some(cell) = cells.split(',').find(|cell| {
        cells.contains(',') && cell.split_whitespace().filter(|word| grid::is_entry(word)).count() > 1
    }) {
        return Err(Fault::at(line, format!("{} is two entries in one cell", quoted(cell))));
    }
    if cells.trim_end().ends_with(',') {
        return Err(Fault::at(line, format!("cell {} is empty", cells.split(',').count())));
    }
    Ok(Some((line, cells.split(',').map(str::trim).collect::<Vec<_>>().join(","))))
}
