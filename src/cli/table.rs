//! Records as a text table.

use std::io::{self, IsTerminal, Write};

use serde_json::Value;

use super::words::readable;
use crate::{
    model::{self, Setting, number},
    report::{OF_WINDOW, Record},
};

/// Fields that would crowd a text table. CSV and JSON have them all.
#[rustfmt::skip]
const DETAILS: &[&str] = &[
    "gap_degrees", "gap_chain", "gap_limit", "estimate", "error_floor", "k_exact", "transmitted", "code",
    "real_bits", "optimal", "erased_bits", "erased_bits_squared", "wrong_bits", "bit_erasure_rate_interval",
    "interrupted", "note", "shard", "job", "work", "row", "rows", "set_by_target", "partial", "jumped",
    "by_fixed_points", "unlimited_estimate",
];
/// On a narrow terminal these go, in this order, until the table fits.
#[rustfmt::skip]
const LEAST_NEEDED: &[&str] = &[
    "wave_speed", "fails_at", "threshold_snr", "latency", "uncertainty_sigma", "unlimited", "saturated", "fer_interval",
    "latency_symbols", "threshold_sigma", "misses", "first_miss", "k", "bound",
];
/// The space after a column.
const GAP: usize = 2;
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

    fn rename(&mut self, heading: &str) {
        (self.heading, self.width) = (heading.into(), self.width.max(heading.chars().count()));
    }

    fn show(&self, record: &Record) -> String {
        let value = &record.fields[&self.name];
        if self.name == Setting::MaxIter.name() && value.is_null() && !record.has_window {
            return model::Value::Unlimited.to_string();
        }
        // Settings and the ends of a bracket are exact, and are shown so.
        let is_exact =
            self.is_setting || ["threshold", "fails_at", "unlimited"].contains(&self.name.as_str());
        // A level of noise that follows from the given one has endless digits.
        let is_level = Setting::ALL.iter().any(|setting| setting.is_level() && setting.name() == self.name);
        let is_derived = |real: f64| is_level && record.is_noisy && number::rounded(real, 6) != real;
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

/// Writes the settings that all `records` share on a line, and then a column for each other field.
///
/// All must have the same fields. They are gone through twice, so that a long table need not be held.
pub fn write(mut out: impl Write, records: impl Iterator<Item = Record> + Clone) -> io::Result<()> {
    let Some(first) = records.clone().next() else { return Ok(()) };
    let room = room_on_stdout();
    let shown = first.fields.clone().into_iter().filter(|(name, _)| !DETAILS.contains(&name.as_str()));
    let mut columns: Vec<_> = shown.map(|(name, value)| Column::new(name, value)).collect();
    for record in records.clone() {
        for column in &mut columns {
            column.varies |= record.fields[&column.name] != column.first;
            column.width = column.width.max(column.show(&record).chars().count());
        }
    }
    // Without a window or the exact method in some row, their fields would be columns of dashes.
    let is_optional = |name: &str| OF_WINDOW.contains(&name) || name.starts_with("uncertainty_");
    columns.retain(|column| column.varies || !column.first.is_null() || !is_optional(&column.name));
    if records.clone().all(|record| record.is_noisy) {
        columns.retain(|column| !IN_EPSILON.contains(&column.name.as_str()));
        columns.iter_mut().for_each(|column| column.rename(&column.name.replace("erasure", "error")));
    }
    if records.clone().all(|record| record.has_window) {
        // Beside a window's iterations, its own name would read as no limit on those.
        columns
            .iter_mut()
            .filter(|column| column.name == "unlimited")
            .for_each(|column| column.rename("no_window"));
    }
    let mut shared: Vec<_> = columns.extract_if(.., |column| column.is_setting && !column.varies).collect();
    let left_out = fit(&mut columns, &mut shared, room);

    let stated = shared.iter().filter(|column| !["-", ""].contains(&column.show(&first).as_str()));
    let heading: Vec<_> =
        stated.map(|column| format!("{} {}", column.heading, column.show(&first))).collect();
    if !heading.is_empty() {
        writeln!(out, "{}\n", listed(&heading, room))?;
    }
    let mut write_line = |cell: &dyn Fn(&Column) -> String| {
        let line: String =
            columns.iter().map(|column| format!("{:1$}", cell(column), column.width + GAP)).collect();
        writeln!(out, "{}", line.trim_end())
    };
    write_line(&|column| column.heading.clone())?;
    for record in records {
        write_line(&|column| column.show(&record))?;
    }
    if !left_out.is_empty() {
        writeln!(out, "--format csv also has {}.", left_out.join(", "))?;
    }
    Ok(())
}

/// Takes out `columns` until they fit in the `room`. Returns the names of those that are not `shared` instead.
fn fit(columns: &mut Vec<Column>, shared: &mut Vec<Column>, room: usize) -> Vec<String> {
    let fits =
        |columns: &[Column]| columns.iter().map(|column| column.width + GAP).sum::<usize>() - GAP <= room;
    if columns.is_empty() || fits(columns) {
        return Vec::new();
    }
    let is_detail = |column: &Column| column.name == "n" || LEAST_NEEDED.contains(&column.name.as_str());
    shared.extend(columns.extract_if(.., |column| is_detail(column) && !column.varies));
    // Where the noise varies, its σ and its Eb/N0 say all that the other two measures do.
    let has_noise = columns.iter().any(|column| column.name == Setting::Sigma.name());
    let repeated: &[_] = if has_noise { &["epsilon", "snr"] } else { &[] };
    let mut left_out = Vec::new();
    for name in repeated.iter().chain(LEAST_NEEDED) {
        if !columns.is_empty() && !fits(columns) {
            left_out.extend(columns.extract_if(.., |column| column.name == *name).map(|column| column.name));
        }
    }
    left_out
}

/// With commas between them, on as many lines as the `room` needs.
fn listed(items: &[String], room: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.chars().count() + item.chars().count() + 3 <= room => {
                line.extend([", ", item])
            }
            _ => lines.push(item.clone()),
        }
    }
    lines.join(",\n")
}

fn room_on_stdout() -> usize {
    let size = io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    size.map(|(columns, _)| columns.into()).filter(|&columns| columns > 0).unwrap_or(usize::MAX)
}
