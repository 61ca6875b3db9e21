//! `relaywave threshold`.

use std::sync::mpsc;

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::{
    experiment::{Experiment, Resolved},
    options::SearchFlags,
    record,
    report::Reporter,
    searches::find_all,
    words::{labelled, readable},
};
use crate::{analysis::Threshold, model::Settings};

/// Find the largest e that decodes within the iteration limit
///
/// The search scans e downwards from 1 and then closes a bracket of two real runs. On a custom channel, or
/// with the df decoder, it can miss a window of success narrower than 1/256.
#[derive(Args)]
#[command(after_help = "Example:\n  relaywave threshold --channel bec --dv 3 --dc 6 --uncoupled")]
pub struct FindThreshold {
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl FindThreshold {
    pub fn execute(self) -> Result<()> {
        let Resolved { preset, notes, .. } = self.experiment.resolve()?;
        let settings = &preset.settings;
        let (sender, brackets) = mpsc::channel();
        let batch =
            find_all(std::slice::from_ref(settings), &self.search, move |bracket| _ = sender.send(bracket))?;
        let printed = match (batch.results[0], brackets.try_iter().last()) {
            (Some(found), _) => {
                self.reporter.one(record::threshold(settings, &found), &notes, |_| describe(settings, &found))
            }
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
}

fn describe_bracket(settings: &Settings, decodes: Option<f64>, fails: Option<f64>) -> String {
    let so_far = match (decodes, fails) {
        (None, _) => "not found yet".into(),
        (Some(decodes), None) => format!("at least {decodes}, which decodes"),
        (Some(decodes), Some(fails)) => format!("between {decodes}, which decodes, and {fails}, which fails"),
    };
    let lines = [("rate", readable(&json!(settings.rate()))), ("threshold", so_far)];
    format!("{}\n{}", settings.title(), labelled(&lines))
}

fn describe(settings: &Settings, found: &Threshold) -> String {
    let with = |value: Option<f64>, meaning: &str| format!("{:10} {meaning}", readable(&json!(value)));
    let threshold = match (found.threshold, found.fails_at) {
        (None, _) => "none       no e was found to decode".into(),
        (Some(e), Some(fails)) => format!("{e:<10} decodes, and {fails} fails"),
        (Some(_), None) if found.estimated => with(found.threshold, "an estimate"),
        (Some(e), None) => format!("{e:<10} decodes: there is nothing above it"),
    };
    let lines = [
        ("rate", with(Some(found.limits.rate), "")),
        ("threshold", threshold),
        ("saturated", with(found.limits.saturated, "what these degrees reach with endless, wide coupling")),
        ("bound", with(found.limits.bound, "where the decoder's rate bound falls to this rate")),
        ("wave speed", with(found.wave_speed, "positions per iteration, measured at the threshold")),
    ];
    let mut text = format!("{}\n{}", settings.title(), labelled(&lines));
    if let [degrees @ Some(_), chain @ Some(_), limit] = found.gaps() {
        text += "The gap from the threshold to the bound is due to\n";
        text += &labelled(&[
            ("degrees", with(degrees, "")),
            ("chain", with(chain, "rate lost at its ends, and too little coupling")),
            ("iterations", with(limit, &format!("the limit of {}", settings.max_iter()))),
        ]);
    }
    text
}
