//! `relaywave figure`.

use std::{path::PathBuf, sync::Arc};

use anyhow::Result;
use clap::Args;

use super::{
    checkpoint::CheckpointFlag,
    options::{SearchFlags, may_draw_partly},
    reporter::Reporter,
    setting_flags::SettingFlags,
    sweep,
};
use crate::{
    analysis::{Variation, check_effect},
    model::{Note, Work, refuse},
    picture::{RatePoint, rate_chart},
    plot::{Figure, chart_figure},
    report::{Answered, Question, Sweep, Vary, resolve},
};

const PAPER: [&str; 2] = ["paper-unpunctured", "paper-punctured"];

/// Draw thresholds against the rate bounds: the paper's figure
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave figure --output paper.svg
  relaywave figure default --vary decoder=jcf,cf --vary dv=3..5 -o mine.png")]
pub struct DrawFigure {
    /// Presets, each of which gives the points of its sweep [default: paper-unpunctured paper-punctured]
    #[arg(value_name = "PRESET")]
    presets: Vec<String>,
    /// The .svg, .png or .pdf file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Sweep this instead of what the presets sweep
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    #[command(flatten)]
    flags: SettingFlags,
    #[command(flatten)]
    checkpoint: CheckpointFlag,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl DrawFigure {
    pub fn execute(self) -> Result<()> {
        let names = match (&self.presets[..], self.vary.is_empty()) {
            ([], true) => PAPER.map(Some).into(),
            ([], false) => vec![None],
            (names, _) => names.iter().map(|name| Some(name.as_str())).collect(),
        };
        let (mut points, mut groups, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        let mut files = vec![self.output.clone()];
        let overrides = self.flags.read()?;
        for (group, name) in names.into_iter().enumerate() {
            let resolved = resolve(name, &overrides, Work::Search, Vary::OrSweep(&self.vary))?;
            Figure::check_path(&self.output, &resolved.inputs)?;
            check_effect(&resolved.variations, &resolved.points, Work::Threshold)?;
            points.extend(resolved.points);
            groups.resize(points.len(), group);
            notes.extend(resolved.notes);
            files.extend(resolved.inputs);
        }
        notes.sort_by_key(Note::to_string);
        notes.dedup();
        let channel = points[0].channel();
        if let Some(other) = points.iter().map(|point| point.channel()).find(|&other| other != channel) {
            let [one, other] =
                [channel, other].map(|of| if of.is_custom() { of.to_string() } else { of.title() });
            refuse!(
                "a figure shows one channel, but these have {one} and {other}; `sweep --output` plots several"
            );
        }

        let sweep = Arc::new(Sweep::new(points.clone(), Question::Threshold(self.search.start()?)));
        let identity = || sweep::identity(&sweep::job(&points, false, &self.search), &self.search, None);
        self.checkpoint.watch(&sweep, identity, &files, Sweep::run)?;
        let report = sweep.report();
        // The numbers come first, and are printed even if the file cannot be written.
        let printed = self.reporter.many(report.rows.len(), &|row| report.record(row), &notes);
        if report.is_whole || may_draw_partly(&self.output) {
            let shown = report.rows.iter().filter_map(|&Answered { index, settings, answer }| {
                Some(RatePoint { group: groups[index], settings, threshold: answer.threshold()?.threshold? })
            });
            let chart = rate_chart(channel, &shown.collect::<Vec<_>>(), None);
            chart_figure(&chart.partial_unless(report.is_whole)).save(&self.output)?;
        }
        sweep::verdict(&sweep, &report).and(printed)
    }
}
