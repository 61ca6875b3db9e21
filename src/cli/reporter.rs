//! Prints records as text, CSV or JSON.

use std::io::{
    BufWriter, Write, {self},
};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::table;
use crate::{
    model::{Method, Note, text::printable},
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
    pub fn one(&self, mut record: Record, notes: &[Note], text: impl FnOnce() -> String) -> Result<()> {
        annotate(&mut record, notes);
        match self.format.unwrap_or_default() {
            Format::Text => print(text() + &footnotes([record])),
            Format::Csv => stream(|out| csv::write(out, [record])),
            Format::Json => print_json(&record),
        }
    }

    /// A record takes about 10 kB, so the `records` are made anew for each pass over them.
    pub fn many(&self, records: impl Iterator<Item = Record> + Clone, notes: &[Note]) -> Result<()> {
        let records = records.map(|mut record| {
            annotate(&mut record, notes);
            record
        });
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

pub fn annotate(record: &mut Record, notes: &[Note]) {
    // The note of a shard's record is whole already.
    let caveat = approximation(record).filter(|_| !record.contains_key("note"));
    let mut notes: Vec<_> = notes.iter().cloned().chain(caveat.map(Note::new)).collect();
    if !notes.is_empty() {
        notes.sort_by_key(Note::is_warning);
        // A note may quote a title, in which those words must not pass for the start of a warning.
        let notes: Vec<_> = notes
            .iter()
            .map(|note| note.to_string().replace(&next_warning(), &format!(", {}", Note::WARNING)))
            .collect();
        record.insert("note".into(), notes.join("; ").into());
    }
}

/// What stands before each warning in the field `note`, unless that begins with it.
fn next_warning() -> String {
    format!("; {}", Note::WARNING)
}

/// Writes the notes to standard error, for output that has no place for them.
pub fn tell_aside(mut record: Record, notes: &[Note]) {
    annotate(&mut record, notes);
    if let Some(note) = record.get("note").and_then(Value::as_str) {
        _ = io::stderr().write_all(as_lines(note).as_bytes());
    }
}

fn approximation(record: &Record) -> Option<String> {
    let place = if record.get("window").is_some_and(Value::is_number) {
        " without the window, and `simulate` a real code's with it"
    } else if record.contains_key("max_degree") {
        " for this code, in `run` or `threshold`"
    } else {
        ""
    };
    (record.get("method")? == Method::Matched.name()).then(|| format!("{}{place}", Method::CAVEAT))
}

/// What a reader of the text must not miss.
fn footnotes(records: impl IntoIterator<Item = Record>) -> String {
    let mut notes: Vec<String> = Vec::new();
    for record in records {
        let is = |field: &str, value: bool| record.get(field) == Some(&Value::Bool(value));
        let rate = record.get("rate").and_then(Value::as_f64).unwrap_or(0.5);
        let has_window = record.get("window").is_some_and(Value::is_number);
        let applicable = [
            record.get("note").and_then(Value::as_str),
            (rate <= 0.0)
                .then_some("a rate of zero or less means as many checks as bits: the code carries nothing"),
            (rate > 1.0).then_some("a rate above 1 sends fewer bits than the message has: it cannot decode"),
            is("error_floor", true)
                .then_some("this ensemble has an error floor, so its threshold depends on --target"),
            (is("set_by_target", true) && is("error_floor", false)).then_some(match has_window {
                true => "a window leaves some residual behind, so its threshold depends on --target",
                false if record.contains_key("method") => "the residual grows gently from 0 here, and --target moves the threshold to more noise than where it starts",
                false => "the residual grows gently from 0 here, and --target lifts the threshold above where it starts",
            }),
            (is("set_by_target", true) && record.get("uncertainty_sigma").is_some_and(Value::is_number))
                .then_some("more --samples would move it towards less noise too, by more than its uncertainty"),
            is("estimate", true).then_some("an estimate is predicted from nearby runs, and not confirmed"),
            is("unlimited_estimate", true).then_some("the unlimited threshold, and with it the last two gaps, is extrapolated"),
            is("k_exact", false).then_some("the code is too long to find its rank: k is bits minus checks"),
            is("interrupted", true).then(|| match record.contains_key("frames") {
                true => "interrupted: these are the counts so far",
                false => "interrupted: this is as far as it came",
            }),
            (is("partial", true) && !is("interrupted", true)).then_some("partial: the command stopped before all its work was done"),
        ];
        for note in applicable.into_iter().flatten() {
            if !notes.iter().any(|known| known == note) {
                notes.push(note.into());
            }
        }
    }
    notes.iter().map(|note| as_lines(note)).collect()
}

/// A note, with each warning in it on a line of its own.
fn as_lines(note: &str) -> String {
    let (note, separator) = (format!("; {note}"), next_warning());
    let parts = note.split(&separator).map(|part| printable(part.trim_start_matches("; ")));
    let labels = std::iter::once("Note").chain(std::iter::repeat("Warning"));
    let lines = labels.zip(parts).filter(|(_, part)| !part.is_empty());
    lines.map(|(label, part)| format!("{label}: {part}.\n")).collect()
}
