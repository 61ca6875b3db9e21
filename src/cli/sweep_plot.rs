//! Draws the results of a sweep. It reads only their records, so that `merge` can use it too.

use std::collections::HashSet;

use anyhow::Result;
use serde_json::Value;

use super::invalid;
use crate::{
    evolution::Outcome,
    model::{Setting, Settings, number},
    picture::{Chart, Curves},
    report::{Record, record},
};

/// No legend can tell more apart.
const MOST_CURVES: usize = 60;

/// Refuses a sweep that cannot be drawn, before it is computed.
pub fn check(points: &[Settings]) -> Result<()> {
    curves(&points.iter().collect::<Vec<_>>()).map(drop)
}

fn curves<'a>(points: &'a [&'a Settings]) -> Result<Curves<'a>> {
    let against = varied_level(points).or_else(|| Curves::usual_axis(points));
    // A single point stands above the name of its decoder.
    let curves = Curves::new(points, against.unwrap_or(Setting::Decoder));
    match curves.members.len() {
        ..=MOST_CURVES => Ok(curves),
        count => {
            Err(invalid(format!("a figure holds at most {MOST_CURVES} curves, and this sweep has {count}")))
        }
    }
}

/// In noise it is the measure in dB that takes the fewest values, so that the curves share their places.
fn varied_level(points: &[&Settings]) -> Option<Setting> {
    let count = |setting: Setting| {
        let values = points.iter().map(|point| Some(number::fixed(point.value(setting)?.number()?, 9)));
        Some((setting, values.collect::<Option<HashSet<_>>>()?.len()))
    };
    match [Setting::Ebn0, Setting::Snr].into_iter().filter_map(count).min_by_key(|&(_, count)| count) {
        Some((decibels, count)) => (count > 1).then_some(decibels),
        None => points.iter().any(|point| point.epsilon() != points[0].epsilon()).then_some(Setting::Epsilon),
    }
}

/// Thresholds, or the iterations of runs, against what was varied.
pub fn chart(mut records: impl Iterator<Item = Record> + Clone) -> Result<Chart> {
    let points = records.clone().map(|record| record::settings(&record)).collect::<Result<Vec<_>, _>>()?;
    let points: Vec<_> = points.iter().collect();
    let curves = curves(&points)?;
    if let Some(runs) = records.clone().map(|record| run(&record)).collect::<Option<Vec<_>>>() {
        return Ok(curves.of_runs(&runs));
    }
    let thresholds: Vec<_> = records.clone().map(|record| record.get("threshold")?.as_f64()).collect();
    let mut chart = curves.of_thresholds(&thresholds);
    if records.any(|record| record.get("estimate") == Some(&Value::Bool(true))) {
        chart.remarks.push("estimated".into());
    }
    let missing = thresholds.iter().filter(|threshold| threshold.is_none()).count();
    chart.remarks.extend((missing > 0).then(|| format!("not shown: {missing} that never decode")));
    Ok(chart)
}

/// The outcome and the iterations, if `record` is that of a run.
fn run(record: &Record) -> Option<(Outcome, u64)> {
    let name = record.get("outcome")?.as_str()?;
    let outcomes = [Outcome::Decoded, Outcome::Stuck, Outcome::IterationLimit];
    Some((outcomes.into_iter().find(|outcome| outcome.name() == name)?, record.get("iterations")?.as_u64()?))
}
