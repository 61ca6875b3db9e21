//! What the user says about a matrix, where its text leaves room for doubt.

use crate::{model::Error, view::Choice};

/// Whatever is `None` is taken from the text, or guessed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub entries: Option<Entries>,
    pub header: Option<Header>,
    /// Whether the text has a row for each bit, and not for each check.
    pub transpose: Option<bool>,
    /// The size of the circulants.
    pub lifting: Option<usize>,
    /// The columns that are never sent, counted from 1.
    pub unsent: Option<Vec<usize>>,
}

/// What the numbers in the rows stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    Counts,
    Shifts,
    /// Each line lists the columns of a row's 1s.
    RowLists,
    /// Each line lists the rows of a column's 1s.
    ColumnLists,
    /// Each line holds a row, a column, and perhaps a count.
    Coordinates,
}

/// Which margins of a table hold labels, and not entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    None,
    Row,
    Column,
    Both,
}

impl Choice for Entries {
    const NAMED: &[(Self, &str)] = &[
        (Self::Counts, "counts"),
        (Self::Shifts, "shifts"),
        (Self::RowLists, "row-lists"),
        (Self::ColumnLists, "column-lists"),
        (Self::Coordinates, "coordinates"),
    ];
}

impl Choice for Header {
    const NAMED: &[(Self, &str)] =
        &[(Self::None, "none"), (Self::Row, "row"), (Self::Column, "column"), (Self::Both, "both")];
}

impl Choices {
    /// Whether the `refusal` advises another reading of the same text.
    pub fn could_settle(refusal: &Error) -> bool {
        let advice = refusal.to_string();
        ["give --entries", "--no-transpose"].iter().any(|flag| advice.contains(flag))
    }

    /// Whether they speak of a plain table, which a form with a header of its own is not.
    pub(super) fn need_plain_rows(&self) -> bool {
        self.header.is_some() || !matches!(self.entries, None | Some(Entries::Counts | Entries::Shifts))
    }
}

impl Header {
    pub(super) fn has_row(self) -> bool {
        matches!(self, Self::Row | Self::Both)
    }

    pub(super) fn has_column(self) -> bool {
        matches!(self, Self::Column | Self::Both)
    }
}
