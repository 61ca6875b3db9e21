//! A simulation's result in words. It reads only the record, so that `merge` can use it too.

use serde_json::Value;

use crate::cli::{
    record::Record,
    words::{labelled, readable},
};

fn field(record: &Record, name: &str) -> String {
    readable(record.get(name).unwrap_or(&Value::Null))
}

fn heading(record: &Record) -> String {
    let code = if record.get("code").is_some_and(Value::is_string) {
        field(record, "code")
    } else {
        "Sampled code".into()
    };
    let channel =
        Some(field(record, "channel")).filter(|channel| channel.len() < 16).unwrap_or("custom".into());
    let optimal = if field(record, "optimal") == "true" { "optimal " } else { "" };
    format!(
        "{code}, n = {}, k = {}, {optimal}{} on {channel}",
        field(record, "n"),
        field(record, "k"),
        field(record, "decoder")
    )
}

pub fn describe(record: &Record) -> String {
    let rate = |name: &str| {
        format!("{}  (95%: {})", field(record, name), field(record, &format!("{name}_interval")))
    };
    let mut lines = vec![
        ("frames", field(record, "frames")),
        ("frame errors", field(record, "frame_errors")),
        ("frame erasure rate", rate("fer")),
        ("bit erasure rate", rate("bit_erasure_rate")),
        ("seed", field(record, "seed")),
    ];
    if record.get("latency").is_some_and(Value::is_number) {
        let [positions, symbols, iterations] =
            ["latency", "latency_symbols", "window_iter"].map(|name| field(record, name));
        let window = format!("{symbols} symbols, in a window of {positions} positions with I = {iterations}");
        lines.push(("latency", window));
    }
    lines.extend((field(record, "real_bits") == "true").then(|| ("wrong bits", field(record, "wrong_bits"))));
    format!(
        "{}, e = {}\n{}",
        heading(record),
        record.get("epsilon").unwrap_or(&Value::Null),
        labelled(&lines)
    )
}
