//! The text of a matrix, from a file or as it was typed.

use std::path::{Path, PathBuf};

use super::binary;
use crate::{
    files::{
        Fault,
        encoding::{decode, plain_lines, read_bytes},
    },
    model::{Result, text::plain},
};

#[derive(Clone, Debug)]
pub struct Source {
    /// The file, unless it was typed.
    pub path: Option<PathBuf>,
    pub(super) text: String,
}

impl Source {
    pub const MAX_MATRIX_MIB: u64 = 16;
    pub const MAX_CODE_MIB: u64 = 256;

    /// `given` is a path, or the matrix itself.
    pub fn find(given: &str, max_mib: u64) -> Result<Self> {
        if Self::is_written_out(given) {
            Ok(Self::of_text(given))
        } else {
            Self::of_file(Path::new(given), max_mib)
        }
    }

    pub fn is_written_out(given: &str) -> bool {
        let has_extension = given
            .rsplit_once('.')
            .is_some_and(|(_, end)| end.len() > 1 && end.chars().all(char::is_alphabetic));
        let has_brackets = given.contains(['[', '{']) || given.contains("((");
        let is_text = given.contains(['\n', '\r'])
            || (has_brackets && (!has_extension || given.contains(' ')))
            || !given.contains(|c: char| c.is_alphabetic() || c == '/');
        is_text && !Path::new(given).is_file()
    }

    /// The text alone, never a file that it may name.
    pub fn of_text(text: &str) -> Self {
        Self::new(None, &plain_lines(text))
    }

    pub fn of_file(path: &Path, max_mib: u64) -> Result<Self> {
        let bytes = read_bytes(path, max_mib)?;
        let text = match binary::advice(&bytes, path) {
            Some(advice) => Err(Fault::whole(advice)),
            None => decode(&bytes),
        };
        Ok(Self::new(Some(path.into()), &text.map_err(|fault| fault.in_file(path))?))
    }

    /// What errors call it.
    pub(super) fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("matrix"))
    }

    /// Puts back the characters that a word processor or a PDF has replaced.
    fn new(path: Option<PathBuf>, text: &str) -> Self {
        let restore = |c| match c {
            '\t' => '\t',
            '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            // The pieces of tall brackets, and the lines of a box.
            '⎛'..='⎦' | '│' | '┃' => '|',
            '“' | '”' => '"',
            c => plain(c),
        };
        Self { path, text: text.chars().map(restore).collect() }
    }
}
