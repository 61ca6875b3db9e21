//! `relaywave run`.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use indicatif::ProgressBar;
use serde::Serialize;

use super::{
    experiment::Experiment,
    interrupt::{Task, supervise},
    options::{JumpFlag, Threads, may_draw_partly, whole},
    progress,
    reporter::{
        Format, Reporter, {self},
    },
    run_text::describe,
    table,
};
use crate::{
    analysis::{Shortfall, Watcher},
    evolution::{Evolution, History, Outcome, Signal, Timeline},
    model::{MAX_ITERATIONS, Note, Settings, TYPE_NAMES, Work, text},
    picture::{
        Moment, {self},
    },
    plot::{Figure, wave_figure},
    report::{Record, Resolved, Vary, csv, record, record::RunResult},
    view::{Choice, View},
};

/// Run one evolution to its outcome
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave run --dv 3 --dc 6 -e 0.27 -w 4
  relaywave run --iterations 300 --output wave.svg")]
pub struct Run {
    #[command(flatten)]
    experiment: Experiment,
    /// Run exactly this many iterations, whatever the outcome
    #[arg(long, value_name = "N", value_parser = whole(0, MAX_ITERATIONS))]
    iterations: Option<u64>,
    /// Also print the five probabilities at each position
    #[arg(long)]
    profile: bool,
    /// Where the profile is read: output, or the messages to-check or to-variable
    #[arg(long, value_name = "NAME", requires = "profile", value_parser = signal)]
    signal: Option<Signal>,
    /// Draw the heatmap and the history to this .svg, .png or .pdf file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    jumps: JumpFlag,
    #[command(flatten)]
    reporter: Reporter,
    #[command(flatten)]
    threads: Threads,
}

fn signal(name: &str) -> Result<Signal, String> {
    text::choose("signal", name, &Signal::ALL, Signal::name)
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let Resolved { preset, notes, inputs, .. } = self.experiment.resolve(Work::Run, Vary::NOTHING)?;
        self.output.iter().try_for_each(|path| Figure::check_path(path, &inputs))?;
        self.threads.start()?;
        let settings = &preset.settings;
        let Some((Reached { evolution, history, is_whole }, shortfall)) = self.evolve(settings)? else {
            bail!("interrupted, in the middle of a long iteration");
        };

        let mut record = record::run(settings, &RunResult::new(settings, &evolution, shortfall));
        if !is_whole {
            record.insert("outcome".into(), evolution.outcome().map(Outcome::name).into());
            record::mark_interrupted(&mut record);
        }
        let printed = self.print(settings, &evolution, record, &notes, shortfall);
        if let Some((path, history)) = self.output.as_ref().zip(history)
            && (is_whole || may_draw_partly(path))
        {
            let current = picture::Run { settings, now: &evolution, furthest: &evolution, history: &history };
            let iteration = evolution.iteration();
            let moment = Moment { current, pinned: None, code: None, iteration, span: iteration };
            let signal = self.signal.unwrap_or(preset.view.signal);
            let whole_chain = View { signal, scale: preset.view.scale, ..View::default() };
            wave_figure(moment, &whole_chain).save(path)?;
        }
        ensure!(is_whole, "interrupted at iteration {}", evolution.iteration());
        printed
    }

    fn evolve(&self, settings: &Settings) -> Result<Option<(Reached, Option<Shortfall>)>> {
        let bar = progress::bar(self.iterations.unwrap_or(settings.max_iter()));
        let plan = Plan {
            settings: settings.clone(),
            iterations: self.iterations,
            every_iteration: self.jumps.every_iteration || self.profile,
            keeps_history: self.output.is_some(),
        };
        let (shared_bar, mut reached) = (bar.clone(), None);
        let work = move |task: &Task<_>| {
            let should_stop = || !task.may_iterate();
            let reached = plan.follow(&shared_bar, should_stop);
            // An interruption costs only the reason.
            let why = |_| Shortfall::of(&plan.settings, task).ok()?;
            let shortfall = reached.evolution.first_miss().and_then(why);
            task.report((reached, shortfall));
            Ok(())
        };
        supervise(work, |news| reached = Some(news))?;
        bar.finish_and_clear();
        Ok(reached)
    }

    fn print(
        &self,
        settings: &Settings,
        evolution: &Evolution,
        mut record: Record,
        notes: &[Note],
        shortfall: Option<Shortfall>,
    ) -> Result<()> {
        #[derive(Serialize)]
        struct WithProfile {
            #[serde(flatten)]
            record: Record,
            p_out: Vec<[f64; 5]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            p_signal: Option<Vec<[f64; 5]>>,
        }
        let summarise = |record| {
            self.reporter.one(record, notes, |record| describe(settings, evolution, record, shortfall))
        };
        if !self.profile {
            return summarise(record);
        }
        // A long chain's rows would take many times the memory of the chain, so each is made as it is printed.
        let rows = record::profile(settings, evolution, self.signal.unwrap_or_default());
        match self.reporter.format.unwrap_or_default() {
            Format::Text => {
                summarise(record)?;
                reporter::print(format!(
                    "\np1 to p5 are the chances that the relay knows {}.\n\n",
                    TYPE_NAMES.join(", ")
                ))?;
                reporter::stream(|out| table::write(out, rows))
            }
            Format::Csv => {
                reporter::tell_aside(record, notes);
                reporter::stream(|out| csv::write(out, rows))
            }
            Format::Json => {
                reporter::annotate(&mut record, notes);
                let profile = |signal| {
                    let sites = 0..evolution.sites().count;
                    sites.map(|site| evolution.distribution(site, signal).probabilities()).collect()
                };
                let (p_out, p_signal) = (profile(Signal::Output), self.signal.map(profile));
                reporter::print_json(&WithProfile { record, p_out, p_signal })
            }
        }
    }
}

struct Plan {
    settings: Settings,
    /// Without them, it runs to the outcome.
    iterations: Option<u64>,
    every_iteration: bool,
    keeps_history: bool,
}

struct Reached {
    evolution: Evolution,
    history: Option<History>,
    /// If not, it was interrupted.
    is_whole: bool,
}

impl Plan {
    fn follow(&self, bar: &ProgressBar, should_stop: impl Fn() -> bool) -> Reached {
        match self.iterations {
            Some(last) => self.run_exactly(last, bar, should_stop),
            None if self.keeps_history => self.run_with_history(bar, should_stop),
            None => self.run_to_outcome(bar, should_stop),
        }
    }

    fn run_exactly(&self, last: u64, bar: &ProgressBar, should_stop: impl Fn() -> bool) -> Reached {
        let mut evolution = Evolution::new(&self.settings);
        let mut history = self.keeps_history.then(|| History::new(&evolution));
        while evolution.iteration() < last && evolution.is_moving() {
            if should_stop() {
                return Reached { evolution, history, is_whole: false };
            }
            evolution.step();
            if let Some(history) = &mut history {
                history.record(&evolution);
            }
            if evolution.iteration().is_multiple_of(progress::stride(&self.settings)) {
                bar.set_position(evolution.iteration());
            }
        }
        // At rest, the remaining iterations change nothing.
        evolution.advance_to(last);
        Reached { evolution, history, is_whole: true }
    }

    fn run_to_outcome(&self, bar: &ProgressBar, should_stop: impl Fn() -> bool) -> Reached {
        let mut evolution = Evolution::new(&self.settings).every_iteration(self.every_iteration);
        while evolution.outcome().is_none() && !should_stop() {
            evolution.leap();
            if evolution.iteration().is_multiple_of(progress::stride(&self.settings)) {
                self.show_progress(bar, &evolution);
            }
        }
        Reached { is_whole: evolution.outcome().is_some(), evolution, history: None }
    }

    fn run_with_history(&self, bar: &ProgressBar, should_stop: impl Fn() -> bool) -> Reached {
        let (mut timeline, mut is_whole) = (Timeline::new(&self.settings, self.every_iteration), false);
        while !is_whole && !should_stop() {
            let mut steps = 0..progress::stride(&self.settings);
            is_whole = timeline.seek(u64::MAX, &mut || steps.next().is_some() && !should_stop());
            self.show_progress(bar, timeline.head());
        }
        Reached { evolution: timeline.head().clone(), history: Some(timeline.history().clone()), is_whole }
    }

    fn show_progress(&self, bar: &ProgressBar, evolution: &Evolution) {
        let limit = self.settings.max_iter();
        let otherwise = if self.settings.is_unlimited() { 2 * evolution.iteration() } else { limit };
        bar.set_length(evolution.iterations_needed().map_or(otherwise, |needed| limit.min(needed as u64)));
        bar.set_position(evolution.iteration());
    }
}
