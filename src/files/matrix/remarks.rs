//! What the user is told about a reading.

use crate::{
    files::Fault,
    model::{Note, text::quoted},
};

/// The most lines of text that may stand around a matrix.
const MAX_TITLES: usize = 10_000;
/// The note quotes this many titles or labels, and counts the rest.
const QUOTED: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Remarks {
    /// Text that is no part of the matrix, with its line.
    pub titles: Vec<(usize, String)>,
    /// The names of the matrices, with their lines.
    pub names: Vec<(usize, String)>,
    facts: Vec<String>,
    doubts: Vec<String>,
}

impl Remarks {
    pub fn title(&mut self, line: usize, text: &str) -> Result<(), Fault> {
        if self.titles.len() == MAX_TITLES {
            return Err(Fault::at(line, format!("more than {MAX_TITLES} lines of text that is no matrix")));
        }
        self.titles.push((line, text.trim().into()));
        Ok(())
    }

    pub fn fact(&mut self, fact: impl Into<String>) {
        add_once(&mut self.facts, fact.into());
    }

    /// A guess, with what settles it.
    pub fn doubt(&mut self, doubt: impl Into<String>) {
        add_once(&mut self.doubts, doubt.into());
    }

    /// One note that begins with the `summary`, and a warning for each doubt.
    pub fn into_notes(self, summary: String) -> Vec<Note> {
        let mut parts = vec![summary];
        parts.extend(self.facts);
        if !self.titles.is_empty() {
            let titles = self.titles.iter().map(|(_, title)| quoted(title));
            parts.push(format!("took as a title {}", some_of(titles)));
        }
        std::iter::once(Note::new(parts.join("; "))).chain(self.doubts.iter().map(Note::warning)).collect()
    }
}

/// The components of a chain would each say the same.
fn add_once(remarks: &mut Vec<String>, remark: String) {
    if !remarks.iter().rev().take(QUOTED).any(|earlier| *earlier == remark) {
        remarks.push(remark);
    }
}

/// The first few `items`, and the number of the others.
pub(super) fn some_of(mut items: impl Iterator<Item = impl ToString>) -> String {
    let first: Vec<_> = items.by_ref().take(QUOTED).map(|item| item.to_string()).collect();
    match items.count() {
        0 => first.join(", "),
        others => format!("{} and {others} more", first.join(", ")),
    }
}
