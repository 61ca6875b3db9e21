//! `relaywave sweep`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::{
    batch::Batch,
    experiment::Experiment,
    invalid,
    options::{SearchFlags, may_draw_partly},
    progress,
    reporter::Reporter,
    searches::find_all,
    shard::{
        Job, Stamper, {self},
    },
    sweep_plot,
};
use crate::{
    analysis::{Shard, Variation, check_effect},
    model::{Note, Settings, Work},
    plot::{Figure, chart_figure},
    report::{NO_PART, Record, Resolved, RunPlan, RunReport, RunSummary, Vary, record},
};

/// Find the threshold for each value of some settings
///
/// If epsilon or the noise is varied, it runs the evolution at each value instead.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave sweep --vary w=2..8 --output widths.pdf
  relaywave sweep --vary decoder=jcf,cf --vary puncture=0..0.4:0.1 --format csv")]
pub struct Sweep {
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
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl Sweep {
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
            sweep_plot::check(&all)?;
        }
        let rows: Vec<_> = self.shard.unwrap_or(Shard::WHOLE).items(all.len() as u64).collect();
        let points: Vec<_> = rows.iter().map(|&row| all[row as usize].clone()).collect();
        let runs = variations.iter().any(|variation| variation.setting.is_level());
        if runs && self.search.identity() != SearchFlags::DEFAULT_IDENTITY {
            notes.push(Note::new(format!("--tolerance and --estimate play {NO_PART} a sweep of runs")));
        }

        let stamper = self.shard.map(|shard| self.stamper(shard, &all, runs));
        let stamped = |index: usize, mut record: Record| {
            if let Some(stamper) = &stamper {
                stamper.stamp(&mut record, rows[index]);
            }
            record
        };
        if runs {
            let batch = self.run_all(&points)?;
            self.show(batch, |index, run| stamped(index, run.record(&points[index])), &notes)
        } else {
            let batch = find_all(&points, &self.search, |_| {})?;
            self.show(batch, |index, found| stamped(index, record::threshold(&points[index], found)), &notes)
        }
    }

    fn show<T: Send + 'static>(
        &self,
        batch: Batch<T>,
        record: impl Fn(usize, &T) -> Record + Clone,
        notes: &[Note],
    ) -> Result<()> {
        // The numbers come first, and are printed even if the file cannot be written.
        let printed = shard::reporter(self.reporter, self.shard).many(batch.records(record.clone()), notes);
        if let Some(path) = &self.output
            && batch.done().next().is_some()
            && (batch.is_whole() || may_draw_partly(path))
        {
            let chart = sweep_plot::chart(batch.records(record))?;
            chart_figure(&chart.partial_unless(batch.is_whole())).save(path)?;
        }
        batch.verdict().and(printed)
    }

    fn stamper(&self, shard: Shard, points: &[Settings], runs: bool) -> Stamper {
        let work = if runs { Work::Run } else { Work::Search };
        let search = self.search.identity();
        let job = Job {
            points,
            work,
            flags: format!("sweep {runs} {search}"),
            flags_that_matter: format!(
                "sweep {runs} {}",
                if runs { SearchFlags::DEFAULT_IDENTITY } else { &search }
            ),
            code: None,
        };
        job.stamper(shard)
    }

    fn run_all(&self, points: &[Settings]) -> Result<Batch<RunSummary>> {
        self.search.start()?;
        let bar = progress::bar(points.len() as u64);
        let (shared_bar, every_iteration) = (bar.clone(), self.search.jumps.every_iteration);
        let batch = Batch::run(points, move |settings, watcher| {
            let report = RunReport::of(settings, RunPlan { every_iteration, ..RunPlan::default() }, watcher);
            watcher.check()?;
            shared_bar.inc(1);
            Ok(report.summary)
        });
        bar.finish_and_clear();
        batch
    }
}
