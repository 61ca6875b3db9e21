//! Turns the fields of a shard's results back into typed answers.

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use crate::{
    analysis::threshold_of_long_codes,
    cli::invalid,
    model::{self, CodeShape, Error, Fitted, Note, Setting, Settings},
    picture::{Chart, error_chart, sweep_chart},
    report::{
        Answer, Answered, CodeSize, Counted, Counts, ErrorReport, Fields, Record, RunSummary, StoredTally,
        StoredThreshold, SweepReport,
    },
};

pub enum Merged {
    Sweep(Vec<(Settings, Answer)>),
    Errors(ErrorReport),
}

impl Merged {
    pub fn read(results: &[Fields]) -> Result<Self> {
        if results.first().is_some_and(|first| first.contains_key("frames")) {
            return error_report(results).map(Self::Errors);
        }
        let read = |fields| Ok((settings(fields)?, answer(fields)?));
        results.iter().map(read).collect::<Result<_>>().map(Self::Sweep)
    }

    /// The `fields` of a row as its shard has them, with the caveats of its answer.
    pub fn record(&self, row: usize, fields: &Fields) -> Record {
        let mut own = match self {
            Self::Sweep(answers) => answers[row].1.record(&answers[row].0),
            Self::Errors(report) => report.record(row),
        };
        // The shard's note has the others.
        own.caveats.retain(|caveat| caveat.has_field());
        Record { fields: fields.clone(), notes: notes(fields), ..own }
    }

    pub fn chart(&self) -> Result<Chart> {
        match self {
            Self::Sweep(answers) => {
                let rows = answers.iter().enumerate().map(|(index, (settings, answer))| Answered {
                    index,
                    settings,
                    answer,
                });
                Ok(sweep_chart(&SweepReport { rows: rows.collect(), is_whole: true })?)
            }
            // The results name a code from a file, but do not hold its degrees.
            Self::Errors(report) if report.file.is_some() => Ok(error_chart(report)),
            Self::Errors(report) => {
                let mut report = report.clone();
                for curve in report.curves() {
                    let first = &mut report.rows[curve[0]];
                    first.threshold = threshold_of_long_codes(&first.point.settings, &()).ok().flatten();
                }
                Ok(error_chart(&report))
            }
        }
    }
}

/// The field `note` holds one note, and then the warnings.
fn notes(record: &Fields) -> Vec<Note> {
    let Some(Value::String(note)) = record.get("note") else { return Vec::new() };
    let (note, separator) = (format!("; {note}"), format!("; {}", Note::WARNING));
    let mut parts = note.split(&separator);
    let first = parts.next().and_then(|first| first.strip_prefix("; ")).map(Note::new);
    first.into_iter().chain(parts.map(Note::warning)).collect()
}

fn answer(record: &Fields) -> Result<Answer> {
    let answer = match record.contains_key("outcome") {
        true => RunSummary::deserialize(record).map(Answer::Run),
        false => StoredThreshold::deserialize(record).map(Answer::Threshold),
    };
    answer.map_err(damaged)
}

fn error_report(records: &[Fields]) -> Result<ErrorReport> {
    #[derive(Deserialize)]
    struct How {
        code: Option<String>,
        real_bits: bool,
        optimal: bool,
    }
    let How { code: file, real_bits, optimal } = How::deserialize(&records[0]).map_err(damaged)?;
    let row = |record| {
        let (settings, counts) = (settings(record)?, counts(record)?);
        let shape = match file {
            Some(_) => CodeShape::of_file(counts.size.k, counts.size.transmitted),
            None => CodeShape::of_ensemble(&settings),
        };
        // The one that was given, and not what its σ leads back to.
        let point = Fitted { ebn0: record.get("ebn0").and_then(Value::as_f64), ..shape.fit(&settings)? };
        Ok(Counted { point, counts, is_done: true, threshold: None })
    };
    let rows = records.iter().map(row).collect::<Result<_>>()?;
    Ok(ErrorReport { rows, file, real_bits, optimal, is_whole: true, ..ErrorReport::default() })
}

pub fn counts(record: &Fields) -> Result<Counts> {
    let size = CodeSize::deserialize(record).map_err(damaged)?;
    Ok(Counts { size, tally: StoredTally::deserialize(record).map_err(damaged)? })
}

/// The settings with which `record` begins. Those that it lacks have their defaults.
fn settings(record: &Fields) -> Result<Settings> {
    let mut changes = Vec::new();
    // The kind of ensemble follows from the other fields, and so do the dB.
    let follows = |setting: &Setting| matches!(setting, Setting::Ensemble | Setting::Snr | Setting::Ebn0);
    for &setting in Setting::ALL.iter().filter(|setting| !follows(setting)) {
        let text = match record.get(setting.name()) {
            Some(Value::Null) if setting == Setting::MaxIter => model::Value::Unlimited.to_string(),
            Some(Value::Null) if setting == Setting::CodeIter => model::Value::Absent.to_string(),
            None | Some(Value::Null) => continue,
            Some(Value::String(text)) => text.clone(),
            Some(number) => number.to_string(),
        };
        changes.extend(setting.read(&text).map_err(Error::from)?.changes);
    }
    Ok(Settings::default().changed(changes).map_err(Error::from)?)
}

fn damaged(error: serde_json::Error) -> anyhow::Error {
    invalid(format!("a result is damaged: {error}"))
}
