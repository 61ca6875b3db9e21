//! The matrices that some texts hold, with all that the user must be told about them.

use std::path::PathBuf;

use super::{
    Choices, Entries, Source, cues,
    entries::Matrix,
    forms::{self, Kind},
    meaning,
    remarks::{Remarks, some_of},
};
use crate::{
    files::Fault,
    model::{Error, Result},
    view::Choice,
};

/// The base graphs of 5G, whose first two columns are never sent.
const SHAPES_OF_5G: [(usize, usize); 2] = [(46, 68), (42, 52)];

/// A matrix as the user gave it, which can be read again with other choices.
#[derive(Clone, Debug)]
pub struct Given {
    pub sources: Vec<Source>,
    pub choices: Choices,
}

impl Given {
    pub fn new(source: Source) -> Self {
        Self { sources: vec![source], choices: Choices::default() }
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.sources.iter().filter_map(|source| source.path.clone())
    }

    pub fn read(&self) -> Result<Reading> {
        Reading::of(&self.sources, &self.choices)
    }
}

/// It becomes an ensemble in `ensemble.rs`, and a code in `code.rs`.
#[derive(Debug)]
pub struct Reading {
    /// At least one. Several are the components of a chain.
    pub(super) components: Vec<Matrix>,
    pub(super) entries: Entries,
    /// Whether it is a whole code, and not a base matrix.
    pub(super) is_code: bool,
    pub(super) lifting: Option<usize>,
    /// Counted from 1, in ascending order.
    pub(super) unsent: Vec<usize>,
    pub(super) remarks: Remarks,
    forms: Vec<String>,
    /// The name of the first text, and the line on which its numbers begin.
    origin: (PathBuf, usize),
}

impl Reading {
    pub fn of(sources: &[Source], choices: &Choices) -> Result<Self> {
        let (mut all, mut remarks) = (Vec::new(), Remarks::default());
        for source in sources {
            let written = forms::read(&source.text, choices, &mut remarks)
                .map_err(|fault| fault.in_file(source.name()))?;
            if written.kind == Kind::Code && sources.len() > 1 {
                return Err(Fault::whole("an alist cannot be part of a chain").in_file(source.name()));
            }
            all.push(written);
        }
        let (source, first) =
            sources.first().zip(all.first()).ok_or(Error::Invalid("no matrix was given".into()))?;
        let mut reading = Self {
            components: Vec::new(),
            entries: meaning::decide(&all.iter().collect::<Vec<_>>(), choices, &mut remarks),
            is_code: first.kind == Kind::Code,
            lifting: first.lifting,
            unsent: all.iter().flat_map(|written| written.unsent.iter().copied()).collect(),
            remarks,
            forms: all.iter().map(|written| written.form.clone()).collect(),
            origin: (source.name().into(), first.line),
        };
        reading.forms.dedup();
        for (source, written) in sources.iter().zip(all) {
            let is_transposed = written.is_transposed || choices.transpose == Some(true);
            let matrices = meaning::matrices(written, reading.entries, &mut reading.remarks);
            let matrices = matrices.map_err(|fault| fault.in_file(source.name()))?.into_iter();
            reading
                .components
                .extend(matrices.map(|matrix| if is_transposed { matrix.transposed() } else { matrix }));
        }
        reading.follow(choices).map_err(|reason| reading.refuse(reason))?;
        reading.doubt_shape(choices);
        cues::heed(&mut reading.remarks, choices, !reading.unsent.is_empty())
            .map_err(|fault| fault.in_file(source.name()))?;
        Ok(reading)
    }

    /// Whether the entries are circulant shifts.
    pub fn has_shifts(&self) -> bool {
        self.entries == Entries::Shifts
    }

    pub fn has_more_checks_than_bits(&self) -> bool {
        self.components[0].rows > self.components[0].columns
    }

    /// A fault of the matrix as a whole.
    pub(super) fn refuse(&self, reason: impl ToString) -> Error {
        Fault::at(self.origin.1, reason).in_file(&self.origin.0)
    }

    /// The form or forms, for the note.
    pub(super) fn form(&self) -> String {
        self.forms.join(" and ")
    }

    /// Lets the user's choices take the place of what the text says.
    fn follow(&mut self, choices: &Choices) -> Result<(), String> {
        if choices.transpose == Some(true) {
            if !self.unsent.is_empty() {
                return Err(
                    "it marks unsent columns, so its columns are the bits; leave --transpose out".into()
                );
            }
            self.remarks.fact("it was transposed");
        }
        if let Some(size) = choices.lifting {
            if !self.has_shifts() {
                let entries = if self.is_code { "a whole code" } else { self.entries.name() };
                return Err(format!("--lifting needs a matrix of shifts, and this holds {entries}"));
            }
            if let Some(own) = self.lifting.replace(size).filter(|&own| own != size) {
                self.remarks.fact(format!("--lifting takes the place of its lifting size {own}"));
            }
        }
        let own = in_order(std::mem::take(&mut self.unsent));
        self.unsent = choices.unsent.clone().map_or(own.clone(), in_order);
        if !own.is_empty() && own != self.unsent {
            self.remarks
                .fact(format!("--punctured-columns takes the place of its own, {}", some_of(own.iter())));
        } else if !own.is_empty() {
            let (noun, verb) = if own.len() == 1 { ("column", "is") } else { ("columns", "are") };
            self.remarks.fact(format!("{noun} {} {verb} not sent", some_of(own.iter())));
        }
        Ok(())
    }

    fn doubt_shape(&mut self, choices: &Choices) {
        let Matrix { rows, columns, .. } = self.components[0];
        if rows > columns && choices.transpose.is_some() {
            self.remarks.doubt("it has more checks than bits");
        } else if rows > columns {
            let could_be_listed =
                self.entries == Entries::Counts && columns <= 3 && choices.entries.is_none();
            let or_listed = if could_be_listed {
                ", or --entries coordinates if each is a row, a column and a count"
            } else {
                ""
            };
            self.remarks.doubt(format!(
                "it has more checks than bits; give --transpose if its rows are the bits{or_listed}"
            ));
        }
        if SHAPES_OF_5G.contains(&(rows, columns)) && self.unsent.is_empty() && choices.unsent.is_none() {
            self.remarks.doubt(
                "every column was taken as sent, but 5G leaves out its first two: --punctured-columns 1:2",
            );
        }
    }
}

fn in_order(mut columns: Vec<usize>) -> Vec<usize> {
    columns.sort_unstable();
    columns.dedup();
    columns
}
