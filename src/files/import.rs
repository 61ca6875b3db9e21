//! What a text changes in the settings, and how it was understood.

use crate::model::{Change, Note, Result, Settings};

#[derive(Debug)]
pub struct Import {
    pub changes: Vec<Change>,
    /// For the user to check. Warnings come last.
    pub notes: Vec<Note>,
}

impl Import {
    pub fn apply(&self, settings: &Settings) -> Result<Settings> {
        Ok(settings.changed(self.changes.clone())?)
    }
}
