//! Draws simulated error rates. It reads only the records, so that `merge` can use it too.

use anyhow::Result;
use serde_json::Value;

use crate::{
    model::{CodeShape, Setting, Settings},
    picture::{Chart, CodeCounts, error_chart},
    report::{Record, record},
};

/// The index of the first of each set of `points` that differ only in e, and so lie on one curve.
pub fn first_of_each_curve(points: &[Settings]) -> Vec<usize> {
    let mut firsts: Vec<usize> = Vec::new();
    for (index, point) in points.iter().enumerate() {
        if !firsts.iter().rev().any(|&first| share_a_curve(&points[first], point)) {
            firsts.push(index);
        }
    }
    firsts
}

fn share_a_curve(a: &Settings, b: &Settings) -> bool {
    let mut relevant = Setting::ALL.iter().filter(|setting| !setting.is_level());
    relevant.all(|&setting| a.value(setting) == b.value(setting))
}

/// `threshold` is asked about the first point of each curve, and is given its index.
pub fn chart(records: &[Record], threshold: impl Fn(usize, &Settings) -> Option<f64>) -> Result<Chart> {
    let mut codes: Vec<CodeCounts> = Vec::new();
    for (index, record) in records.iter().enumerate() {
        let size = |name| record.get(name).and_then(Value::as_u64).map(|size| size as usize);
        let mut settings = record::settings(record)?;
        if let (Some(Value::String(_)), Some(k), Some(sent)) =
            (record.get("code"), size("k"), size("transmitted"))
        {
            settings = settings.for_code(CodeShape::of_file(k, sent))?;
        }
        let counted = (settings.epsilon(), record::counts(record)?);
        match codes.iter_mut().rfind(|code| share_a_curve(&code.settings, &settings)) {
            Some(code) => code.tallies.push(counted),
            None => {
                let (n, k) = (size("n").unwrap_or(1), size("k"));
                let threshold = threshold(index, &settings);
                codes.push(CodeCounts { settings, n, k, tallies: vec![counted], threshold });
            }
        }
    }
    let shared = |name: &str| records.first().and_then(|record| record.get(name));
    let mut chart = error_chart(&codes, shared("code").and_then(Value::as_str));
    if shared("optimal") == Some(&Value::Bool(true)) {
        chart.remarks.push("optimal decoding; a threshold is that of message passing".into());
    }
    Ok(chart)
}
