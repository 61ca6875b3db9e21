//! Prints records as text, CSV or JSON.

use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde::{Serialize, Serializer};

use super::table;
use crate::{
    model::{Note, text::printable},
    report::{Record, csv, with_same_fields},
};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Csv,
    Json,
}

#[derive(Args, Clone, Copy)]
pub struct Reporter {
    /// text, csv or json [default: text]
    #[arg(long, ignore_case = true, hide_possible_values = true)]
    pub format: Option<Format>,
}

impl Reporter {
    /// Prints one result, which `text` puts into words.
    pub fn one(&self, record: Record, notes: &[Note], text: impl FnOnce() -> String) -> Result<()> {
        let record = record.noted(notes);
        match self.format.unwrap_or_default() {
            Format::Text => print(text() + &footnotes([record])),
            Format::Csv => stream(|out| csv::write(out, [record])),
            Format::Json => print_json(&record),
        }
    }

    /// A record takes about 10 kB, so the `record` of each of the `rows` is made anew for each pass over them.
    pub fn many(&self, rows: usize, record: &dyn Fn(usize) -> Record, notes: &[Note]) -> Result<()> {
        let records = (0..rows).map(|row| record(row).noted(notes));
        match self.format.unwrap_or_default() {
            Format::Text => stream(|out| {
                table::write(&mut *out, with_same_fields(records.clone()))?;
                out.write_all(footnotes(records).as_bytes())
            }),
            Format::Csv => stream(|out| csv::write(out, with_same_fields(records))),
            Format::Json => stream(|out| {
                serde_json::Serializer::pretty(&mut *out).collect_seq(records)?;
                writeln!(out)
            }),
        }
    }
}

pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    stream(|out| out.write_all(bytes.as_ref()))
}

pub fn print_json(value: &impl Serialize) -> Result<()> {
    stream(|out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}

/// Prints what `write` writes, as it comes.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).context("cannot write the result")
}

/// A terminal that has gone is no reason to fail.
pub fn warn(warning: String) {
    _ = writeln!(io::stderr(), "{}", printable(&Note::warning(warning).to_string()));
}

/// Writes the notes to standard error, for output that has no place for them.
pub fn tell_aside(record: Record, notes: &[Note]) {
    _ = io::stderr().write_all(as_lines(&record.noted(notes).notes).as_bytes());
}

/// What a reader of the text must not miss, each once.
fn footnotes(records: impl IntoIterator<Item = Record>) -> String {
    let mut footnotes: Vec<String> = Vec::new();
    for Record { notes, caveats, .. } in records {
        let caveats = caveats.iter().map(|caveat| as_lines(&[Note::new(caveat)]));
        for footnote in std::iter::once(as_lines(&notes)).chain(caveats) {
            if !footnotes.contains(&footnote) {
                footnotes.push(footnote);
            }
        }
    }
    footnotes.concat()
}

/// The notes on one line, and each warning on a line of its own.
fn as_lines(notes: &[Note]) -> String {
    let (warnings, others): (Vec<_>, Vec<_>) = notes.iter().cloned().partition(Note::is_warning);
    let first = (!others.is_empty()).then(|| ("Note", Note::joined(&others)));
    let lines = first.into_iter().chain(warnings.into_iter().map(|warning| ("Warning", warning.text)));
    lines.map(|(label, text)| format!("{label}: {}.\n", printable(&text))).collect()
}
