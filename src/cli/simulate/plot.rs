//! Draws simulated erasure rates beside the threshold that the evolution predicts.

use std::collections::HashMap;

use super::counting::Counted;
use crate::{
    analysis::Variation,
    model::{Result, Setting, Settings},
    plot::{ErrorCurve, ErrorPoint, Figure, error_figure},
};

/// The points that differ only in e, and so share a pair of curves.
pub struct Series {
    label: String,
    /// Their indices.
    pub points: Vec<usize>,
}

pub fn series(points: &[Settings], variations: &[Variation]) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for (index, settings) in points.iter().enumerate() {
        let label = label(settings, variations);
        match all.iter_mut().find(|series| series.label == label) {
            Some(series) => series.points.push(index),
            None => all.push(Series { label, points: vec![index] }),
        }
    }
    all
}

fn label(settings: &Settings, variations: &[Variation]) -> String {
    let varied =
        variations.iter().map(|variation| variation.setting).filter(|&setting| setting != Setting::Epsilon);
    varied
        .filter_map(|setting| Some(format!(", {} {}", setting.spec().label, settings.get(setting)?)))
        .collect()
}

/// Draws as much of each series as was `counted`. The `thresholds` are by the index of a series' first point.
pub fn draw(
    title: &str,
    all: &[Series],
    points: &[Settings],
    counted: &[Counted],
    thresholds: &HashMap<usize, f64>,
) -> Result<Figure> {
    let (mut curves, mut lines) = (Vec::new(), Vec::<(String, f64)>::new());
    for Series { label, points: indices } in all.iter().filter(|series| series.points[0] < counted.len()) {
        let reached = || indices.iter().filter_map(|&index| counted.get(index));
        let point = |at: &Counted, (rate, interval)| ErrorPoint {
            epsilon: points[at.index].epsilon(),
            rate,
            interval,
        };
        let frames = reached().filter_map(|at| Some(point(at, at.tally.frame_rate()?))).collect();
        let bits = reached().filter_map(|at| Some(point(at, at.tally.bit_rate(at.n)?))).collect();
        curves.push(ErrorCurve { label: format!("frames{label}"), points: frames });
        curves.push(ErrorCurve { label: format!("bits{label}"), points: bits });
        // Codes that differ only in M or the seed share their threshold.
        if let Some(&threshold) = thresholds.get(&indices[0])
            && lines.iter().all(|&(_, other)| other != threshold)
        {
            lines.push((label.clone(), threshold));
        }
    }
    let is_shared = lines.len() == 1;
    for (label, _) in &mut lines {
        *label = format!("message-passing threshold{}:", if is_shared { "" } else { label.as_str() });
    }
    error_figure(title, &curves, &lines)
}
