//! CSV that pandas and pgfplots read as it is. An interval takes two columns, and null is an empty cell.

use std::io::{self, Write};

use serde_json::Value;

use super::record::Record;
use crate::model::text::printable;

/// Writes `records` as they come. All must have the same fields.
pub fn write(out: impl Write, records: impl IntoIterator<Item = Record>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for (index, record) in records.into_iter().enumerate() {
        let cells = cells(record);
        if index == 0 {
            writer.write_record(cells.iter().map(|(name, _)| name)).map_err(as_io)?;
        }
        writer.write_record(cells.iter().map(|(_, cell)| cell)).map_err(as_io)?;
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, so that a closed pipe is known as one.
fn as_io(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    }
}

/// Each column's name and text.
fn cells(record: Record) -> Vec<(String, String)> {
    let mut cells = Vec::new();
    for (name, value) in record {
        if name.ends_with("interval") {
            cells.push((format!("{name}_low"), cell(&value[0])));
            cells.push((format!("{name}_high"), cell(&value[1])));
        } else {
            cells.push((name, cell(&value)));
        }
    }
    cells
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => {
            // pgfplots knows no quoting, and every setting reads a semicolon as it does a comma.
            let text = printable(text).replace(',', ";");
            // A spreadsheet would run these as formulas.
            if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
        }
        other => other.to_string(),
    }
}
