//! Parts a line of a table into its cells.

use crate::files::matrix::grid::{is_entry, is_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Space,
    Tab,
    Comma,
    Semicolon,
    /// As in Markdown.
    Bar,
}

/// The cells of a line, up to the last that is filled.
#[derive(Clone, Debug)]
pub struct Cells<'a> {
    pub cells: Vec<&'a str>,
    pub separator: Separator,
    /// The number of cells with the empty ones at the end.
    pub all: usize,
}

/// What stands between spaces, commas, semicolons, bars and quotes.
pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split([' ', '\t', ',', ';', '|', '"']).filter(|word| !word.is_empty())
}

/// The rows on a line. Semicolons part cells in a spreadsheet's CSV, and rows where cells are parted
/// otherwise.
pub fn rows_on(line: &str) -> impl Iterator<Item = &str> {
    // A spreadsheet quotes the whole row if it was all in one cell.
    let unquoted = line.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let line = unquoted.filter(|inner| !inner.contains('"')).unwrap_or(line);
    let is_row = |part: &str| words(part).nth(1).is_some() && words(part).all(is_entry);
    let parts_rows = line.contains(';') && line.split(';').any(is_row) && !has_decimal_commas(line);
    line.split(move |c| parts_rows && c == ';')
}

/// As in `2,0;1,0`. Any other digits after the comma could be entries of their own.
fn has_decimal_commas(line: &str) -> bool {
    let mut numbers = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
    let is_decimal = |word: &str| {
        let is_zero = |digits: &str| !digits.is_empty() && digits.bytes().all(|digit| digit == b'0');
        word.split_once(',').is_some_and(|(whole, fraction)| is_number(whole) && is_zero(fraction))
    };
    numbers.clone().nth(1).is_some() && numbers.all(is_decimal)
}

impl<'a> Cells<'a> {
    pub fn of(line: &'a str) -> Self {
        let is_decimal = line.contains(',') && has_decimal_commas(line);
        let (separator, mark) = match line.trim() {
            inner if inner.starts_with('|') => (Separator::Bar, '|'),
            inner if inner.contains(';') => (Separator::Semicolon, ';'),
            inner if inner.contains(',') && !is_decimal => (Separator::Comma, ','),
            inner if inner.contains('\t') => (Separator::Tab, '\t'),
            _ => (Separator::Space, ' '),
        };
        let line = if separator == Separator::Bar { &line.trim_start()[1..] } else { line };
        let mut is_quoted = false;
        let parts = line.split(|c| {
            is_quoted ^= c == '"';
            !is_quoted && (c == mark || (separator == Separator::Space && (c == '\t' || c == '|')))
        });
        let mut cells = Vec::new();
        for part in parts {
            let cell = part.trim_matches([' ', '\t', '"']);
            let cell = if is_decimal { cell.split(',').next().unwrap_or(cell) } else { cell };
            if cell.contains([' ', '\t', '|']) && !cell.contains(',') && words(cell).all(is_entry) {
                cells.extend(words(cell));
            } else if !cell.is_empty() || separator != Separator::Space {
                cells.push(cell);
            }
        }
        let all = cells.len();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Self { cells, separator, all }
    }

    pub fn filled(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().copied().filter(|cell| !cell.is_empty())
    }

    /// The number of empty cells before the first that is filled.
    pub fn indent(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }
}

/// Whether spaces and commas cut a row into equal groups, as in `1 2, 2 1` or `1,5 2,5`.
pub fn is_grouped(line: &str) -> bool {
    let is_grouped_by = |mark: fn(char) -> bool| {
        let groups = line.split(mark).filter(|group| !group.trim().is_empty());
        let mut sizes = groups.map(|group| words(group).count()).peekable();
        let first = sizes.next().unwrap_or(0);
        first > 1 && sizes.peek().is_some() && sizes.all(|size| size == first)
    };
    line.contains(',')
        && !has_decimal_commas(line)
        && (is_grouped_by(|c| c == ',') || is_grouped_by(char::is_whitespace))
}

/// A line that only draws a rule, such as `-----` or Markdown's `|:-|-|`.
pub fn is_rule(line: &str) -> bool {
    let line = line.trim();
    let is_drawn = line.chars().all(|c| "-=_*+|:~ ".contains(c) || ('─'..='╿').contains(&c));
    let is_long = |stroke: &str| stroke.chars().count() > 2 && (stroke != "---" || stroke == line);
    is_drawn && (line.starts_with('|') && line.ends_with('|') || line.split(' ').any(is_long))
}
