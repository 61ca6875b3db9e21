//! The file that `--code` gives.

use std::path::Path;

use crate::{
    files::{Choices, Import, Reading, Source},
    finite::Code,
    model::{Result, Setting, text::printable},
};

pub struct CodeFile {
    /// The file's name, for the results.
    pub name: String,
    reading: Reading,
}

impl CodeFile {
    /// `given` is a path, or the matrix itself.
    pub fn read(given: &Path, choices: &Choices) -> Result<(Self, Code)> {
        let (source, name) = match given.to_str().filter(|text| Source::is_written_out(text)) {
            Some(text) => (Source::of_text(text), "matrix".into()),
            None => {
                let name = printable(&given.file_name().unwrap_or_default().to_string_lossy());
                (Source::of_file(given, Source::MAX_CODE_MIB)?, name)
            }
        };
        let reading = Reading::of(&[source], choices)?;
        let code = reading.code()?;
        Ok((Self { name, reading }, code))
    }

    /// What a plot says of the threshold beside this code's counts.
    pub fn remark_on_threshold(&self) -> &'static str {
        let is_protograph =
            |import: Import| import.changes.iter().any(|(setting, _)| *setting == Setting::Protograph);
        if self.ensemble().is_some_and(is_protograph) {
            "the threshold is that of the file's matrix, taken as a protograph"
        } else {
            "the threshold is that of the code's degree distributions"
        }
    }

    /// Its base matrix or its degree distributions, if it can be analysed.
    pub fn ensemble(&self) -> Option<Import> {
        self.reading.ensemble().ok()
    }
}
