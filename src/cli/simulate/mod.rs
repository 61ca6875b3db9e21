//! `relaywave simulate`.

mod counting;
mod given_code;
mod plot;
mod text;

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;

use self::{
    counting::{Counted, Counting, News},
    given_code::GivenCode,
};
pub use self::{plot::chart, text::describe};
use super::{
    experiment::Experiment,
    interrupt::{check_all_done, supervise},
    invalid,
    options::{Threads, whole},
    progress,
    reporter::Reporter,
    shard::{
        Job, Stamper, {self},
    },
};
use crate::{
    analysis::{Shard, Variation, check_effect},
    files::{check_output, is_same_file},
    finite::{Simulation, Simulator},
    model::{Note, Setting, Settings, Work, title},
    plot::{Figure, chart_figure},
    report::{Record, Resolved, Vary, record, record::CodeOrigin, resolve},
};

const MAX_FRAMES: u64 = 1_000_000_000_000_000;
/// Steps of the progress bar for each point.
const STEPS: f64 = 1e6;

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
    threads: Threads,
    #[command(flatten)]
    reporter: Reporter,
}

/// What the counting has reported.
#[derive(Default)]
struct Heard {
    /// For each point that was begun.
    counted: Vec<Counted>,
    thresholds: HashMap<usize, f64>,
}

impl Simulate {
    pub fn execute(self) -> Result<()> {
        let Resolved { mut points, mut notes, inputs, .. } = self.resolve()?;
        self.check_outputs(inputs)?;
        check_effect(
            &self.vary,
            &points,
            if self.code.is_some() { Work::FileFrames } else { Work::SampledFrames },
        )?;
        points.iter().try_for_each(|point| self.simulation().check(point))?;
        let plotted = if self.output.is_some() { plot::first_of_each_curve(&points) } else { Vec::new() };
        let choices = self.experiment.flags.choices()?;
        let file = self.code.as_deref().map(|given| GivenCode::read(given, &choices)).transpose()?;
        match &file {
            Some(given) => points = given.code.fit(&points)?,
            None => points.iter().try_for_each(Simulator::check_memory)?,
        }
        notes.splice(..0, file.iter().flat_map(|given| given.notes.clone()));
        let counting = Arc::new(Counting {
            points,
            simulation: self.simulation(),
            file,
            write_alist: self.write_alist.clone(),
            plotted,
        });
        if self.write_alist.is_some() && counting.by_code().count() > 1 {
            return Err(invalid("--write-alist writes one code, but --vary gives several"));
        }
        self.threads.start()?;

        let (Heard { mut counted, thresholds }, outcome) = follow(&counting);
        if outcome.is_err() {
            // A point that was refused at its first frame has nothing to show.
            counted.pop_if(|last| last.tally.frames == 0);
        }
        let done = counted.iter().filter(|point| counting.simulation.share_done(point.tally) == 1.0).count();
        let is_whole = done == counting.points.len();
        let has_unsent = counted.iter().any(|point| point.transmitted < point.n);
        if has_unsent && self.write_alist.is_some() {
            notes.push(Note::new("an alist cannot mark the bits that are never sent"));
        }
        if has_unsent && self.code.is_some() && has_window(&counting.points) {
            notes.push(Note::new("the latency in symbols takes the unsent bits as evenly spread"));
        }
        let records = self.records(&counting, &counted, is_whole);
        let printed = self.print(records.clone(), &notes);
        // Stopping is an ordinary end of a long simulation, so its plot is drawn, unless there is nothing on it.
        if let Some(path) = &self.output
            && counted.first().is_some_and(|first| first.tally.frames > 0)
        {
            let records: Vec<_> = records.collect();
            let mut chart = plot::chart(&records, |index, _| thresholds.get(&index).copied())?;
            let analysed = counting.file.as_ref().filter(|_| !thresholds.is_empty());
            chart.remarks.extend(analysed.map(|given| given.remark_on_threshold().into()));
            chart_figure(&chart.partial_unless(is_whole)).save(path)?;
        }

        let with_erasures = counted.iter().filter(|point| !counting.points[point.index].is_noisy());
        let wrong: u64 = with_erasures.map(|point| point.tally.wrong_bits).sum();
        ensure!(wrong == 0, "{wrong} bits were decoded wrongly, which is a bug in relaywave");
        outcome?;
        check_all_done(done, counting.points.len())?;
        printed
    }

    fn check_outputs(&self, mut inputs: Vec<PathBuf>) -> Result<()> {
        inputs.extend(self.code.clone());
        self.output.iter().try_for_each(|path| Figure::check_path(path, &inputs))?;
        let Some(alist) = &self.write_alist else { return Ok(()) };
        if self.output.as_ref().is_some_and(|figure| is_same_file(figure, alist)) {
            return Err(invalid("--output and --write-alist name the same file"));
        }
        check_output(alist, &inputs)
    }

    fn resolve(&self) -> Result<Resolved> {
        let Experiment { preset, flags } = &self.experiment;
        if self.code.is_none() && flags.choices()?.lifting.is_some() {
            return Err(invalid("--lifting builds the code of --code; the size of a sampled code is -M"));
        }
        let (overrides, purpose) = match self.code {
            Some(_) => (flags.without_choices().read()?, Work::FileFrames),
            None => (flags.read()?, Work::SampledFrames),
        };
        let mut resolved = resolve(preset.as_deref(), &overrides, purpose, Vary::Just(&self.vary))?;
        if overrides.has_shifts {
            resolved.notes.push(Note::new("a code was sampled from it; --code uses the shifts themselves"));
        }
        let mut given =
            overrides.given.iter().copied().chain(self.vary.iter().map(|variation| variation.setting));
        if self.code.is_some() && has_window(&resolved.points) && !given.any(Setting::is_length) {
            return Err(invalid(
                "a window slides along positions, and a code file has none: say with --positions into how many \
                 equal parts its bits fall",
            ));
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

    fn records(
        &self,
        counting: &Counting,
        counted: &[Counted],
        is_whole: bool,
    ) -> impl Iterator<Item = Record> + Clone {
        let Counting { points, simulation, file, .. } = counting;
        let name = file.as_ref().map(|given| &given.name);
        let stamper = self.shard.map(|_| stamper(counting));
        let origin = match file {
            None => CodeOrigin::Sampled,
            Some(_) if has_window(points) => CodeOrigin::FileInPositions,
            Some(_) => CodeOrigin::File,
        };
        let record = move |&Counted { index, n, dimension, transmitted, tally }: &Counted| {
            let details = json!({
                "code": name,
                "real_bits": self.real_bits,
                "optimal": self.optimal,
                "n": n,
                "k": dimension.k,
                "k_exact": dimension.exact,
                "transmitted": transmitted,
                "interrupted": simulation.share_done(tally) < 1.0,
            });
            let mut record = record::simulation(&points[index], origin, transmitted, details);
            record.extend(record::tally(tally, n));
            if !is_whole {
                record::mark_partial(&mut record);
            }
            if let Some(stamper) = &stamper {
                stamper.stamp(&mut record, index as u64);
            }
            record
        };
        counted.iter().map(record)
    }

    fn print(&self, records: impl Iterator<Item = Record> + Clone, notes: &[Note]) -> Result<()> {
        let reporter = shard::reporter(self.reporter, self.shard);
        match records.clone().next() {
            None => Ok(()),
            Some(only) if self.vary.is_empty() => reporter.one(only.clone(), notes, || describe(&only)),
            Some(_) => reporter.many(records, notes),
        }
    }
}

/// Runs the `counting` under a progress bar. What was heard of it holds even if it fails.
fn follow(counting: &Arc<Counting>) -> (Heard, Result<()>) {
    let (mut heard, bar) = (Heard::default(), progress::bar(counting.points.len() as u64 * STEPS as u64));
    let hear = |news| match news {
        News::Busy(step) => bar.set_message(step),
        News::Threshold(index, threshold) => _ = heard.thresholds.insert(index, threshold),
        News::Counted(counted @ Counted { index, tally, .. }) => {
            heard.counted.truncate(index);
            heard.counted.push(counted);
            bar.set_position(((index as f64 + counting.simulation.share_done(tally)) * STEPS) as u64);
            let level = title::level(&counting.points[index]);
            bar.set_message(format!("{level}: {} of {} failed", tally.frame_errors, tally.frames));
        }
    };
    let shared = counting.clone();
    let outcome = supervise(move |task| shared.run(task), hear);
    (heard, outcome)
}

fn has_window(points: &[Settings]) -> bool {
    points.iter().any(|point| point.window().is_some())
}

fn stamper(Counting { points, simulation, file, .. }: &Counting) -> Stamper {
    let Simulation { frames, real_bits, optimal, shard, .. } = simulation;
    let flags = format!("simulate {frames} {real_bits} {optimal}");
    let job = Job {
        points,
        work: if file.is_some() { Work::FileFrames } else { Work::SampledFrames },
        flags_that_matter: flags.clone(),
        flags,
        code: file.as_ref().map(|given| &given.code),
    };
    job.stamper(*shard)
}
