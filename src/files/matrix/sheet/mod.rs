//! Text with a row on each line: titles first, and then only numbers, each row perhaps behind a label.
//!
//! Every form without brackets starts from this.

mod blanks;
mod cells;

use std::ops::Range;

pub use cells::{Cells, Separator, words};

use super::grid::{self, Grid, is_entry, is_nan, is_number};
use crate::{files::Fault, model::text::quoted};

/// What programs print where they have no number. None of these is a label.
const MISSING: [&str; 8] = ["nan", "inf", "na", "n/a", "null", "none", "true", "false"];

#[derive(Debug, Default)]
pub struct Sheet<'a> {
    /// Each with its line.
    pub titles: Vec<(usize, &'a str)>,
    pub rows: Grid,
    /// The text of each row.
    texts: Vec<&'a str>,
    /// The words that stand before rows, each with the index of its row.
    pub labels: Vec<(usize, &'a str)>,
    pub transmitted: Option<Transmitted>,
    /// The word `dense` or `sparse` after the first row, with its line.
    pub storage: Option<(usize, &'a str)>,
}

/// The line `transmitted_bits 1 2 …`.
#[derive(Debug)]
pub struct Transmitted {
    pub line: usize,
    pub columns: Vec<i32>,
    pub rows_before: usize,
}

impl<'a> Sheet<'a> {
    /// Reads `lines`, each with its number.
    pub fn read(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Self, Fault> {
        let mut sheet = Self::default();
        for (line, text) in lines {
            sheet.read_line(line, text)?;
        }
        match sheet.titles.last() {
            _ if sheet.rows.len() > 0 => Ok(sheet),
            Some(&(line, title)) => Err(Fault::at(
                line,
                format!("no numbers found in {}; write the entries out, as in [1 2; 2 1]", quoted(title)),
            )),
            None => Err(Fault::whole("no numbers found")),
        }
    }

    fn read_line(&mut self, line: usize, text: &'a str) -> Result<(), Fault> {
        let Some(first) = words(text).next().filter(|_| !cells::is_rule(text)) else { return Ok(()) };
        let is_keyword = |keyword: &str| first.trim_end_matches(':').eq_ignore_ascii_case(keyword);
        if is_keyword("transmitted_bits") {
            if self.transmitted.is_some() {
                return Err(Fault::at(line, "transmitted_bits is given twice"));
            }
            let columns =
                words(text).skip(1).map(|word| grid::entry(word, line)).collect::<Result<_, _>>()?;
            self.transmitted = Some(Transmitted { line, columns, rows_before: self.rows.len() });
        } else if (is_keyword("sparse") || is_keyword("dense"))
            && words(text).count() == 1
            && self.rows.len() == 1
            && self.storage.is_none()
        {
            self.storage = Some((line, first));
        } else if self.rows.len() == 0 && is_title(text) {
            self.titles.push((line, text));
        } else if let Err(fault) = cells::rows_on(text).try_for_each(|row| self.read_row(line, row)) {
            let is_text =
                text.trim_start().starts_with(char::is_alphabetic) && text.contains(' ') && is_title(text);
            return Err(if is_text { stray(line, text) } else { fault });
        }
        Ok(())
    }

    fn read_row(&mut self, line: usize, text: &'a str) -> Result<(), Fault> {
        let labelled = Labelled::of(text);
        let Labelled { label, text, .. } = labelled;
        blanks::check_row(line, &labelled.cells)?;
        let mut entries = labelled.entries().peekable();
        if entries.peek().is_none() {
            return label.map_or(Ok(()), |label| Err(stray(line, label)));
        }
        for cell in entries {
            self.rows.push(grid::entry(cell, line)?);
        }
        if label.is_none() && cells::is_grouped(text) {
            let reason = "commas and spaces both part these numbers; use one of them, and ; between rows";
            return Err(Fault::at(line, reason));
        }
        self.labels.extend(label.map(|label| (self.rows.len(), label)));
        self.rows.end_row(line);
        self.texts.push(text);
        Ok(())
    }

    pub fn cells(&self, row: usize) -> Cells<'a> {
        Cells::of(self.texts.get(row).copied().unwrap_or_default())
    }

    /// Whether a row begins with a space or with an empty cell.
    pub fn is_indented(&self, row: usize) -> bool {
        self.texts[row].starts_with(' ') || self.cells(row).indent() > 0
    }

    /// Checks that these `rows` have no empty cells, except in columns that they all leave empty.
    pub fn check_blanks(&self, rows: Range<usize>) -> Result<(), Fault> {
        let lines = self.rows.rows().map(|row| row.line).zip(self.texts.iter().copied());
        blanks::check_columns(lines.take(rows.end).skip(rows.start))
    }

    /// Whether it holds only titles and rows of numbers.
    pub fn is_plain(&self) -> bool {
        self.labels.is_empty() && self.transmitted.is_none() && self.storage.is_none()
    }
}

fn stray(line: usize, text: &str) -> Fault {
    let hint = "write each row whole on one line, and each matrix of a chain in brackets";
    Fault::at(line, format!("{} stands among the rows; {hint}", quoted(text)))
}

/// A row, parted from its label. That is the text before a colon, or a first cell that is a word.
struct Labelled<'a> {
    label: Option<&'a str>,
    /// The text of the `cells`.
    text: &'a str,
    cells: Cells<'a>,
    is_label_a_cell: bool,
}

impl<'a> Labelled<'a> {
    fn of(text: &'a str) -> Self {
        if let Some((label, rest)) = text.split_once(':').map(|(label, rest)| (label.trim(), rest))
            // `1:4` is a range.
            && (is_word(label) || is_number(label) && rest.starts_with([' ', '\t']))
            // pandas writes `Unnamed: 0` above the labels.
            && label != "Unnamed"
            && !label.contains([',', ';', '\t'])
            && words(rest).all(is_entry)
        {
            return Self { label: Some(label), text: rest, cells: Cells::of(rest), is_label_a_cell: false };
        }
        // R prints `[1,]` before a row.
        if let Some((label, rest)) =
            text.trim_start().strip_prefix('[').and_then(|text| text.split_once(",]"))
            && is_number(label)
        {
            return Self { label: Some(label), text: rest, cells: Cells::of(rest), is_label_a_cell: false };
        }
        let cells = Cells::of(text);
        let label = cells.filled().next().filter(|first| is_word(first));
        Self { label, text, cells, is_label_a_cell: label.is_some() }
    }

    fn entries(&self) -> impl Iterator<Item = &'a str> {
        self.cells.filled().skip(self.is_label_a_cell.into())
    }
}

fn is_word(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_alphabetic() || c == '\\')
        && !MISSING.iter().any(|missing| cell.eq_ignore_ascii_case(missing))
}

/// A title is mostly words. A labelled row, or a row with one slip in it, must not pass for one.
fn is_title(text: &str) -> bool {
    // MATLAB reads a header of words as a row of NaN.
    if is_title_of_numbers(text) || words(text).all(is_nan) {
        return true;
    }
    let row = Labelled::of(text);
    let is_labelled_row = row.label.is_some() && row.entries().count() > 1 && row.entries().all(is_entry);
    let (numbers, all) = (words(text).filter(|word| is_number(word)).count(), words(text).count());
    let starts_with_entry = words(text).next().is_some_and(is_number);
    let has_words = words(text).any(|word| !is_entry(word) && word.contains(char::is_alphabetic));
    has_words && !is_labelled_row && 2 * numbers + usize::from(starts_with_entry) <= all
}

/// The header of 3GPP's table or of R's print, or a date.
fn is_title_of_numbers(text: &str) -> bool {
    let text = text.trim().trim_start_matches('"');
    let is_standard =
        text.get(.."row index".len()).is_some_and(|start| start.eq_ignore_ascii_case("row index"));
    let mut lengths: Vec<_> = text
        .split(['-', '/', '.'])
        .take(4)
        .map(|part| part.parse::<u16>().map_or(0, |_| part.len()))
        .collect();
    lengths.sort_unstable();
    is_standard || text.starts_with("[,1]") || lengths == [2, 2, 4]
}
