//! The counts of a single point in words.

use crate::{
    cli::words::{labelled, real, shortened},
    finite::ErrorRate,
    model::{Settings, Window},
    report::{CodeSize, Counted, Counts, ErrorReport},
};

pub fn describe(report: &ErrorReport) -> String {
    let Counted { point, counts: Counts { size, tally }, .. } = &report.rows[0];
    let settings = &point.settings;
    let rate = |rate: Option<ErrorRate>| match rate {
        Some(ErrorRate { rate, interval: [low, high] }) => {
            format!("{}  (95%: {} to {})", real(rate), real(low), real(high))
        }
        None => "-  (95%: -)".into(),
    };
    let [frames, bits] = match settings.is_noisy() {
        true => ["frame error rate", "bit error rate"],
        false => ["frame erasure rate", "bit erasure rate"],
    };
    let mut lines = vec![
        ("frames", tally.frames.to_string()),
        ("frame errors", tally.frame_errors.to_string()),
        (frames, rate(tally.frame_error_rate())),
        (bits, rate(tally.error_rate_of_bits(size.n))),
        ("seed", settings.seed().to_string()),
    ];
    if let Some((window, symbols)) = settings.window().zip(settings.latency_symbols(size.transmitted)) {
        let Window { length, iterations, .. } = window;
        lines.push((
            "latency",
            format!("{symbols} symbols, in a window of {length} positions with I = {iterations}"),
        ));
    } else if settings.is_noisy() {
        let limit = settings.code_iter().map(|limit| format!("at most {limit}"));
        lines.push(("iterations", limit.unwrap_or("until 100 in a row bring no gain".into())));
    }
    if report.real_bits {
        let whose = if settings.is_noisy() { " in the messages that the two nodes recovered" } else { "" };
        lines.push(("wrong bits", format!("{}{whose}", tally.wrong_bits)));
    }
    let code = report.file.as_deref().map_or("Sampled code".into(), shortened);
    let (CodeSize { n, k, .. }, optimal) = (size, if report.optimal { "optimal " } else { "" });
    let (decoder, channel, level) = (settings.decoder(), channel(settings), point.level());
    format!("{code}, n = {n}, k = {k}, {optimal}{decoder} on {channel}, {level}\n{}", labelled(&lines))
}

fn channel(settings: &Settings) -> String {
    match settings.channel().to_string() {
        _ if settings.is_noisy() => settings.channel().title(),
        name if name.len() < 16 => shortened(&name),
        _ => "custom".into(),
    }
}
