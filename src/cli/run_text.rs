//! The result of a run in words.

use super::words::{labelled, latency, population, real};
use crate::{evolution::Outcome, model::title, report::RunReport};

pub fn describe(report: &RunReport) -> String {
    let RunReport { settings, summary, .. } = report;
    let iterations = match (summary.iterations, summary.jumped) {
        (all, 0) => all.to_string(),
        (all, jumped) => format!("{all}, of which {jumped} were jumped over"),
    };
    let mut lines = vec![
        ("outcome", outcome(report)),
        ("iterations", iterations),
        ("lowest P_dec", real(summary.min_p_dec)),
        ("rate", real(summary.rate)),
    ];
    lines.push(match (settings.window(), summary.wave_speed) {
        (Some(window), _) => ("latency", latency(window)),
        (None, Some(speed)) => ("wave speed", real(speed) + " positions per iteration"),
        (None, None) => ("wave speed", "no steady front".into()),
    });
    lines.extend(population(settings).map(|population| ("population", population)));
    format!("{}, {}\n{}", title::of(settings), title::level(settings), labelled(&lines))
}

fn outcome(report: &RunReport) -> String {
    let RunReport { settings, evolution, summary, .. } = report;
    let name = report.outcome().map_or("interrupted", Outcome::name);
    if let Some(misses) = evolution.misses() {
        let first = evolution.sites().label(misses.first);
        let missed = match misses.count {
            1 => format!("position {first} leaves undecoded"),
            count => format!("{count} positions leave undecoded, from {first} on"),
        };
        let reason =
            summary.shortfall.map_or(String::new(), |shortfall| format!("; {}", shortfall.in_words()));
        return format!("{name}: {missed}{reason}");
    }
    match (evolution.outcome(), evolution.iterations_needed()) {
        (Some(Outcome::Decoded), _) => name.into(),
        (Some(Outcome::Stuck), _) if settings.is_exact() => format!("{name}: the residual no longer falls"),
        (Some(Outcome::Stuck), _) => format!("{name}: nothing moves any more"),
        (_, Some(needed)) => format!("{name}: still moving, and would need about {needed:.0}"),
        (_, None) => format!("{name}: still moving"),
    }
}
