//! `relaywave simulate`.

mod text;

use std::{path::PathBuf, sync::Arc};

use anyhow::{Result, ensure};
use clap::Args;

pub use self::text::describe;
use super::{
    checkpoint::CheckpointFlag,
    experiment::Experiment,
    interrupt::check_all_done,
    options::{Threads, whole},
    reporter::Reporter,
    shard::{self, Job, Stamp, stamped},
};
use crate::{
    analysis::{Shard, Variation, Watcher, check_effect},
    files::{check_output, checkpoint::Identity, is_same_file, write_alist, write_atomically},
    finite::Simulation,
    model::{Note, Setting, Settings, Work, refuse},
    picture::error_chart,
    plot::{Figure, chart_figure},
    report::{Caveat, CodeFile, Counting, ErrorReport, Resolved, Vary, resolve},
};

const MAX_FRAMES: u64 = 1_000_000_000_000_000;

/// Send frames through a real code, and count the failures
///
/// Ctrl-C or SIGTERM stops it and prints the counts so far.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave simulate --dv 3 --uncoupled -M 1008 -e 0.23 --frames 100_000
  relaywave simulate --code my.alist --channel awgn --vary ebn0=1..3 -o fer.svg")]
pub struct Simulate {
    #[command(flatten)]
    experiment: Experiment,
    /// Use this code, and do not sample one
    ///
    /// It is a parity-check matrix or a matrix of shifts.
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, conflicts_with_all = ["variables", "protograph", "dv", "dc", "lambda", "rho"])]
    code: Option<PathBuf>,
    /// Stop after this many frames
    ///
    /// The default is 1000, or no limit with --errors.
    #[arg(long, value_name = "N", value_parser = whole(1, MAX_FRAMES))]
    frames: Option<u64>,
    /// Stop after this many frame errors
    #[arg(long, value_name = "N", value_parser = whole(1, MAX_FRAMES), conflicts_with = "shard")]
    errors: Option<u64>,
    /// Send real messages, and count wrong bits
    ///
    /// They are encoded, and recovered at both nodes.
    #[arg(long)]
    real_bits: bool,
    /// Finish with the MAP rule; not in noise
    #[arg(long)]
    optimal: bool,
    /// A list or a range, such as e=0.2..0.3:0.02
    ///
    /// Repeat it for every combination.
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<Variation>,
    /// Plot the error rates to this .svg, .png or .pdf
    ///
    /// They are drawn against e, or in noise against Eb/N0.
    #[arg(short, long, value_name = "FILE", conflicts_with = "shard")]
    output: Option<PathBuf>,
    /// Write the code to this file as an alist
    #[arg(long, value_name = "FILE")]
    write_alist: Option<PathBuf>,
    /// Do part K of N of the frames, for `merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    checkpoint: CheckpointFlag,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reporter: Reporter,
}

impl Simulate {
    pub fn execute(self) -> Result<()> {
        let Resolved { points, mut notes, mut inputs, .. } = self.resolve()?;
        inputs.extend(self.code.clone());
        self.check_outputs(&inputs)?;
        check_effect(&self.vary, &points, self.work())?;
        points.iter().try_for_each(|point| self.simulation().check(point))?;
        let choices = self.experiment.flags.choices()?;
        let file = self.code.as_deref().map(|given| CodeFile::read(given, &choices)).transpose()?;
        notes.splice(..0, file.iter().flat_map(|(_, code)| code.caveats().to_vec()));
        let counting = Arc::new(Counting::new(&points, self.simulation(), file)?);
        if self.write_alist.is_some() && counting.by_code().count() > 1 {
            refuse!("--write-alist writes one code, but --vary gives several");
        }
        let job = self.job(&points, &counting);
        let stamp = self.shard.map(|shard| job.stamp(shard));
        self.threads.start()?;

        let outcome = self.count(&counting, &job, inputs)?;
        let report = counting.report();
        if self.write_alist.is_some() && report.has_unsent() {
            notes.push(Note::new(Caveat::AlistLacksUnsent));
        }
        let printed = self.print(&report, stamp, &notes);
        // Stopping is an ordinary end of a long simulation, so its plot is drawn, unless there is nothing on it.
        if let Some(path) = &self.output
            && report.rows.first().is_some_and(|first| first.counts.tally.frames > 0)
        {
            chart_figure(&error_chart(&report)).save(path)?;
        }

        let with_erasures = report.rows.iter().filter(|row| !row.point.settings.is_noisy());
        let wrong: u64 = with_erasures.map(|row| row.counts.tally.wrong_bits).sum();
        ensure!(wrong == 0, "{wrong} bits were decoded wrongly, which is a bug in relaywave");
        outcome?;
        check_all_done(report.rows.iter().filter(|row| row.is_done).count(), points.len())?;
        printed
    }

    /// The inner error is that of the counting. What was counted before it holds.
    fn count(&self, counting: &Arc<Counting>, job: &Job, mut files: Vec<PathBuf>) -> Result<Result<()>> {
        files.extend(self.output.iter().chain(&self.write_alist).cloned());
        let Simulation { frames, errors, real_bits, optimal, shard } = counting.simulation;
        let flags = [
            ("--shard", shard.to_string()),
            ("--frames", frames.to_string()),
            ("--errors", errors.map_or("none".into(), |errors| errors.to_string())),
            ("--real-bits", real_bits.to_string()),
            ("--optimal", optimal.to_string()),
            (Identity::KIND, "frames".into()),
        ];
        let (alist, is_plotted) = (self.write_alist.clone(), self.output.is_some());
        let work = move |counting: &Counting, watcher: &dyn Watcher| {
            if let Some(path) = alist {
                write_atomically(&path, write_alist(counting.sample_only_code(watcher)?).as_bytes())?;
            }
            counting.run(watcher)?;
            if is_plotted {
                counting.find_thresholds(watcher);
            }
            Ok(())
        };
        Ok(self.checkpoint.watch(counting, || job.identity(&flags), &files, work)?.answer.unwrap_or(Ok(())))
    }

    fn work(&self) -> Work {
        if self.code.is_some() { Work::FileFrames } else { Work::SampledFrames }
    }

    fn check_outputs(&self, inputs: &[PathBuf]) -> Result<()> {
        self.output.iter().try_for_each(|path| Figure::check_path(path, inputs))?;
        let Some(alist) = &self.write_alist else { return Ok(()) };
        if self.output.as_ref().is_some_and(|figure| is_same_file(figure, alist)) {
            refuse!("--output and --write-alist name the same file");
        }
        check_output(alist, inputs)
    }

    fn resolve(&self) -> Result<Resolved> {
        let Experiment { preset, flags } = &self.experiment;
        if self.code.is_none() && flags.choices()?.lifting.is_some() {
            refuse!("--lifting builds the code of --code; the size of a sampled code is -M");
        }
        let overrides = if self.code.is_some() { flags.without_choices().read() } else { flags.read() }?;
        let mut resolved = resolve(preset.as_deref(), &overrides, self.work(), Vary::Just(&self.vary))?;
        if overrides.has_shifts {
            resolved.notes.push(Note::new("a code was sampled from it; --code uses the shifts themselves"));
        }
        let mut given =
            overrides.given.iter().copied().chain(self.vary.iter().map(|variation| variation.setting));
        let has_window = resolved.points.iter().any(|point| point.window().is_some());
        if self.code.is_some() && has_window && !given.any(Setting::is_length) {
            refuse!(
                "a window slides along positions, and a code file has none: say with --positions into how many \
                 equal parts its bits fall"
            );
        }
        Ok(resolved)
    }

    fn simulation(&self) -> Simulation {
        let usual_frames = if self.errors.is_some() { MAX_FRAMES } else { Simulation::default().frames };
        Simulation {
            frames: self.frames.unwrap_or(usual_frames),
            errors: self.errors,
            real_bits: self.real_bits,
            optimal: self.optimal,
            shard: self.shard.unwrap_or(Shard::WHOLE),
        }
    }

    fn job<'a>(&self, points: &'a [Settings], counting: &'a Counting) -> Job<'a> {
        let Simulation { frames, real_bits, optimal, .. } = counting.simulation;
        let flags = format!("simulate {frames} {real_bits} {optimal}");
        Job {
            points,
            work: self.work(),
            flags_that_matter: flags.clone(),
            flags,
            code: counting.only_code.get(),
        }
    }

    fn print(&self, report: &ErrorReport, stamp: Option<Stamp>, notes: &[Note]) -> Result<()> {
        let reporter = shard::reporter(self.reporter, self.shard);
        let record = |row| stamped(report.record(row), stamp.as_ref(), row as u64);
        match report.rows.len() {
            0 => Ok(()),
            _ if self.vary.is_empty() => reporter.one(record(0), notes, || describe(report)),
            rows => reporter.many(rows, &record, notes),
        }
    }
}
