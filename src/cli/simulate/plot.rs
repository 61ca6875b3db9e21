//! Draws simulated erasure rates beside the threshold that the evolution predicts.

use std::path::Path;

use anyhow::Result;

use super::{Counted, text::heading};
use crate::{
    analysis::{Search, Variation},
    files::Import,
    model::{Setting, Settings},
    plot::{ErrorCurve, ErrorPoint, error_figure},
};

/// Draws a pair of curves for each combination of the varied settings other than e.
pub fn save(path: &Path, counted: &[Counted], variations: &[Variation], code: Option<&Path>) -> Result<()> {
    let mut series: Vec<(String, Vec<&Counted>)> = Vec::new();
    for point in counted {
        let label = label(point.settings, variations);
        match series.iter_mut().find(|(other, _)| *other == label) {
            Some((_, points)) => points.push(point),
            None => series.push((label, vec![point])),
        }
    }
    let (mut curves, mut thresholds) = (Vec::new(), Vec::<(String, f64)>::new());
    for (label, points) in &series {
        let point =
            |at: &Counted, (rate, interval)| ErrorPoint { epsilon: at.settings.epsilon(), rate, interval };
        let frames = points.iter().filter_map(|at| Some(point(at, at.tally.frame_rate()?))).collect();
        let bits = points.iter().filter_map(|at| Some(point(at, at.tally.bit_rate(at.n)?))).collect();
        curves.push(ErrorCurve { label: format!("frames{label}"), points: frames });
        curves.push(ErrorCurve { label: format!("bits{label}"), points: bits });
        // Codes that differ only in M or the seed share their threshold.
        let threshold =
            threshold(points[0].settings, code).filter(|&e| thresholds.iter().all(|&(_, other)| other != e));
        thresholds.extend(threshold.map(|e| (label.clone(), e)));
    }
    let is_shared = thresholds.len() == 1;
    for (label, _) in &mut thresholds {
        *label = format!("message-passing threshold{}:", if is_shared { "" } else { label.as_str() });
    }
    let title = counted.first().map(|first| heading(&first.record)).unwrap_or_default();
    error_figure(&title, &curves, &thresholds)?.save(path)
}

fn label(settings: &Settings, variations: &[Variation]) -> String {
    let varied =
        variations.iter().map(|variation| variation.setting).filter(|&setting| setting != Setting::Epsilon);
    varied
        .filter_map(|setting| Some(format!(", {} {}", setting.spec().label, settings.get(setting)?)))
        .collect()
}

/// For a `code` from a file, that of its degree distributions or its base matrix.
fn threshold(settings: &Settings, code: Option<&Path>) -> Option<f64> {
    let ensemble = match code {
        Some(path) => Import::read(&[path.to_string_lossy()]).ok()?.apply(settings).ok()?,
        None => settings.clone(),
    };
    Search::default().estimate(true).run(&ensemble).ok()?.threshold
}
