//! A designed code in words.

use crate::{
    analysis::design::{Design, Family, Goal, Verdict},
    cli::words::{labelled, latency},
    model::{Gauge, Setting, Settings, Work, text::printable, title},
    report::{CommandLine, DesignReport},
};

pub fn heading(design: &Design, code: &Settings) -> String {
    let goal = match design.goal {
        Goal::Rate => format!("rate found at {}", title::level(code)),
        Goal::Threshold { rate } => format!("threshold found at rate {rate}"),
    };
    format!("The highest {goal}, with degrees up to {}: {}", design.max_degree, title::of(code))
}

/// Without a `verdict`, there was no time for more than the search's own run. It was `saved` under that name.
pub fn describe(DesignReport { design, code, verdict, .. }: &DesignReport, saved: Option<&str>) -> String {
    let found: &[_] = match design.family {
        Family::Irregular => &[Setting::Lambda, Setting::Rho],
        Family::Chain => &[Setting::Dv, Setting::Dc, Setting::Width, Setting::Puncture],
    };
    let mut lines: Vec<_> =
        found.iter().filter_map(|&setting| Some((setting.name(), code.get(setting)?))).collect();
    lines.extend(code.window().map(|window| ("latency", latency(window))));
    match verdict {
        Some(verdict) => lines.extend(merits(code, verdict)),
        None => lines.push(("rate", format!("{:.6}, which decodes at {}", code.rate(), title::level(code)))),
    }
    lines.push(("to run it", CommandLine::new("run", code, Work::Run).to_string()));
    lines.extend(saved.map(|name| ("saved as", printable(name))));
    format!("{}\n{}", heading(design, code), labelled(&lines))
}

fn merits(code: &Settings, verdict: &Verdict) -> Vec<(&'static str, String)> {
    let (rate, epsilon, bound) = (code.rate(), code.epsilon(), verdict.rate_bound);
    let threshold = verdict.threshold.threshold.unwrap_or(epsilon);
    let gauge = code.gauge();
    let ceiling =
        verdict.threshold.limits.bound.map(|e| format!("the bound at this rate is {}", gauge.show(e, 6)));
    let (threshold, level) = match gauge {
        Gauge::Epsilon => (threshold.to_string(), "e"),
        _ => (format!("{} = {}", gauge.label(), gauge.show(threshold, 6)) + ";", "noise"),
    };
    let mut lines = vec![
        (
            "rate",
            format!("{rate:<10.6} {:.1}% of the bound at this {level}, {bound:.6}", 100.0 * rate / bound),
        ),
        ("threshold", format!("{threshold:<10} {}", ceiling.unwrap_or_default())),
        (
            "checked",
            format!(
                "{:10} at {} by a real run of {} iterations",
                verdict.outcome.name(),
                title::level(code),
                verdict.iterations
            ),
        ),
    ];
    lines.extend(verdict.degree_2_share.map(|share| ("degree 2", format!("{share:<10.4} of the bits"))));
    lines.extend(verdict.stability.map(|factor| {
        ("stability", format!("{factor:<10.4} of the last erasures outlast an iteration; 1 is the edge"))
    }));
    lines
}
