//! Something to tell the user beside a result.

use std::fmt;

/// A caveat in words: how input was understood, or what to know before a result is quoted.
///
/// The commands print the same. The words are for people, and may change between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub(crate) text: String,
    is_warning: bool,
}

impl Note {
    /// Begins a warning where notes stand in one text.
    pub(crate) const WARNING: &str = "warning: ";

    pub(crate) fn new(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_warning: false }
    }

    pub(crate) fn warning(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_warning: true }
    }

    /// Whether input was read by a guess, which may not be what was meant.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    pub(crate) fn joined(notes: &[Self]) -> String {
        notes.iter().map(Self::to_string).collect::<Vec<_>>().join("; ")
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_warning { Self::WARNING } else { "" }, self.text)
    }
}
