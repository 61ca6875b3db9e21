//! What a text changes in the settings, and how it was understood.

use crate::model::{Change, Result, Settings};

/// Begins a note about a reading that may not be what the user meant.
pub const WARNING: &str = "warning: ";

#[derive(Debug)]
pub struct Import {
    pub changes: Vec<Change>,
    /// For the user to check. Warnings come last.
    pub notes: Vec<String>,
}

impl Import {
    pub fn apply(&self, settings: &Settings) -> Result<Settings> {
        Ok(settings.changed(self.changes.clone())?)
    }
}

pub fn warning(doubt: impl AsRef<str>) -> String {
    format!("{WARNING}{}", doubt.as_ref())
}
