//! The figure of a whole sweep, which chooses its own axis.

use std::collections::HashSet;

use super::{Chart, Curves};
use crate::{
    model::{Error, Result, Setting, Settings, number},
    report::{Answer, Caveat, SweepReport, quoted_threshold},
};

/// No legend can tell more apart.
const MOST_CURVES: usize = 60;

/// Refuses a sweep that cannot be drawn, before it is computed.
pub fn check_sweep_chart(points: &[Settings]) -> Result<()> {
    curves(&points.iter().collect::<Vec<_>>()).map(drop)
}

fn curves<'a>(points: &'a [&'a Settings]) -> Result<Curves<'a>> {
    let against = varied_level(points).or_else(|| Curves::usual_axis(points));
    // A single point stands above the name of its decoder.
    let curves = Curves::new(points, against.unwrap_or(Setting::Decoder));
    match curves.members.len() {
        ..=MOST_CURVES => Ok(curves),
        count => Err(Error::Invalid(format!(
            "a figure holds at most {MOST_CURVES} curves, and this sweep has {count}"
        ))),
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
pub fn sweep_chart(report: &SweepReport) -> Result<Chart> {
    let points: Vec<_> = report.rows.iter().map(|row| row.settings).collect();
    let curves = curves(&points)?;
    let (mut runs, mut thresholds, mut is_estimated) = (Vec::new(), Vec::new(), false);
    for row in &report.rows {
        match row.answer {
            Answer::Run(run) => runs.push((run.outcome, run.iterations)),
            Answer::Threshold(found) => {
                thresholds.push(found.threshold.map(|epsilon| quoted_threshold(row.settings, epsilon)));
                is_estimated |= found.estimated;
            }
        }
    }
    let mut chart = match points.len() {
        all if all == runs.len() => curves.of_runs(&runs),
        all if all == thresholds.len() => curves.of_thresholds(&thresholds),
        _ => return Err(Error::Invalid("a figure shows runs or thresholds, and not both".into())),
    };
    chart.remarks.extend(is_estimated.then(|| Caveat::Estimate.brief()));
    let missing = thresholds.iter().filter(|threshold| threshold.is_none()).count();
    chart.remarks.extend((missing > 0).then(|| format!("not shown: {missing} that never decode")));
    Ok(chart.partial_unless(report.is_whole))
}
