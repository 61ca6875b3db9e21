//! `relaywave run`.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use serde::Serialize;

use super::{
    experiment::Experiment,
    interrupt::watch,
    options::{JumpFlag, Threads, may_draw_partly, whole},
    reporter::{self, Format, Reporter},
    run_text::describe,
    table,
};
use crate::{
    evolution::Signal,
    model::{MAX_ITERATIONS, Note, TYPE_NAMES, Work, text},
    picture::{self, Moment},
    plot::{Figure, wave_figure},
    report::{Record, Resolved, RunPlan, RunReport, Vary, csv, profile},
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
        let plan = RunPlan {
            iterations: self.iterations,
            every_iteration: self.jumps.every_iteration || self.profile,
            keeps_history: self.output.is_some(),
        };
        let Some(report) =
            watch(move |watcher| RunReport::of(&preset.settings, plan, watcher), || ())?.answer
        else {
            bail!("interrupted, in the middle of a long iteration");
        };

        let printed = self.print(&report, &notes);
        let RunReport { settings, evolution, history, is_whole, .. } = &report;
        let iteration = evolution.iteration();
        if let Some((path, history)) = self.output.as_ref().zip(history.as_ref())
            && (*is_whole || may_draw_partly(path))
        {
            let current = picture::Run { settings, now: evolution, furthest: evolution, history };
            let moment = Moment { current, pinned: None, code: None, iteration, span: iteration };
            let signal = self.signal.unwrap_or(preset.view.signal);
            let whole_chain = View { signal, scale: preset.view.scale, ..View::default() };
            wave_figure(moment, &whole_chain).save(path)?;
        }
        ensure!(is_whole, "interrupted at iteration {iteration}");
        printed
    }

    fn print(&self, report: &RunReport, notes: &[Note]) -> Result<()> {
        #[derive(Serialize)]
        struct WithProfile {
            #[serde(flatten)]
            record: Record,
            p_out: Vec<[f64; 5]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            p_signal: Option<Vec<[f64; 5]>>,
        }
        let summarise = || self.reporter.one(report.record(), notes, || describe(report));
        if !self.profile {
            return summarise();
        }
        let (evolution, sites) = (&report.evolution, 0..report.evolution.sites().count);
        // A long chain's rows would take many times the memory of the chain, so each is made as it is printed.
        let rows = profile(&report.settings, evolution, self.signal.unwrap_or_default(), sites.clone());
        match self.reporter.format.unwrap_or_default() {
            Format::Text => {
                summarise()?;
                let names = TYPE_NAMES.join(", ");
                reporter::print(format!("\np1 to p5 are the chances that the relay knows {names}.\n\n"))?;
                reporter::stream(|out| table::write(out, rows))
            }
            Format::Csv => {
                reporter::tell_aside(report.record(), notes);
                reporter::stream(|out| csv::write(out, rows))
            }
            Format::Json => {
                let record = report.record().noted(notes);
                let types = |signal| {
                    sites.clone().map(|site| evolution.distribution(site, signal).probabilities()).collect()
                };
                let (p_out, p_signal) = (types(Signal::Output), self.signal.map(types));
                reporter::print_json(&WithProfile { record, p_out, p_signal })
            }
        }
    }
}
