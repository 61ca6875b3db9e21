//! Values and labelled lines for people.

use serde_json::Value;

use crate::model::{PopulationSize, Settings, Window, text::printable};

/// Six decimals, or three digits where it is small.
pub fn real(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        _ if value.abs() < 1e-3 => format!("{value:.2e}"),
        _ => format!("{value:.6}"),
    }
}

pub fn shortened(text: &str) -> String {
    if text.len() > 120 {
        printable(&text.chars().take(100).collect::<String>()) + "..."
    } else {
        printable(text)
    }
}

/// The value of a field, for people.
pub fn readable(value: &Value) -> String {
    match value {
        Value::Null => "-".into(),
        Value::String(text) => shortened(text),
        Value::Array(ends) => ends.iter().map(readable).collect::<Vec<_>>().join(" to "),
        _ => value.as_f64().filter(|_| value.is_f64()).map_or_else(|| value.to_string(), real),
    }
}

/// Lines of a label and a value, aligned.
pub fn labelled(lines: &[(&str, String)]) -> String {
    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    lines.iter().map(|(label, value)| format!("  {label:width$}  {}\n", value.trim_end())).collect()
}

pub fn latency(window: Window) -> String {
    format!("{} of {} positions", window.length, window.chain)
}

/// That of exact evolution.
pub fn population(settings: &Settings) -> Option<String> {
    let (each, seed) = (PopulationSize::if_exact(settings)?, settings.seed());
    Some(format!("{} samples each, {} MiB in all; seed {seed}", each.samples, each.mib()))
}
