//! `relaywave threshold`, and the searching that `sweep` and `figure` share with it.

use std::cell::Cell;

use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde_json::json;

use super::{
    experiment::{Experiment, Resolved},
    options::SearchFlags,
    progress, record,
    report::Reporter,
    words::{labelled, readable},
};
use crate::{
    analysis::{Threshold, Unfinished, Watcher},
    model::Settings,
};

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
        let found = find_all(std::slice::from_ref(settings), &self.search)?[0];
        self.reporter.one(record::threshold(settings, &found), &notes, |_| describe(settings, &found))
    }
}

/// Moves the bar with a search's iterations, up to the share that was set aside for it.
struct Share<'a> {
    bar: &'a ProgressBar,
    unspent: Cell<u64>,
    iterations: Cell<u64>,
}

impl Watcher for Share<'_> {
    fn may_iterate(&self) -> bool {
        const STEP: u64 = 1024;
        self.iterations.update(|count| count + 1);
        if self.iterations.get().is_multiple_of(STEP) && self.unspent.get() > 2 * STEP {
            self.unspent.update(|unspent| unspent - STEP);
            self.bar.inc(STEP);
        }
        true
    }

    fn narrowed(&self, estimate: Option<f64>, _: Option<f64>, _: Option<f64>) {
        estimate.inspect(|estimate| self.bar.set_message(format!("near e = {estimate:.6}")));
    }
}

/// The threshold of each of `points`, found in parallel.
pub fn find_all(points: &[Settings], flags: &SearchFlags) -> Result<Vec<Threshold>> {
    let search = flags.start()?;
    let expected = |settings: &Settings| (settings.max_iter() as f64 * flags.expected_runs()) as u64;
    let bar = progress::bar(points.iter().map(expected).sum());
    let find = |settings| {
        let share = Share { bar: &bar, unspent: Cell::new(expected(settings)), iterations: Cell::new(0) };
        search.watched(settings, &share).inspect(|_| bar.inc(share.unspent.get()))
    };
    points.par_iter().with_max_len(1).map(find).collect::<Result<_, _>>().map_err(|unfinished| {
        match unfinished {
            Unfinished::Failed(error) => error.into(),
            Unfinished::Stopped => anyhow::anyhow!("interrupted"),
        }
    })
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
