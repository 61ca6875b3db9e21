//! Turns the fields of a shard's results back into typed answers.

use anyhow::Result;
use serde::Deserialize;

use crate::{
    cli::invalid,
    picture::{Chart, sweep_chart},
    report::{Answer, Answered, Record, RunSummary, StoredThreshold, SweepReport, record},
};

pub fn sweep_figure(records: &[Record]) -> Result<Chart> {
    let read = |record| Ok((record::settings(record)?, answer(record)?));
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

fn damaged(error: serde_json::Error) -> anyhow::Error {
    invalid(format!("a result is damaged: {error}"))
}
