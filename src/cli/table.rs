//! Records as a text table.

use std::io::{self, Write};

use serde_json::Value;

use super::{
    record::{OF_WINDOW, Record},
    words::readable,
};
use crate::model::{self, NoiseKind, Setting, number};

/// Fields that would crowd a text table. CSV and JSON have them all.
#[rustfmt::skip]
const DETAILS: &[&str] = &[
    "gap_degrees", "gap_chain", "gap_limit", "estimate", "error_floor", "k_exact", "transmitted", "code",
    "real_bits", "optimal", "erased_bits", "erased_bits_squared", "wrong_bits", "bit_erasure_rate_interval",
    "interrupted", "note", "shard", "job", "work", "row", "rows", "set_by_target", "partial", "jumped",
    "by_fixed_points", "unlimited_estimate",
];
/// Thresholds as an e, which say little where each has its σ and its dB.
const IN_EPSILON: [&str; 5] = ["threshold", "fails_at", "unlimited", "saturated", "bound"];

struct Column {
    name: String,
    heading: String,
    first: Value,
    is_setting: bool,
    varies: bool,
    width: usize,
}

impl Column {
    fn new(name: String, first: Value) -> Self {
        let is_setting = Setting::ALL.iter().any(|setting| setting.name() == name);
        Self { width: name.chars().count(), heading: name.clone(), name, first, is_setting, varies: false }
    }

    fn show(&self, record: &Record) -> String {
        let (value, has_window) = (&record[&self.name], record.get("window").is_some_and(Value::is_number));
        if self.name == Setting::MaxIter.name() && value.is_null() && !has_window {
            return model::Value::Unlimited.to_string();
        }
        // Settings and the ends of a bracket are exact, and are shown so.
        let is_exact =
            self.is_setting || ["threshold", "fails_at", "unlimited"].contains(&self.name.as_str());
        // A level of noise that follows from the given one has endless digits.
        let is_level = Setting::ALL.iter().any(|setting| setting.is_level() && setting.name() == self.name);
        let is_derived = |real: f64| is_level && is_noisy(record) && number::rounded(real, 6) != real;
        match value.as_f64() {
            Some(real) if is_derived(real) => readable(value),
            Some(real) if ["threshold_", "uncertainty_"].iter().any(|start| self.name.starts_with(start)) => {
                real.to_string()
            }
            Some(real) if is_exact && value.is_f64() => number::shortest(real),
            _ => readable(value),
        }
    }
}

fn is_noisy(record: &Record) -> bool {
    let channel = record.get("channel").and_then(Value::as_str);
    NoiseKind::ALL.iter().any(|kind| Some(kind.name()) == channel)
}

/// Writes the settings that all `records` share on a line, and then a column for each other field.
///
/// All must have the same fields. They are gone through twice, so that a long table need not be held.
pub fn write(mut out: impl Write, records: impl Iterator<Item = Record> + Clone) -> io::Result<()> {
    let Some(first) = records.clone().next() else { return Ok(()) };
    let shown = first.clone().into_iter().filter(|(name, _)| !DETAILS.contains(&name.as_str()));
    let mut columns: Vec<_> = shown.map(|(name, value)| Column::new(name, value)).collect();
    for record in records.clone() {
        for column in &mut columns {
            column.varies |= record[&column.name] != column.first;
            column.width = column.width.max(column.show(&record).chars().count());
        }
    }
    // Without a window or the exact method in some row, their fields would be columns of dashes.
    let is_optional = |name: &str| OF_WINDOW.contains(&name) || name.starts_with("uncertainty_");
    columns.retain(|column| column.varies || !column.first.is_null() || !is_optional(&column.name));
    if records.clone().all(|record| is_noisy(&record)) {
        columns.retain(|column| !IN_EPSILON.contains(&column.name.as_str()));
        columns.iter_mut().for_each(|column| column.heading = column.name.replace("erasure", "error"));
    }
    let (shared, columns): (Vec<_>, Vec<_>) =
        columns.into_iter().partition(|column| column.is_setting && !column.varies);

    let stated = shared.iter().filter(|column| !["-", ""].contains(&column.show(&first).as_str()));
    let heading: Vec<_> = stated.map(|column| format!("{} {}", column.name, column.show(&first))).collect();
    if !heading.is_empty() {
        writeln!(out, "{}\n", heading.join(", "))?;
    }
    let mut write_line = |cell: &dyn Fn(&Column) -> String| {
        let line: String =
            columns.iter().map(|column| format!("{:1$}  ", cell(column), column.width)).collect();
        writeln!(out, "{}", line.trim_end())
    };
    write_line(&|column| column.heading.clone())?;
    for record in records {
        write_line(&|column| column.show(&record))?;
    }
    Ok(())
}
