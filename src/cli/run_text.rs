//! The result of a run in words.

use super::words::{labelled, latency, population, readable};
use crate::{
    analysis::Shortfall,
    evolution::{Evolution, Outcome},
    model::{Settings, title},
    report::Record,
};

pub fn describe(
    settings: &Settings,
    evolution: &Evolution,
    record: &Record,
    shortfall: Option<Shortfall>,
) -> String {
    let iterations = match (evolution.iteration(), evolution.jumped()) {
        (all, 0) => all.to_string(),
        (all, jumped) => format!("{all}, of which {jumped} were jumped over"),
    };
    let mut lines = vec![
        ("outcome", outcome(settings, evolution, record, shortfall)),
        ("iterations", iterations),
        ("lowest P_dec", readable(&record["min_p_dec"])),
        ("rate", readable(&record["rate"])),
    ];
    lines.push(match (settings.window(), evolution.wave_speed()) {
        (Some(window), _) => ("latency", latency(window)),
        (None, Some(_)) => ("wave speed", readable(&record["wave_speed"]) + " positions per iteration"),
        (None, None) => ("wave speed", "no steady front".into()),
    });
    lines.extend(population(settings).map(|population| ("population", population)));
    format!("{}, {}\n{}", title::of(settings), title::level(settings), labelled(&lines))
}

fn outcome(
    settings: &Settings,
    evolution: &Evolution,
    record: &Record,
    shortfall: Option<Shortfall>,
) -> String {
    let name = record["outcome"].as_str().unwrap_or("interrupted");
    if let Some(misses) = evolution.misses() {
        let first = evolution.sites().label(misses.first);
        let missed = match misses.count {
            1 => format!("position {first} leaves undecoded"),
            count => format!("{count} positions leave undecoded, from {first} on"),
        };
        let reason = shortfall.map_or(String::new(), |shortfall| format!("; {}", shortfall.in_words()));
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
