//! What the readers report.

use std::path::Path;

use crate::model::Error;

/// What is wrong with a text, before it is known which file the text came from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub line: Option<usize>,
    pub reason: String,
}

impl Fault {
    pub fn at(line: usize, reason: impl ToString) -> Self {
        Self { line: Some(line), reason: reason.to_string() }
    }

    pub fn whole(reason: impl ToString) -> Self {
        Self { line: None, reason: reason.to_string() }
    }

    pub fn in_file(self, path: impl AsRef<Path>) -> Error {
        Error::Input { path: path.as_ref().into(), line: self.line, reason: self.reason }
    }
}
