//! `relaywave threshold`.

mod noise_text;
mod text;

use std::sync::Arc;

use anyhow::{Result, bail};
use clap::Args;

use super::{experiment::Experiment, interrupt::watch, options::SearchFlags, reporter::Reporter, sweep};
use crate::{
    analysis::{Curve, LongWindow, Narrowing, Progress},
    model::{Note, Settings, Work},
    report::{
        Caveat, Question, Resolved, Sweep, Vary, bracket_record, fixed_point_caveats, fixed_point_records,
        threshold_record,
    },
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
        let purpose = if self.curve { Work::FixedPoints } else { Work::Search };
        let Resolved { preset, notes, .. } = self.experiment.resolve(purpose, Vary::NOTHING)?;
        let settings = &preset.settings;
        if self.curve {
            return self.print_curve(settings, &notes);
        }
        let sweep = Arc::new(Sweep::new(vec![settings.clone()], Question::Threshold(self.search.start()?)));
        let shared = sweep.clone();
        let last_gain = watch(move |watcher| shared.run(watcher), || ())?.last_gain;
        let report = sweep.report();
        let printed = match report.rows.first().and_then(|row| row.answer.threshold()) {
            Some(found) => self.reporter.one(threshold_record(settings, found), &notes, || {
                text::describe(settings, found, self.long_window(settings), self.search.tolerance)
            }),
            None if sweep.fault().is_some() => Ok(()),
            None => {
                let Narrowing { decodes, fails, .. } = match last_gain {
                    Some(Progress::Narrowed(bracket)) => bracket,
                    _ => Narrowing::default(),
                };
                let record = bracket_record(settings, decodes, fails).interrupted_unless(false);
                self.reporter.one(record, &notes, || text::describe_bracket(settings, decodes, fails))
            }
        };
        sweep::verdict(&sweep, &report).and(printed)
    }

    /// Only the text has a use for it.
    fn long_window(&self, settings: &Settings) -> Option<LongWindow> {
        LongWindow::of(settings, &self.search.search().ok()?, &()).ok()?
    }

    fn print_curve(&self, settings: &Settings, notes: &[Note]) -> Result<()> {
        let curve = Curve::of(settings)?;
        if curve.points.is_empty() {
            bail!(
                "no curve of fixed points was found; it needs an e that decodes and one above it that gets stuck"
            );
        }
        let mut caveats = fixed_point_caveats(settings, &curve);
        // A flag for the window has had its note.
        if notes.iter().any(|note| note.text.contains("window")) {
            caveats.retain(|&caveat| caveat != Caveat::CurveWithoutWindow);
        }
        let records = fixed_point_records(settings, &curve);
        self.reporter.many(records.len(), &|row| records[row].clone().with_caveats(caveats.clone()), notes)
    }
}
