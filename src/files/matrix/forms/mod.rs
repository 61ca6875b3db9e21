//! The forms in which a matrix can be written, one to a file.

mod alist;
mod brackets;
mod matrix_market;
mod quasi_cyclic;
mod sized;
mod standard_table;
mod table;

use std::cell::OnceCell;

pub use alist::write_alist;

use super::{
    Choices, comments,
    entries::Matrix,
    grid::{Grid, NO_EDGE, is_nan},
    remarks::Remarks,
    sheet::Sheet,
};
use crate::files::Fault;

/// `None` if the text is not in this form. Once it is, all of it must be, or it is refused.
type Reader = fn(&Input, &mut Remarks) -> Result<Option<Written>, Fault>;

/// The first that knows the text reads it. Those with a mark of their own come first, then those that are
/// known by their shape. A table takes what is left.
const FORMS: &[Reader] = &[
    matrix_market::read,
    brackets::read,
    standard_table::read,
    sized::read,
    alist::read,
    quasi_cyclic::read,
    table::read,
];

/// A text, as each form gets to see it.
pub(super) struct Input<'a> {
    /// With its comments.
    whole: &'a str,
    text: &'a str,
    choices: &'a Choices,
    sheet: OnceCell<Result<Sheet<'a>, Fault>>,
}

/// What a text says.
pub(super) struct Written {
    /// For the note, as in "a C array".
    pub form: String,
    pub body: Body,
    /// The line on which the numbers begin.
    pub line: usize,
    pub kind: Kind,
    /// Whether it has a row for each bit.
    pub is_transposed: bool,
    pub lifting: Option<usize>,
    /// Counted from 1.
    pub unsent: Vec<usize>,
    /// Whether NaN stands among the entries, for no edge.
    pub has_nan: bool,
}

pub(super) enum Body {
    /// Every entry is written out. Several grids are the components of a chain.
    Rows(Vec<Grid>),
    /// Only the entries with an edge are listed.
    Listed(Matrix),
}

/// What the form itself says that its numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Unsaid,
    Shifts,
    /// The 1s of a whole code.
    Code,
}

pub(super) fn read(whole: &str, choices: &Choices, remarks: &mut Remarks) -> Result<Written, Fault> {
    let text = match matrix_market::banner(whole) {
        Some(_) => comments::strip(&matrix_market::without_comments(whole))?,
        None => comments::strip(whole)?,
    };
    let input = Input { whole, text: &text, choices, sheet: OnceCell::new() };
    let written = FORMS.iter().find_map(|read| read(&input, remarks).transpose());
    let written = written.unwrap_or(Err(Fault::whole("no numbers found")))?;
    if let Some(Ok(sheet)) = input.sheet.get() {
        sheet.titles.iter().try_for_each(|&(line, title)| remarks.title(line, title))?;
    }
    let mut words =
        text.lines().skip(written.line - 1).flat_map(|line| line.split(|c: char| !c.is_alphabetic()));
    let lacks_edges = written.body.grids().iter().any(|grid| grid.numbers().contains(&NO_EDGE));
    Ok(Written { has_nan: lacks_edges && words.any(is_nan), ..written })
}

impl<'a> Input<'a> {
    /// The text as lines of numbers. It is read once, for all the forms that ask.
    fn sheet(&self) -> Result<&Sheet<'a>, Fault> {
        self.sheet.get_or_init(|| Sheet::read((1..).zip(self.text.lines()))).as_ref().map_err(Fault::clone)
    }

    /// For a `form` that says itself where its entries are.
    fn refuse_other_layout(&self, form: &str) -> Result<(), Fault> {
        if self.choices.need_plain_rows() {
            return Err(Fault::whole(format!(
                "this is {form}, which takes neither --header nor lists as --entries"
            )));
        }
        Ok(())
    }
}

impl Body {
    pub fn grids(&self) -> &[Grid] {
        match self {
            Self::Rows(grids) => grids,
            Self::Listed(_) => &[],
        }
    }
}

impl Written {
    fn new(form: impl Into<String>, body: Body, line: usize) -> Self {
        let (form, unsent) = (form.into(), Vec::new());
        Self {
            form,
            body,
            line,
            kind: Kind::Unsaid,
            is_transposed: false,
            lifting: None,
            unsent,
            has_nan: false,
        }
    }

    fn of_rows(form: impl Into<String>, grid: Grid) -> Self {
        let line = grid.first_line();
        Self::new(form, Body::Rows(vec![grid]), line)
    }
}
