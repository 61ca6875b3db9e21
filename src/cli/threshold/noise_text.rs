//! A threshold in noise, in words.

use crate::{
    analysis::Threshold,
    cli::words::{labelled, latency, population},
    model::{Quoted, Settings, title},
};

pub fn describe(settings: &Settings, found: &Threshold) -> String {
    let mut lines = vec![
        ("rate", format!("{:.6}", found.limits.rate)),
        ("", row(["Eb/N0".into(), "Es/N0".into(), "σ".into()], "")),
    ];
    match found.threshold.map(|epsilon| Quoted::threshold(settings, epsilon)) {
        None => lines.push(("threshold", "none: no σ from 0.01 up was found to decode".into())),
        Some(quoted) => {
            let meaning = if found.estimated { "an estimate" } else { "the most noise that decodes" };
            lines.push(("threshold", row(figures(quoted), meaning)));
            if let Some([sigma, decibels]) = quoted.uncertainty {
                let figures = [format!("±{decibels} dB"), format!("±{decibels} dB"), format!("±{sigma}")];
                lines.push(("uncertainty", row(figures, "more --samples narrow it")));
            }
        }
    }
    let mut add = |label, epsilon: Option<f64>, meaning: &str| {
        lines.extend(
            epsilon.map(|epsilon| (label, row(figures(Quoted::computed(settings, epsilon)), meaning))),
        );
    };
    let schedule = if settings.window().is_some() { "window or limit" } else { "iteration limit" };
    let unlimited = found.unlimited.filter(|&unlimited| Some(unlimited) > found.fails_at.or(found.threshold));
    let roughly = if found.unlimited_estimated { "roughly, " } else { "" };
    add("unlimited", unlimited, &format!("{roughly}with no {schedule}"));
    add("saturated", found.limits.saturated, "endless, wide coupling; Eb/N0 at this rate");
    // Any noise allows a rate of 0 or less.
    add("bound", found.limits.bound.filter(|_| found.limits.rate > 0.0), "where the bound is this rate");
    lines.extend(population(settings).map(|population| ("population", population)));
    lines.extend(settings.window().map(|window| ("latency", latency(window))));
    format!("{}\n{}", title::of(settings), labelled(&lines))
}

fn figures(Quoted { sigma, snr, ebn0, .. }: Quoted) -> [String; 3] {
    [ebn0.map_or("-".into(), |ebn0| format!("{ebn0} dB")), format!("{snr} dB"), sigma.to_string()]
}

fn row([ebn0, snr, sigma]: [String; 3], meaning: &str) -> String {
    format!("{ebn0:11} {snr:11} {sigma:9} {meaning}")
}
