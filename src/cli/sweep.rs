//! `relaywave sweep`.

use std::{path::PathBuf, sync::Arc};

use anyhow::Result;
use clap::Args;

use super::{
    checkpoint::CheckpointFlag,
    experiment::Experiment,
    interrupt::check_all_done,
    invalid,
    options::{SearchFlags, may_draw_partly},
    reporter::Reporter,
    shard::{self, Job, stamped},
};
use crate::{
    analysis::{Shard, Variation, check_effect},
    files::checkpoint::Identity,
    model::{Note, Settings, Work},
    picture::{check_sweep_chart, sweep_chart},
    plot::{Figure, chart_figure},
    report::{NO_PART, Question, Resolved, RunPlan, Sweep, SweepReport, Vary},
};

/// Find the threshold for each value of some settings
///
/// If epsilon or the noise is varied, it runs the evolution at each value instead.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave sweep --vary w=2..8 --output widths.pdf
  relaywave sweep --vary decoder=jcf,cf --vary puncture=0..0.4:0.1 --format csv")]
pub struct RunSweep {
    #[command(flatten)]
    experiment: Experiment,
    /// A list or an inclusive range, such as dv=3..9; repeat it for every combination [default: the preset's]
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    /// Plot the results to this .svg, .png or .pdf
    #[arg(short, long, value_name = "FILE", conflicts_with = "shard")]
    output: Option<PathBuf>,
    /// Do part K of N and print it as JSON, for `merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    checkpoint: CheckpointFlag,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl RunSweep {
    pub fn execute(self) -> Result<()> {
        let Resolved { variations, points: all, mut notes, inputs, .. } =
            self.experiment.resolve(Work::Search, Vary::OrSweep(&self.vary))?;
        if variations.is_empty() {
            notes.push(Note::new("nothing to sweep: add --vary, as in --vary dv=3..5"));
            return Err(invalid(Note::joined(&notes)));
        }
        check_effect(&variations, &all, Work::Run)?;
        if let Some(path) = &self.output {
            Figure::check_path(path, &inputs)?;
            check_sweep_chart(&all)?;
        }
        let rows: Vec<_> = self.shard.unwrap_or(Shard::WHOLE).items(all.len() as u64).collect();
        let points: Vec<_> = rows.iter().map(|&row| all[row as usize].clone()).collect();
        let runs = variations.iter().any(|variation| variation.setting.is_level());
        if runs && self.search.identity() != SearchFlags::DEFAULT_IDENTITY {
            notes.push(Note::new(format!("--tolerance and --estimate play {NO_PART} a sweep of runs")));
        }

        let search = self.search.start()?;
        let plan = RunPlan { every_iteration: self.search.jumps.every_iteration, ..RunPlan::default() };
        let question = if runs { Question::Run(plan) } else { Question::Threshold(search) };
        let sweep = Arc::new(Sweep::new(points, question));
        let job = job(&all, runs, &self.search);
        let stamp = self.shard.map(|shard| job.stamp(shard));
        let files = [inputs, Vec::from_iter(self.output.clone())].concat();
        self.checkpoint.watch(&sweep, || identity(&job, &self.search, self.shard), &files, Sweep::run)?;

        let report = sweep.report();
        let record = |row| stamped(report.record(row), stamp.as_ref(), rows[report.rows[row].index]);
        // The numbers come first, and are printed even if the file cannot be written.
        let printed = shard::reporter(self.reporter, self.shard).many(report.rows.len(), &record, &notes);
        if let Some(path) = &self.output
            && !report.rows.is_empty()
            && (report.is_whole || may_draw_partly(path))
        {
            chart_figure(&sweep_chart(&report)?).save(path)?;
        }
        verdict(&sweep, &report).and(printed)
    }
}

/// A sweep of `runs`, or else of thresholds.
pub fn job<'a>(points: &'a [Settings], runs: bool, search: &SearchFlags) -> Job<'a> {
    let search = search.identity();
    Job {
        points,
        work: if runs { Work::Run } else { Work::Search },
        flags: format!("sweep {runs} {search}"),
        flags_that_matter: format!(
            "sweep {runs} {}",
            if runs { SearchFlags::DEFAULT_IDENTITY } else { &search }
        ),
        code: None,
    }
}

pub fn identity(job: &Job, search: &SearchFlags, shard: Option<Shard>) -> Identity {
    let runs = job.work == Work::Run;
    let mut flags = vec![
        (Identity::KIND, if runs { "runs" } else { "thresholds" }.into()),
        ("--shard", shard.unwrap_or(Shard::WHOLE).to_string()),
        ("--every-iteration", search.jumps.every_iteration.to_string()),
    ];
    if !runs {
        flags.extend([
            ("--tolerance", search.tolerance.to_string()),
            ("--estimate", search.estimate.to_string()),
        ]);
    }
    job.identity(&flags)
}

/// The command's error, if its `report` lacks some points.
pub fn verdict(sweep: &Sweep, report: &SweepReport) -> Result<()> {
    match sweep.fault() {
        Some(fault) => Err(fault.into()),
        None => check_all_done(report.rows.len(), sweep.points.len()),
    }
}
