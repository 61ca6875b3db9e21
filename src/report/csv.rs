//! CSV that pandas and pgfplots read as it is. An interval takes two columns, and null is an empty cell.

use std::io::{self, Write};

use serde_json::Value;

use super::record::Record;
use crate::model::text::printable;

/// The fields of the first release's results. Scripts pick their columns by number, so no other comes before them.
#[rustfmt::skip]
const LEADING_FIELDS: &[&str] = &[
    "channel", "epsilon", "puncture", "ensemble", "dv", "dc", "lambda", "rho", "protograph",
    "punctured_columns", "half_length", "width", "decoder", "max_iter", "target", "outcome", "iterations",
    "min_p_dec", "rate", "wave_speed", "threshold", "fails_at", "saturated", "bound", "estimate",
    "error_floor", "gap_degrees", "gap_chain", "gap_limit", "cf", "df", "df_same_code", "jcf", "variables",
    "seed", "code", "real_bits", "optimal", "n", "k", "k_exact", "transmitted", "interrupted", "frames",
    "frame_errors", "erased_bits", "erased_bits_squared", "wrong_bits", "fer", "fer_interval",
    "bit_erasure_rate", "bit_erasure_rate_interval",
];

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
    let mut fields: Vec<_> = record.fields.into_iter().collect();
    // The note comes and goes, and at the end it moves no other column. Fields that rank alike keep their order.
    fields.sort_by_cached_key(|(name, _)| (name == "note", !LEADING_FIELDS.contains(&name.as_str())));

    let mut cells = Vec::new();
    for (name, value) in fields {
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
            printable(text).split([',', ';']).map(without_formula).collect::<Vec<_>>().join(";")
        }
        other => other.to_string(),
    }
}

/// Marks `part` as text if a spreadsheet would run it. Many begin a new cell at each semicolon.
fn without_formula(part: &str) -> String {
    let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    if start.starts_with(['=', '+', '-', '@']) { format!("'{part}") } else { part.into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Channel;

    #[test]
    fn no_part_of_a_text_is_a_formula_and_a_channel_still_reads_back() {
        let cases = [
            ("=1+1", "'=1+1"),
            ("H,=1+1,x", "H;'=1+1;x"),
            ("a; @b;\"+c", "a;' @b;'\"+c"),
            ("1-e,e", "1-e;e"),
        ];
        for (text, expected) in cases {
            assert_eq!(cell(&text.into()), expected);
        }
        let typed = "-e+1, 0, 0, 0, +e";
        let [given, read] =
            [typed, &cell(&typed.into())].map(|text| text.parse::<Channel>().unwrap().at(0.3).unwrap());
        assert_eq!(given, read);
    }
}
