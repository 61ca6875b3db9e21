//! Reads base matrices and codes.
//!
//! Every character of a text is a part of one known form, a comment, or a title that the note quotes.
//! Anything
//! else is refused. A [`Source`] is a text, `forms` finds its numbers, `meaning` decides what they stand for,
//! and the [`Reading`] becomes an ensemble or a code.

mod binary;
mod choices;
mod code;
mod comments;
mod cues;
mod ensemble;
mod entries;
mod forms;
mod grid;
mod meaning;
mod reading;
mod remarks;
mod sheet;
mod source;
#[cfg(test)]
mod tests;

pub use choices::{Choices, Entries, Header};
pub use forms::write_alist;
pub use reading::{Given, Reading};
pub use source::Source;
