//! Everything that is read from or written to disk.

mod alist;
mod encoding;
mod matrix;
#[cfg(feature = "app")]
mod output;
mod preset;
mod quasi_cyclic;
#[cfg(feature = "app")]
mod store;
mod table;

pub use alist::write_alist;
pub use encoding::read_text;
pub use matrix::{Import, read_code};
#[cfg(feature = "app")]
pub use output::{cannot_write, write_atomically};
pub use preset::{Choice, Pace, Pane, Plot, Point, Preset, Scale, View};
#[cfg(feature = "app")]
pub use store::{Entry, Store};

/// What is wrong with a text, before it is known which file the text came from.
#[derive(Debug, PartialEq)]
struct Fault {
    line: Option<usize>,
    reason: String,
}

impl Fault {
    fn at(line: usize, reason: impl ToString) -> Self {
        Self { line: Some(line), reason: reason.to_string() }
    }

    fn whole(reason: impl ToString) -> Self {
        Self { line: None, reason: reason.to_string() }
    }

    fn in_file(self, path: impl AsRef<std::path::Path>) -> crate::model::Error {
        crate::model::Error::Input { path: path.as_ref().into(), line: self.line, reason: self.reason }
    }
}
