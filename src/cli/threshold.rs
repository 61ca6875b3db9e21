//! `relaywave threshold`.

use std::sync::mpsc;

use anyhow::{Result, bail};
use clap::Args;
use serde_json::json;

use super::{
    experiment::{Experiment, Resolved, Vary},
    noise_text,
    options::SearchFlags,
    purpose::Purpose,
    record,
    report::Reporter,
    searches::find_all,
    words::{labelled, latency, readable},
};
use crate::{
    analysis::{Curve, Threshold},
    model::Settings,
};

/// Find the largest e that decodes
///
/// It must do so within the iteration limit, or in the window. The search scans e downwards from 1
/// and then closes a bracket of two real runs. On a custom channel, or with the df decoder, it can miss
/// a window of success narrower than 1/256. With --max-iter unlimited it goes by the chain's fixed points
/// where it can.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave threshold --channel bec --dv 3 --dc 6 --uncoupled
  relaywave threshold -w 3 --max-iter unlimited
  relaywave threshold --window 12 --window-iter 50")]
pub struct FindThreshold {
    #[command(flatten)]
    experiment: Experiment,
    /// Print the chain's curve of fixed points instead: decoding fails wherever there is one
    #[arg(long, conflicts_with_all = ["tolerance", "estimate"])]
    curve: bool,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl FindThreshold {
    pub fn execute(self) -> Result<()> {
        let purpose = if self.curve { Purpose::FixedPoints } else { Purpose::Threshold };
        let Resolved { preset, notes, .. } = self.experiment.resolve(purpose, Vary::NOTHING)?;
        let settings = &preset.settings;
        if self.curve {
            return self.print_curve(settings, notes);
        }
        let (sender, brackets) = mpsc::channel();
        let batch =
            find_all(std::slice::from_ref(settings), &self.search, move |bracket| _ = sender.send(bracket))?;
        let printed = match (batch.results[0], brackets.try_iter().last()) {
            (Some(found), _) => self.reporter.one(record::threshold(settings, &found), &notes, |_| {
                if settings.is_noisy() {
                    noise_text::describe(settings, &found)
                } else {
                    describe(settings, &found, self.search.tolerance)
                }
            }),
            (None, _) if batch.has_failed() => Ok(()),
            (None, bracket) => {
                let (decodes, fails) = bracket.unwrap_or_default();
                let mut record = record::point(settings, decodes, fails);
                record::mark_interrupted(&mut record);
                self.reporter.one(record, &notes, |_| describe_bracket(settings, decodes, fails))
            }
        };
        batch.verdict().and(printed)
    }

    fn print_curve(&self, settings: &Settings, mut notes: Vec<String>) -> Result<()> {
        let curve = Curve::of(settings)?;
        let positions = curve.positions;
        if curve.points.is_empty() {
            bail!(
                "no curve of fixed points was found; it needs an e that decodes and one above it that gets stuck"
            );
        }
        if settings.positions().is_some_and(|all| all > positions) {
            notes.push(format!(
                "this is the curve of {positions} positions, and a longer chain's may reach lower"
            ));
        }
        notes.extend(
            settings.is_noisy().then(|| "this is the curve of the matched types, an approximation".into()),
        );
        self.reporter.many(curve.all().map(|point| record::fixed_point(settings, point)).collect(), &notes)
    }
}

fn describe_bracket(settings: &Settings, decodes: Option<f64>, fails: Option<f64>) -> String {
    let (gauge, is_noisy) = (settings.gauge(), settings.is_noisy());
    let show = |epsilon| if is_noisy { gauge.equation(epsilon) } else { gauge.brief(epsilon) };
    let so_far = match (decodes.map(show), fails.map(show)) {
        (None, _) => "not found yet".into(),
        (Some(decodes), None) if is_noisy => format!("at most {decodes}, which decodes"),
        (Some(decodes), None) => format!("at least {decodes}, which decodes"),
        (Some(decodes), Some(fails)) => format!("between {decodes}, which decodes, and {fails}, which fails"),
    };
    let lines = [("rate", readable(&json!(settings.rate()))), ("threshold", so_far)];
    format!("{}\n{}", settings.title(), labelled(&lines))
}

fn describe(settings: &Settings, found: &Threshold, tolerance: f64) -> String {
    let with = |value: Option<f64>, meaning: &str| format!("{:10} {meaning}", readable(&json!(value)));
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
    let mut text = format!("{}\n{}", settings.title(), labelled(&lines));
    if let [degrees @ Some(_), chain @ Some(_), limit] = found.gaps(settings.gauge()) {
        text += "The gap from the threshold to the bound is due to\n";
        let mut parts = vec![
            ("degrees", with(degrees, "")),
            ("chain", with(chain, "rate lost at its ends, and too little coupling")),
        ];
        if let Some(window) = settings.window() {
            let meaning = format!("its length of {} and its {} iterations", window.length, window.iterations);
            parts.push(("window", with(limit, &meaning)));
        } else if !settings.is_unlimited() {
            parts.push(("iterations", with(limit, &format!("the limit of {}", settings.max_iter()))));
        }
        text += &labelled(&parts);
    }
    text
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
