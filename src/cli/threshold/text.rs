//! A threshold in words.

use super::noise_text;
use crate::{
    analysis::{Gaps, LongWindow, Threshold, WindowCost},
    cli::words::{labelled, latency, real},
    model::{Settings, Window, number, title},
};

pub fn describe_bracket(settings: &Settings, decodes: Option<f64>, fails: Option<f64>) -> String {
    let (gauge, is_noisy) = (settings.gauge(), settings.is_noisy());
    let show = |epsilon| if is_noisy { gauge.equation(epsilon) } else { gauge.brief(epsilon) };
    let so_far = match (decodes.map(show), fails.map(show)) {
        (None, _) => "not found yet".into(),
        (Some(decodes), None) if is_noisy => format!("at most {decodes}, which decodes"),
        (Some(decodes), None) => format!("at least {decodes}, which decodes"),
        (Some(decodes), Some(fails)) => format!("between {decodes}, which decodes, and {fails}, which fails"),
    };
    let lines = [("rate", real(settings.rate())), ("threshold", so_far)];
    format!("{}\n{}", title::of(settings), labelled(&lines))
}

pub fn describe(
    settings: &Settings,
    found: &Threshold,
    long_window: Option<LongWindow>,
    tolerance: f64,
) -> String {
    let values = if settings.is_noisy() {
        noise_text::describe(settings, found)
    } else {
        in_epsilon(settings, found, tolerance)
    };
    values + &describe_gaps(settings, found, long_window).unwrap_or_default()
}

fn in_epsilon(settings: &Settings, found: &Threshold, tolerance: f64) -> String {
    let with = |value: Option<f64>, meaning: &str| format!("{:10} {meaning}", value.map_or("-".into(), real));
    let threshold = match (found.threshold, found.fails_at) {
        (None, _) => "none       no e was found to decode".into(),
        (Some(e), Some(fails)) if found.by_fixed_points => {
            format!("{e:<10} decodes and {fails} fails, as the chain's fixed points show")
        }
        (Some(e), Some(fails)) => format!("{e:<10} decodes, and {fails} fails"),
        (Some(_), None) if found.estimated => with(found.threshold, "an estimate"),
        (Some(e), None) => format!("{e:<10} decodes: there is nothing above it"),
    };
    let mut lines = vec![("rate", with(Some(found.limits.rate), "")), ("threshold", threshold)];
    lines.extend(describe_unlimited(settings, found, tolerance).map(|unlimited| ("unlimited", unlimited)));
    lines.extend([
        ("saturated", with(found.limits.saturated, "what these degrees reach with endless, wide coupling")),
        ("bound", with(found.limits.bound, "where the decoder's rate bound falls to this rate")),
    ]);
    if let Some(window) = settings.window() {
        lines.push(("latency", latency(window)));
    } else if !found.by_fixed_points {
        lines.push((
            "wave speed",
            with(found.wave_speed, "positions per iteration, measured at the threshold"),
        ));
    }
    format!("{}\n{}", title::of(settings), labelled(&lines))
}

/// The threshold without the iteration limit, if that costs more than the `tolerance`.
fn describe_unlimited(settings: &Settings, found: &Threshold, tolerance: f64) -> Option<String> {
    let unlimited =
        found.unlimited.filter(|&e| found.threshold.is_none_or(|threshold| e - threshold > tolerance))?;
    Some(if found.unlimited_estimated {
        let without_window = if settings.window().is_some() { "--window none " } else { "" };
        format!("{unlimited:<10.3} a rough estimate; {without_window}--max-iter unlimited computes it")
    } else if settings.window().is_some() {
        format!("{unlimited:<10} the threshold with no window and no iteration limit")
    } else {
        format!("{unlimited:<10} the threshold with no iteration limit")
    })
}

fn describe_gaps(settings: &Settings, found: &Threshold, long_window: Option<LongWindow>) -> Option<String> {
    // Any noise allows a rate of 0 or less, so there is no bound in dB.
    if settings.is_noisy() && found.limits.rate <= 0.0 {
        return None;
    }
    let with = |gap: f64, meaning: &str| {
        let amount = if settings.is_noisy() { format!("{} dB", number::fixed(gap, 3)) } else { real(gap) };
        format!("{amount:10} {meaning}")
    };
    let Gaps { degrees, chain, schedule } = found.gaps(settings.gauge());
    let coupling = match settings.coupled().reach() {
        0 => ("no coupling", with(chain?, "what a long chain of these degrees would gain")),
        _ => ("chain", with(chain?, "rate lost at its ends, and too little coupling")),
    };
    let mut parts = vec![("degrees", with(degrees?, "")), coupling];
    if let Some((window, gap)) = settings.window().zip(schedule) {
        let Window { length, iterations: limit, .. } = window;
        match long_window.and_then(|long| Some((long.length, long.cost(found, settings.gauge())?))) {
            Some((long, WindowCost { length: by_length, iterations })) => {
                let meaning = format!("what the limit of {limit} at each placement then still costs");
                parts.push(("window", with(by_length, &describe_length(length, long))));
                parts.push(("iterations", with(iterations, &meaning)));
            }
            None => {
                let meaning = format!("its {length} positions and its {limit} iterations together");
                parts.push(("window", with(gap, &meaning)));
            }
        }
    } else if let Some(gap) = schedule.filter(|_| !settings.is_unlimited()) {
        parts.push(("iterations", with(gap, &format!("the limit of {}", settings.max_iter()))));
    }
    Some(format!("The gap from the threshold to the bound is due to\n{}", labelled(&parts)))
}

fn describe_length(length: usize, long: usize) -> String {
    if length == long {
        "it holds the whole chain".into()
    } else {
        format!("what it would gain with {long} positions in place of {length}")
    }
}
