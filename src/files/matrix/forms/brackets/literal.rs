//! Reads one value: numbers in brackets, brackets in brackets, or either in a call that only converts them.

use super::{
    conversion,
    cursor::{Cursor, Gap, closer},
    latex,
    nesting::{Rank, Value},
};
use crate::{
    files::{
        Fault,
        matrix::{
            Choices,
            grid::{self, Grid, is_dash},
            remarks::Remarks,
        },
    },
    model::MAX_ENTRIES,
};

const MAX_DEPTH: usize = 10;
/// How a matrix was written, for the note.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Style {
    Square,
    Nested,
    Curly,
    Latex,
}

pub(super) struct Reader<'r> {
    choices: &'r Choices,
    pub remarks: &'r mut Remarks,
    pub style: Style,
    /// The brackets and calls around the place that is being read, outermost first.
    open: Vec<char>,
    /// The line of a dash that stands between two numbers, as a minus sign would.
    dash_between: Option<usize>,
    /// Whether some dash stands where a minus sign cannot.
    has_clear_dash: bool,
}

/// Stands for a call among the open brackets.
const CALL: char = 'f';

impl<'r> Reader<'r> {
    pub fn new(choices: &'r Choices, remarks: &'r mut Remarks) -> Self {
        Self {
            choices,
            remarks,
            style: Style::Square,
            open: Vec::new(),
            dash_between: None,
            has_clear_dash: false,
        }
    }

    pub fn value(&mut self, cursor: &mut Cursor) -> Result<Value, Fault> {
        if self.open.len() == MAX_DEPTH {
            return Err(cursor.fault("the brackets are nested too deeply"));
        }
        if let Some(grid) = latex::environment(cursor, self.choices, self.remarks)? {
            self.style = Style::Latex;
            return Ok(Value::new(grid, Rank::Block));
        }
        match cursor.peek() {
            Some(opener @ ('[' | '{' | '(')) => self.list(cursor, opener),
            _ => self.call(cursor),
        }
    }

    /// MATLAB would subtract where a paper means that there is no edge.
    pub fn check_dashes(&self) -> Result<(), Fault> {
        match self.dash_between.filter(|_| !self.has_clear_dash) {
            Some(line) => {
                Err(Fault::at(line, "a '-' between two numbers may subtract; write -1 for no edge"))
            }
            None => Ok(()),
        }
    }

    fn list(&mut self, cursor: &mut Cursor, opener: char) -> Result<Value, Fault> {
        let (start, parent) = (*cursor, self.open.iter().rfind(|&&open| open != CALL).copied());
        cursor.advance(1);
        if opener == '{' {
            self.style = self.style.max(Style::Curly);
        }
        self.open.push(opener);
        let mut ahead = *cursor;
        ahead.skip_blank();
        let value = if starts_value(ahead) {
            self.values(cursor, opener)?
        } else {
            // MATLAB ends a row with its line, but a row of its own brackets may run over several.
            let wraps = parent.is_some_and(|parent| parent == opener || opener == '(');
            self.numbers(cursor, wraps)?
        };
        self.open.pop();
        match cursor.peek() {
            _ if value.is_empty() && cursor.peek().is_some() => {
                Err(start.fault("a pair of brackets is empty"))
            }
            None => Err(start.fault(format!("a '{opener}' is never closed"))),
            found if found == closer(opener) => {
                cursor.advance(1);
                Ok(value)
            }
            Some(']' | '}' | ')') => {
                Err(cursor.fault_here(&format!("does not close the '{opener}' on line {}", start.line)))
            }
            Some('\'') => Err(cursor.fault(TRANSPOSE)),
            Some(_) => Err(cursor.fault_here(
                "is not understood here; write the entries out, with a row in each pair of brackets",
            )),
        }
    }

    fn values(&mut self, cursor: &mut Cursor, opener: char) -> Result<Value, Fault> {
        let (mut inner, mut gaps, mut has_squares) = (Vec::new(), Vec::new(), false);
        cursor.skip_blank();
        let line = cursor.line;
        self.style = self.style.max(Style::Nested);
        while starts_value(*cursor) {
            has_squares |= cursor.peek() == Some('[');
            inner.push(self.value(cursor)?);
            gaps.push(cursor.skip_gap());
            if inner.len() > MAX_ENTRIES {
                return Err(cursor.fault(format!("more than {MAX_ENTRIES} pairs of brackets")));
            }
        }
        gaps.pop();
        let is_in_doubt = self.choices.transpose.is_none() && !self.choices.need_plain_rows();
        if is_in_doubt && inner.iter().all(Value::may_be_row_of_cells) && !inner.is_empty() {
            return Err(Fault::at(line, LISTS_IN_CELLS));
        }
        if is_in_doubt && self.choices.lifting.is_some() && inner.len() > 1 && inner[0].rank == Rank::Matrix {
            self.remarks.doubt("the three levels of brackets were taken as a chain, and not as several shifts in each cell; --no-transpose confirms it");
        }
        let is_cell_array = opener == '{' && has_squares;
        Value::nest(inner, &gaps, is_cell_array, self.remarks).map_err(|reason| Fault::at(line, reason))
    }

    /// Reads up to the first character that can be no part of a number.
    fn numbers(&mut self, cursor: &mut Cursor, wraps: bool) -> Result<Value, Fault> {
        let (mut grid, first_line) = (Grid::default(), cursor.line);
        // The entries so far in this row, its line, and whether a comma follows its last entry.
        let (mut length, mut line, mut has_comma) = (0, cursor.line, false);
        loop {
            cursor.skip_spaces();
            let word = entry_at(cursor.rest);
            match cursor.peek() {
                Some('\n') if wraps => {}
                Some('\n' | ';') => {
                    grid.end_row(line);
                    (length, has_comma) = (0, false);
                }
                Some(',') if length == 0 || has_comma => {
                    return Err(cursor.fault(format!("cell {} is empty", length + 1)));
                }
                Some(',') => has_comma = true,
                _ if word.is_empty() => break,
                _ => {
                    if length == 0 {
                        line = cursor.line;
                    }
                    grid.push(grid::entry(cursor.advance(word.len()), line)?);
                    if is_dash(word) {
                        self.note_dash(cursor, length > 0 && !has_comma && word == "-");
                    }
                    (length, has_comma) = (length + 1, false);
                    continue;
                }
            }
            cursor.advance(1);
        }
        grid.end_row(line);
        let rank = if grid.len() > 1 { Rank::Block } else { Rank::Row };
        Ok(Value { is_wrapped: wraps && cursor.line > first_line, ..Value::new(grid, rank) })
    }

    fn note_dash(&mut self, after: &Cursor, follows_number: bool) {
        if follows_number
            && after.rest.trim_start_matches([' ', '\t']).starts_with(|c: char| c.is_ascii_digit())
        {
            self.dash_between.get_or_insert(after.line);
        } else {
            self.has_clear_dash = true;
        }
    }

    /// As in `np.array(…, dtype=int)` or `vec![…]`.
    fn call(&mut self, cursor: &mut Cursor) -> Result<Value, Fault> {
        let start = *cursor;
        let Some(name) = conversion::take_name(cursor) else {
            return Err(start.fault_here("is a formula, and nothing is computed; write the entries out"));
        };
        let has_parentheses = cursor.take("(");
        cursor.skip_blank();
        let ring = conversion::take_ring(cursor);
        self.open.push(CALL);
        let value = self.value(cursor)?;
        self.open.pop();
        conversion::check_type(name, &value, start)?;
        ring.into_iter().try_for_each(|ring| conversion::check_type(ring, &value, start))?;
        if has_parentheses {
            if cursor.skip_gap() == Gap::Comma && cursor.peek() != Some(')') {
                let argument = *cursor;
                let kind = cursor.take_while(|c| c != ')' && c != ',').trim();
                let kind =
                    kind.strip_prefix("dtype").map_or(kind, |rest| rest.trim_start_matches([' ', '=']));
                // MATLAB's `gf(H, 1)` is the field of two elements.
                conversion::check_type(
                    if (name, kind) == ("gf", "1") { name } else { kind },
                    &value,
                    argument,
                )?;
                cursor.skip_gap();
            }
            if !cursor.take(")") {
                return Err(after_value(*cursor));
            }
        }
        take_cast(cursor, &value)?;
        Ok(value)
    }
}

const LISTS_IN_CELLS: &str = "this looks like a matrix with a list of shifts in each cell, a form that is not \
    read; write the number of shifts in each cell, or the lifted code as an alist. As the components of a chain it \
    would have more checks than bits; --transpose or --no-transpose reads it as one";

const TRANSPOSE: &str = "a transpose is not applied; take the mark away, and give --transpose";

/// Why the text at `cursor` may not follow a matrix.
pub(super) fn after_value(cursor: Cursor) -> Fault {
    let marks = ["'", "’", "′", ".'", ".T", ".transpose", "^", "ᵀ"];
    match cursor.peek() {
        None => cursor.fault("a '(' is never closed"),
        Some(closer @ (']' | ')')) => cursor.fault(format!("a '{closer}' closes nothing")),
        _ if marks.iter().any(|mark| cursor.rest.starts_with(mark)) => cursor.fault(TRANSPOSE),
        _ => cursor.fault_here("follows the matrix, and nothing is computed; write the result's entries out"),
    }
}

/// The text of the entry that begins `text`, which need not be a valid one.
fn entry_at(text: &str) -> &str {
    let word = text.split(|c| " \t\n,;[]{}()".contains(c)).next().unwrap_or_default();
    word.split_once("...").map(|(before, _)| before).filter(|before| !before.is_empty()).unwrap_or(word)
}

pub(super) fn starts_value(mut cursor: Cursor) -> bool {
    cursor.peek().and_then(closer).is_some()
        || latex::starts_matrix(cursor.rest)
        || conversion::take_name(&mut cursor).is_some()
}

/// Passes `.astype(int)`.
fn take_cast(cursor: &mut Cursor, value: &Value) -> Result<(), Fault> {
    let start = *cursor;
    if cursor.take(".astype(") {
        conversion::check_type(cursor.take_while(|c| c != ')'), value, start)?;
        if !cursor.take(")") {
            return Err(after_value(*cursor));
        }
    }
    Ok(())
}
