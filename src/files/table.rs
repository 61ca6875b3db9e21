//! Finds rows of whole numbers in text: bare, CSV, MATLAB, Python or LaTeX.

use std::borrow::Cow;

use super::Fault;
use crate::model::{
    number,
    text::{plain, quoted},
};

#[derive(Debug, Default)]
pub(super) struct Row {
    pub line: usize,
    pub numbers: Vec<i32>,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    pub rows: Vec<Row>,
    /// The rows at which a second, third, … matrix begins.
    pub breaks: Vec<usize>,
    /// The line `transmitted_bits …`, and whether a line says `sparse`.
    pub transmitted: Option<Row>,
    pub sparse: bool,
    /// Whether it was written in brackets, in which case no row can be a header.
    pub bracketed: bool,
}

impl Table {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let text = &in_square_brackets(text);
        let lines = (1..).zip(text.lines().map(without_comment));
        let opens_matrix = |line: &str| {
            line.split('[').skip(1).any(|rest| !rest.trim_start().starts_with(char::is_alphabetic))
        };
        let mut table = Self::default();
        // With rows of numbers outside them, the brackets were only a citation in a title.
        if lines.clone().any(|(_, line)| opens_matrix(line))
            && !has_bare_row(lines.clone().map(|(_, line)| line))
        {
            table.read_brackets(lines.skip_while(|(_, line)| !opens_matrix(line)))?;
        } else {
            lines.into_iter().try_for_each(|(line, text)| table.read_line(line, text))?;
        }
        if table.rows.is_empty() { Err(Fault::whole("no numbers found")) } else { Ok(table) }
    }

    fn push(&mut self, line: usize, cells: &str, separator: char) -> Result<(), Fault> {
        let cells = cells.trim_end_matches([' ', separator]);
        let holes = |cell: &str| cell.trim().is_empty();
        if cells.trim().is_empty() {
            return Ok(());
        }
        if let Some(hole) = cells.split(separator).position(holes) {
            return Err(Fault::at(line, format!("cell {} is empty", hole + 1)));
        }
        self.rows.push(row(line, cells.split([' ', separator]))?);
        Ok(())
    }

    fn read_line(&mut self, line: usize, text: &str) -> Result<(), Fault> {
        let text: String = text.chars().map(plain).map(|c| if c == '"' { ' ' } else { c }).collect();
        let words = || text.split([' ', ',', ';']).filter(|word| !word.is_empty());
        let Some(first) = words().next() else { return Ok(()) };
        // A row with one slip in it must not pass for a title.
        let is_title = || 2 * words().filter(|word| number::real(word).is_err()).count() >= words().count();
        match first.to_lowercase().as_str() {
            "transmitted_bits" => self.transmitted = Some(row(line, words().skip(1))?),
            "sparse" | "dense" if !self.rows.is_empty() => self.sparse = first.eq_ignore_ascii_case("sparse"),
            _ if self.rows.is_empty() && number::real(first).is_err() && is_title() => {}
            // Semicolons divide cells in a spreadsheet's CSV, and rows where cells are divided otherwise.
            _ if text.split(';').all(|part| !part.trim().contains([' ', ','])) => {
                self.push(line, &text, ';')?
            }
            _ => text.split(';').try_for_each(|part| self.push(line, part, ','))?,
        }
        Ok(())
    }

    /// Rows end at `;`, at `]`, and in MATLAB at the end of a line. All outside the brackets is ignored.
    fn read_brackets<'a>(&mut self, lines: impl Iterator<Item = (usize, &'a str)>) -> Result<(), Fault> {
        self.bracketed = true;
        let (mut depth, mut deepest, mut opened_on) = (0_usize, 0, 0);
        let (mut cells, mut between, mut rows_before) = (String::new(), String::new(), 0);
        for (line, text) in lines {
            let (text, continues) = text.split_once("...").map_or((text, false), |(text, _)| (text, true));
            for c in text.chars().map(plain).chain([if continues { ' ' } else { '\n' }]) {
                match c {
                    '[' => {
                        if depth == 0 {
                            // One row to a pair of brackets, listed with commas or on lines of their own.
                            let listed = between.contains([',', '\n']) && !between.contains('=');
                            if !(listed && deepest == 1 && self.rows.len() == rows_before + 1) {
                                self.start_matrix();
                            }
                            (deepest, opened_on, rows_before) = (0, line, self.rows.len());
                        } else if depth + 2 == deepest {
                            self.start_matrix();
                        }
                        self.push(line, std::mem::take(&mut cells).trim_start_matches([' ', ',']), ',')?;
                        depth += 1;
                        deepest = deepest.max(depth);
                    }
                    ']' if depth == 0 => return Err(Fault::at(line, "a ']' closes nothing")),
                    '\'' | 'T'
                        if depth == 0
                            && between.trim_matches([')', '.', ' ']).is_empty()
                            && !self.rows.is_empty() =>
                    {
                        return Err(Fault::at(
                            line,
                            "a transpose is not applied; write a row for each check",
                        ));
                    }
                    '\n' if depth > 1 => cells.push(' '),
                    ']' | ';' | '\n' if depth > 0 => {
                        self.push(line, &std::mem::take(&mut cells), ',')?;
                        depth -= usize::from(c == ']');
                        between.clear();
                    }
                    _ => (if depth == 0 { &mut between } else { &mut cells }).push(c),
                }
            }
        }
        if depth > 0 { Err(Fault::at(opened_on, "a '[' is never closed")) } else { Ok(()) }
    }

    fn start_matrix(&mut self) {
        if self.rows.len() > self.breaks.last().copied().unwrap_or(0) {
            self.breaks.push(self.rows.len());
        }
    }
}

/// Respells the matrices of LaTeX, C and Mathematica.
fn in_square_brackets(text: &str) -> Cow<'_, str> {
    if text.contains("matrix}") {
        let environments = ["matrix", "bmatrix", "pmatrix"].into_iter();
        let respell = |text: String, name| {
            text.replace(&format!("\\begin{{{name}}}"), "[").replace(&format!("\\end{{{name}}}"), "]")
        };
        environments.fold(text.replace("\\\\", ";").replace('&', " "), respell).into()
    } else if text.contains('{') && !text.contains('[') {
        text.replace('{', "[").replace('}', "]").into()
    } else {
        text.into()
    }
}

/// Whether some line outside all brackets holds only numbers.
fn has_bare_row<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let mut depth = 0_i64;
    lines.any(|line| {
        let is_row = line.contains(|c: char| c.is_ascii_digit())
            && line.chars().all(|c| "0123456789.-,;\" ".contains(plain(c)));
        let is_outside = depth <= 0;
        depth += line.matches('[').count() as i64 - line.matches(']').count() as i64;
        is_row && is_outside
    })
}

/// A mark in the middle of a row of cells, or a spreadsheet's error, is no comment: it must be refused.
fn without_comment(line: &str) -> &str {
    const SPREADSHEET_ERRORS: [&str; 7] =
        ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];
    let line = line.split("//").next().unwrap_or(line);
    let starts_comment = |&at: &usize| {
        !line[..at].ends_with(|c: char| c.is_ascii_digit() || c == ',')
            && !SPREADSHEET_ERRORS.iter().any(|error| line[at..].starts_with(error))
    };
    &line[..line.match_indices(['#', '%']).map(|(at, _)| at).find(starts_comment).unwrap_or(line.len())]
}

fn row<'a>(line: usize, words: impl Iterator<Item = &'a str>) -> Result<Row, Fault> {
    let read = |word: &str| {
        word.parse().or_else(|_| match number::real(word) {
            Ok(value) if value.fract() == 0.0 && value.abs() <= f64::from(i32::MAX) => Ok(value as i32),
            _ => Err(Fault::at(line, format!("{} is not a whole number below 2^31", quoted(word)))),
        })
    };
    Ok(Row { line, numbers: words.filter(|word| !word.is_empty()).map(read).collect::<Result<_, _>>()? })
}

/// Checks that every row has `length` entries.
pub(super) fn check_lengths(rows: &[Row], length: usize) -> Result<(), Fault> {
    match rows.iter().enumerate().find(|(_, row)| row.numbers.len() != length) {
        Some((index, Row { line, numbers })) => {
            Err(Fault::at(*line, format!("row {} has {} entries, not {length}", index + 1, numbers.len())))
        }
        None => Ok(()),
    }
}
