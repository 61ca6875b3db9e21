//! `relaywave simulate`.

mod plot;
mod text;

use std::{
    hash::Hasher,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use anyhow::{Result, bail};
use clap::Args;
use serde_json::json;
use signal_hook::{consts::SIGINT, flag};

pub use self::text::describe;
use super::{
    experiment::{Experiment, Resolved, Vary},
    invalid,
    options::{Threads, whole},
    progress,
    record::{self, Record},
    report::Reporter,
    shard::{self, Job},
};
use crate::{
    analysis::{Shard, Variation, check_effect},
    files::{write_alist, write_atomically},
    finite::{Code, Simulation, Simulator, Tally},
    model::{Settings, Work, text::printable},
    plot::Figure,
};

const DEFAULT_FRAMES: u64 = 1000;
const MAX_FRAMES: u64 = 1_000_000_000_000_000;
/// Steps of the progress bar for each point.
const STEPS: f64 = 1e6;

/// Send frames through a real code, and count those that the relay cannot decode
///
/// Ctrl-C stops it and prints the counts so far.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave simulate --dv 3 --dc 6 --uncoupled -M 1008 -e 0.23 --frames 100_000
  relaywave simulate --code my.alist --errors 100 --vary epsilon=0.2..0.26:0.01 --output fer.svg")]
pub struct Simulate {
    #[command(flatten)]
    experiment: Experiment,
    /// An alist or quasi-cyclic file to use instead of a code sampled from the ensemble
    #[arg(long, value_name = "FILE", conflicts_with_all = ["variables", "protograph", "dv", "dc", "lambda", "rho"])]
    code: Option<PathBuf>,
    /// Stop after this many frames [default: 1000, or none with --errors]
    #[arg(long, value_name = "N", value_parser = whole(1, MAX_FRAMES))]
    frames: Option<u64>,
    /// Stop after this many frame errors
    #[arg(long, value_name = "N", value_parser = whole(1, MAX_FRAMES), conflicts_with = "shard")]
    errors: Option<u64>,
    /// Encode random messages, recover them at both nodes, and count wrong bits
    #[arg(long)]
    real_bits: bool,
    /// Where message passing stalls, finish with the MAP rule
    #[arg(long)]
    optimal: bool,
    /// A list or an inclusive range, such as epsilon=0.2..0.3:0.02; repeat it for every combination
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    /// Plot the erasure rates against e to this .svg or .png file
    #[arg(short, long, value_name = "FILE", conflicts_with = "shard")]
    output: Option<PathBuf>,
    /// Write the code to this file as an alist
    #[arg(long, value_name = "FILE")]
    write_alist: Option<PathBuf>,
    /// Do only part K of N of the frames and print it as JSON, for `merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reporter: Reporter,
}

/// What was counted at one point.
struct Counted<'a> {
    settings: &'a Settings,
    tally: Tally,
    n: usize,
    record: Record,
}

impl Simulate {
    pub fn execute(self) -> Result<()> {
        let Resolved { points, mut notes, .. } = self.experiment.resolve_varied(Vary::Just(&self.vary))?;
        self.output.as_deref().map(Figure::check_path).transpose()?;
        check_effect(&self.vary, "this simulation", |setting| {
            record::shapes_simulation(setting, self.code.is_none())
        })?;
        let from_file = self.code.as_deref().map(Code::read).transpose()?;
        if self.write_alist.is_some() && points.iter().any(|point| !self.same_code(point, &points[0])) {
            return Err(invalid("--write-alist writes one code, but --vary gives several"));
        }
        self.threads.start()?;
        let counted = self.count(&points, from_file.as_ref(), &mut notes)?;

        let mut records: Vec<_> = counted.iter().map(|point| point.record.clone()).collect();
        if let Some(shard) = self.shard {
            let mut job = Job::new(
                &format!("simulate {} {} {}", self.plan().frames, self.real_bits, self.optimal),
                &points,
            );
            from_file.iter().for_each(|code| digest(code, &mut job));
            records
                .iter_mut()
                .zip(0..)
                .for_each(|(record, row)| job.stamp(record, shard, row, points.len() as u64));
        }
        let interrupted = records.iter().any(|record| record["interrupted"] == true);
        let reporter = shard::reporter(Reporter { ..self.reporter }, self.shard);
        let printed = if self.vary.is_empty() {
            reporter.one(records.remove(0), &notes, describe)
        } else {
            reporter.many(records, &notes)
        };
        self.output
            .as_deref()
            .map(|path| plot::save(path, &counted, &self.vary, self.code.as_deref()))
            .transpose()?;
        match counted.iter().map(|point| point.tally.wrong_bits).sum::<u64>() {
            0 if interrupted => bail!("interrupted"),
            0 => printed,
            wrong => bail!("{wrong} bits were decoded wrongly, which is a bug in relaywave"),
        }
    }

    fn plan(&self) -> Simulation {
        let frames = self.frames.unwrap_or(if self.errors.is_some() { MAX_FRAMES } else { DEFAULT_FRAMES });
        Simulation {
            frames,
            errors: self.errors,
            real_bits: self.real_bits,
            optimal: self.optimal,
            shard: self.shard.unwrap_or(Shard::WHOLE),
        }
    }

    fn same_code(&self, a: &Settings, b: &Settings) -> bool {
        self.code.is_some() || a.agrees_on(Work::SampledCode, b)
    }

    /// Runs each point in turn, up to the one that is interrupted.
    fn count<'a>(
        &self,
        points: &'a [Settings],
        from_file: Option<&Code>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Counted<'a>>> {
        if from_file.is_none() {
            for later in points.chunk_by(|a, b| self.same_code(a, b)).skip(1) {
                Simulator::check_sampled(&later[0], &self.plan())?;
            }
        }
        let stop = Arc::new(AtomicBool::new(false));
        // The first Ctrl-C asks to stop; a second one does not wait.
        flag::register_conditional_default(SIGINT, stop.clone())?;
        flag::register(SIGINT, stop.clone())?;
        let (plan, bar) = (self.plan(), progress::bar(points.len() as u64 * STEPS as u64));
        let mut counted = Vec::new();
        for batch in points.chunk_by(|a, b| self.same_code(a, b)) {
            let code = match from_file {
                Some(code) => code,
                None => &Code::sample(&batch[0])?,
            };
            let transmitted = code.transmitted();
            if let Some(path) = &self.write_alist {
                write_atomically(path, write_alist(code).as_bytes())?;
                notes.extend(
                    (transmitted < code.n())
                        .then(|| "an alist cannot mark the bits that are never sent".into()),
                );
            }
            let simulation = Simulator::new(code, &plan)?;
            let (n, dimension) = (code.n(), simulation.dimension());
            for settings in batch {
                let tally = simulation.run(settings, |tally| {
                    bar.set_position(((counted.len() as f64 + plan.share_done(tally)) * STEPS) as u64);
                    bar.set_message(format!(
                        "e = {}: {} of {} failed",
                        settings.epsilon(),
                        tally.frame_errors,
                        tally.frames
                    ));
                    !stop.load(Ordering::Relaxed)
                })?;
                let interrupted = plan.share_done(tally) < 1.0;
                let details = json!({
                    "code": self.code.as_deref().and_then(Path::file_name).map(|name| printable(&name.to_string_lossy())),
                    "real_bits": self.real_bits,
                    "optimal": self.optimal,
                    "n": n,
                    "k": dimension.k,
                    "k_exact": dimension.exact,
                    "transmitted": transmitted,
                    "interrupted": interrupted,
                });
                let mut record = record::simulation(settings, from_file.is_none(), details);
                record.extend(record::tally(tally, n));
                counted.push(Counted { settings, tally, n, record });
                if interrupted {
                    return Ok(counted);
                }
            }
        }
        Ok(counted)
    }
}

fn digest(code: &Code, job: &mut Job) {
    for check in code.checks.rows() {
        check.iter().chain(&[u32::MAX]).for_each(|bit| job.write(&bit.to_le_bytes()));
    }
    code.unsent.iter().for_each(|&unsent| job.write(&[unsent.into()]));
}
