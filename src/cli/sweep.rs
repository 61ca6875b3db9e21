//! `relaywave sweep`.

use anyhow::Result;
use clap::Args;
use indicatif::ParallelProgressIterator;
use rayon::prelude::*;

use super::{
    experiment::{Experiment, Resolved, Vary},
    invalid,
    options::SearchFlags,
    progress,
    record::{self, Record},
    report::Reporter,
    shard::{self, Job},
    threshold::find_all,
};
use crate::{
    analysis::{Shard, Variation, check_effect},
    evolution::Evolution,
    model::{Setting, Settings, Work},
};

/// Find the threshold for each value of some settings, or run at each value of epsilon
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave sweep --vary w=2..8
  relaywave sweep --vary decoder=jcf,cf --vary puncture=0..0.4:0.1 --format csv")]
pub struct Sweep {
    #[command(flatten)]
    experiment: Experiment,
    /// A list or an inclusive range, such as dv=3..9; repeat it for every combination [default: the preset's]
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    /// Do only part K of N and print it as JSON, for `merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    reporter: Reporter,
}

impl Sweep {
    pub fn execute(self) -> Result<()> {
        let Resolved { variations, points: all, notes, .. } =
            self.experiment.resolve_varied(Vary::OrSweep(&self.vary))?;
        if variations.is_empty() {
            let reasons = [notes, vec!["nothing to sweep: add --vary, as in --vary dv=3..5".into()]];
            return Err(invalid(reasons.concat().join("; ")));
        }
        check_effect(&variations, "the evolution", |setting| setting.affects(Work::Run))?;
        let rows = || self.shard.unwrap_or(Shard::WHOLE).items(all.len() as u64);
        let points: Vec<_> = rows().map(|row| all[row as usize].clone()).collect();

        let runs = variations.iter().any(|variation| variation.setting == Setting::Epsilon);
        let mut records: Vec<_> = if runs {
            self.search.start()?;
            points
                .par_iter()
                .with_max_len(1)
                .map(run)
                .progress_with(progress::bar(points.len() as u64))
                .collect()
        } else {
            let found = find_all(&points, &self.search)?;
            points.iter().zip(&found).map(|(settings, found)| record::threshold(settings, found)).collect()
        };
        if let Some(shard) = self.shard {
            let job = Job::new(&format!("sweep {runs} {}", self.search.identity()), &all);
            records
                .iter_mut()
                .zip(rows())
                .for_each(|(record, row)| job.stamp(record, shard, row, all.len() as u64));
        }
        shard::reporter(self.reporter, self.shard).many(records, &notes)
    }
}

fn run(settings: &Settings) -> Record {
    let mut evolution = Evolution::new(settings);
    evolution.finish();
    record::run(settings, &evolution)
}
