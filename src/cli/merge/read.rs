//! Turns the fields of a shard's results back into typed answers.

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use crate::{
    cli::invalid,
    model::{self, CodeShape, Error, Fitted, Setting, Settings},
    picture::{Chart, sweep_chart},
    report::{
        Answer, Answered, CodeSize, Counted, Counts, ErrorReport, Record, RunSummary, StoredTally,
        StoredThreshold, SweepReport,
    },
};

pub fn sweep_figure(records: &[Record]) -> Result<Chart> {
    let read = |record| Ok((settings(record)?, answer(record)?));
    let answers = records.iter().map(read).collect::<Result<Vec<_>>>()?;
    let rows =
        answers.iter().enumerate().map(|(index, (settings, answer))| Answered { index, settings, answer });
    Ok(sweep_chart(&SweepReport { rows: rows.collect(), is_whole: true })?)
}

fn answer(record: &Record) -> Result<Answer> {
    let answer = match record.contains_key("outcome") {
        true => RunSummary::deserialize(record).map(Answer::Run),
        false => StoredThreshold::deserialize(record).map(Answer::Threshold),
    };
    answer.map_err(damaged)
}

pub fn error_report(records: &[Record]) -> Result<ErrorReport> {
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

pub fn counts(record: &Record) -> Result<Counts> {
    let size = CodeSize::deserialize(record).map_err(damaged)?;
    Ok(Counts { size, tally: StoredTally::deserialize(record).map_err(damaged)? })
}

/// The settings with which `record` begins. Those that it lacks have their defaults.
fn settings(record: &Record) -> Result<Settings> {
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
