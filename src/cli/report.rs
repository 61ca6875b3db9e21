//! Prints records as text, CSV or JSON.

use std::io::Write;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde_json::Value;

use super::record::Record;
use crate::model::{Setting, number, text::printable};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Csv,
    Json,
}

#[derive(Args)]
pub struct Reporter {
    /// How to print the result [default: text]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
}

/// Fields that would crowd a text table. CSV and JSON have them all.
#[rustfmt::skip]
const DETAILS: &[&str] = &[
    "gap_degrees", "gap_chain", "gap_limit", "estimate", "error_floor", "k_exact", "transmitted", "code",
    "real_bits", "optimal", "erased_bits", "erased_bits_squared", "wrong_bits", "bit_erasure_rate_interval",
    "interrupted", "note", "shard", "job", "row", "rows", "set_by_target",
];

impl Reporter {
    /// Prints one result, which `text` puts into words.
    pub fn one(
        &self,
        mut record: Record,
        notes: &[String],
        text: impl FnOnce(&Record) -> String,
    ) -> Result<()> {
        annotate(&mut record, notes);
        match self.format.unwrap_or_default() {
            Format::Text => print(text(&record) + &footnotes([&record])),
            Format::Csv => print(csv([record])?),
            Format::Json => print(serde_json::to_string_pretty(&record)? + "\n"),
        }
    }

    pub fn many(&self, mut records: Vec<Record>, notes: &[String]) -> Result<()> {
        records.iter_mut().for_each(|record| annotate(record, notes));
        match self.format.unwrap_or_default() {
            Format::Text => print(table(&records) + &footnotes(&records)),
            Format::Csv => print(csv(records)?),
            Format::Json => print(serde_json::to_string_pretty(&records)? + "\n"),
        }
    }
}

pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = std::io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).context("cannot write the result")
}

fn annotate(record: &mut Record, notes: &[String]) {
    if !notes.is_empty() {
        record.insert("note".into(), notes.join("; ").into());
    }
}

/// What a reader of the text must not miss.
fn footnotes<'a>(records: impl IntoIterator<Item = &'a Record>) -> String {
    let mut notes: Vec<&str> = Vec::new();
    for record in records {
        let is = |field: &str, value: bool| record.get(field) == Some(&Value::Bool(value));
        let rate = record.get("rate").and_then(Value::as_f64).unwrap_or(0.5);
        let applicable = [
            record.get("note").and_then(Value::as_str),
            (rate <= 0.0)
                .then_some("a rate of zero or less means as many checks as bits: the code carries nothing"),
            (rate > 1.0).then_some("a rate above 1 sends fewer bits than the message has: it cannot decode"),
            is("error_floor", true)
                .then_some("this ensemble has an error floor, so its threshold depends on --target"),
            (is("set_by_target", true) && is("error_floor", false)).then_some(
                "the residual grows gently from 0 here, and --target lifts the threshold above where it starts"),
            is("estimate", true).then_some("an estimate is predicted from shorter runs, and not confirmed"),
            is("k_exact", false).then_some("the code is too long to find its rank: k is bits minus checks"),
            is("interrupted", true).then_some("interrupted: these are the counts so far"),
        ];
        let new: Vec<_> = applicable.into_iter().flatten().filter(|note| !notes.contains(note)).collect();
        notes.extend(new);
    }
    notes.iter().map(|note| format!("Note: {}.\n", printable(note))).collect()
}

/// A value for people: six decimals, or three digits where it is small.
pub fn readable(value: &Value) -> String {
    match value {
        Value::Null => "-".into(),
        Value::String(text) if text.len() > 120 => {
            printable(&text.chars().take(100).collect::<String>()) + "..."
        }
        Value::String(text) => printable(text),
        Value::Array(ends) => ends.iter().map(readable).collect::<Vec<_>>().join(" to "),
        _ => match value.as_f64().filter(|_| value.is_f64()) {
            Some(0.0) => "0".into(),
            Some(real) if real.abs() < 1e-3 => format!("{real:.2e}"),
            Some(real) => format!("{real:.6}"),
            None => value.to_string(),
        },
    }
}

/// Lines of a label and a value, aligned.
pub fn labelled(lines: &[(&str, String)]) -> String {
    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    lines.iter().map(|(label, value)| format!("  {label:width$}  {}\n", value.trim_end())).collect()
}

/// The settings that all records share on a line, and a column for each other field.
pub fn table(records: &[Record]) -> String {
    let Some(first) = records.first() else { return String::new() };
    let (mut shared, mut columns) = (Vec::new(), Vec::new());
    for (name, value) in first.iter().filter(|(name, _)| !DETAILS.contains(&name.as_str())) {
        let is_setting = Setting::ALL.iter().any(|setting| setting.name() == name);
        // Settings and the ends of a bracket are exact, and are shown so.
        let is_exact = is_setting || ["threshold", "fails_at"].contains(&name.as_str());
        let show = |value: &Value| {
            value
                .as_f64()
                .filter(|_| is_exact && value.is_f64())
                .map_or_else(|| readable(value), number::shortest)
        };
        if is_setting && records.iter().all(|record| record.get(name) == Some(value)) {
            shared.extend((!value.is_null() && value != "").then(|| format!("{name} {}", show(value))));
        } else {
            let cells = records.iter().map(|record| record.get(name).map_or(String::new(), show));
            let cells: Vec<_> = [name.clone()].into_iter().chain(cells).collect();
            columns.push((cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0), cells));
        }
    }
    let line = |row: usize| {
        let cells: String = columns.iter().map(|(width, cells)| format!("{:width$}  ", cells[row])).collect();
        cells.trim_end().to_owned() + "\n"
    };
    let heading = if shared.is_empty() { String::new() } else { shared.join(", ") + "\n\n" };
    heading + &(0..=records.len()).map(line).collect::<String>()
}

/// CSV that pandas and pgfplots read as it is. An interval takes two columns, and null is an empty cell.
pub fn csv(records: impl IntoIterator<Item = Record>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (index, record) in records.into_iter().enumerate() {
        let mut cells = Vec::new();
        for (name, value) in record {
            if name.ends_with("interval") {
                cells.extend([
                    (format!("{name}_low"), cell(&value[0])),
                    (format!("{name}_high"), cell(&value[1])),
                ]);
            } else {
                cells.push((name, cell(&value)));
            }
        }
        if index == 0 {
            writer.write_record(cells.iter().map(|(name, _)| name))?;
        }
        writer.write_record(cells.iter().map(|(_, cell)| cell))?;
    }
    Ok(writer.into_inner()?)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => {
            // pgfplots knows no quoting, and every setting reads a semicolon as it does a comma.
            let text = printable(text).replace(',', ";");
            // A spreadsheet would run these as formulas.
            if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
        }
        other => other.to_string(),
    }
}
