//! A simulation's result in words. It reads only the record, so that `merge` can use it too.

use serde_json::Value;

use crate::{
    cli::words::{labelled, readable},
    model::{
        Settings,
        number::{rounded, significant},
    },
    report::{Record, record},
};

fn field(record: &Record, name: &str) -> String {
    readable(record.get(name).unwrap_or(&Value::Null))
}

fn heading(record: &Record, noisy: Option<&Settings>) -> String {
    let code = if record.get("code").is_some_and(Value::is_string) {
        field(record, "code")
    } else {
        "Sampled code".into()
    };
    let channel =
        Some(field(record, "channel")).filter(|channel| channel.len() < 16).unwrap_or("custom".into());
    let channel = noisy.map_or(channel, |settings| settings.channel().title());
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
    let noisy = record::settings(record).ok().filter(Settings::is_noisy);
    let [frames, bits] = match noisy {
        Some(_) => ["frame error rate", "bit error rate"],
        None => ["frame erasure rate", "bit erasure rate"],
    };
    let mut lines = vec![
        ("frames", field(record, "frames")),
        ("frame errors", field(record, "frame_errors")),
        (frames, rate("fer")),
        (bits, rate("bit_erasure_rate")),
        ("seed", field(record, "seed")),
    ];
    if record.get("latency").is_some_and(Value::is_number) {
        let [positions, symbols, iterations] =
            ["latency", "latency_symbols", "window_iter"].map(|name| field(record, name));
        let window = format!("{symbols} symbols, in a window of {positions} positions with I = {iterations}");
        lines.push(("latency", window));
    }
    if noisy.is_some() && record.get("window").is_none_or(Value::is_null) {
        let limit = record.get("code_iter").filter(|limit| limit.is_number());
        let limit =
            limit.map_or("until 100 in a row bring no gain".into(), |limit| format!("at most {limit}"));
        lines.push(("iterations", limit));
    }
    if field(record, "real_bits") == "true" {
        let whose = if noisy.is_some() { " in the messages that the two nodes recovered" } else { "" };
        lines.push(("wrong bits", field(record, "wrong_bits") + whose));
    }
    format!("{}, {}\n{}", heading(record, noisy.as_ref()), level(record), labelled(&lines))
}

/// The record's own Eb/N0 is that of the code's rate.
fn level(record: &Record) -> String {
    let number = |name: &str| record.get(name).and_then(Value::as_f64);
    match (number("sigma"), number("ebn0")) {
        (Some(sigma), Some(ebn0)) => {
            format!("σ = {}, Eb/N0 = {} dB", significant(sigma, 4), rounded(ebn0, 2))
        }
        (Some(sigma), None) => format!("σ = {}", significant(sigma, 4)),
        (None, _) => format!("e = {}", record.get("epsilon").unwrap_or(&Value::Null)),
    }
}
