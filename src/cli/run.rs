//! `relaywave run`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde::Serialize;

use super::{
    csv,
    experiment::{Experiment, Resolved},
    options::{Threads, whole},
    progress,
    record::{self, Record},
    report::{self, Format, Reporter},
    table,
    words::{labelled, readable},
};
use crate::{
    evolution::{Evolution, History, Outcome, Signal},
    model::{Distribution, Settings},
    plot::{Figure, wave_figure},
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
    #[arg(long, value_name = "N", value_parser = whole(0, 1_000_000_000))]
    iterations: Option<u64>,
    /// Also print the five probabilities at each position
    #[arg(long)]
    profile: bool,
    /// Draw the heatmap and the history to this .svg or .png file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reporter: Reporter,
    #[command(flatten)]
    threads: Threads,
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let Resolved { preset, notes, .. } = self.experiment.resolve()?;
        self.output.as_deref().map(Figure::check_path).transpose()?;
        let settings = &preset.settings;
        let mut evolution = Evolution::new(settings);
        let mut history = self.output.as_ref().map(|_| History::new(&evolution));
        self.evolve(settings, &mut evolution, history.as_mut());

        let record = record::run(settings, &evolution);
        let printed = self.print(settings, &evolution, record, &notes);
        if let Some((path, history)) = self.output.zip(history) {
            wave_figure(settings, &evolution, &history, preset.view.signal, preset.view.scale)?
                .save(&path)?;
        }
        printed
    }

    fn print(
        &self,
        settings: &Settings,
        evolution: &Evolution,
        mut record: Record,
        notes: &[String],
    ) -> Result<()> {
        #[derive(Serialize)]
        struct WithProfile {
            #[serde(flatten)]
            record: Record,
            p_out: Vec<[f64; 5]>,
        }
        let summarise =
            |record| self.reporter.one(record, notes, |record| describe(settings, evolution, record));
        if !self.profile {
            return summarise(record);
        }
        // A long chain's rows would take many times the memory of the chain, so each is made as it is printed.
        let rows = record::profile(settings, evolution, Signal::Output);
        match self.reporter.format.unwrap_or_default() {
            Format::Text => {
                summarise(record)?;
                report::print("\n")?;
                report::stream(|out| table::write(out, rows))
            }
            Format::Csv => report::stream(|out| csv::write(out, rows)),
            Format::Json => {
                report::annotate(&mut record, notes);
                let p_out = evolution.profile().into_iter().map(Distribution::probabilities).collect();
                report::print_json(&WithProfile { record, p_out })
            }
        }
    }

    fn evolve(&self, settings: &Settings, evolution: &mut Evolution, mut history: Option<&mut History>) {
        let last = self.iterations.unwrap_or(settings.max_iter());
        let bar = progress::bar(last);
        let goes_on = |run: &Evolution| {
            if self.iterations.is_some() { run.is_moving() } else { run.outcome().is_none() }
        };
        while evolution.iteration() < last && goes_on(evolution) {
            evolution.step();
            history.iter_mut().for_each(|history| history.record(evolution));
            if evolution.iteration().is_multiple_of(4096) {
                let needed = evolution.iterations_needed().filter(|_| self.iterations.is_none());
                bar.set_length(needed.map_or(last, |needed| last.min(needed as u64)));
                bar.set_position(evolution.iteration());
            }
        }
        evolution.advance_to(self.iterations.unwrap_or(0));
    }
}

fn describe(settings: &Settings, evolution: &Evolution, record: &Record) -> String {
    let iterations = evolution.iteration();
    let outcome = match (evolution.outcome(), evolution.iterations_needed()) {
        (Some(Outcome::Decoded), _) => "decoded".into(),
        (Some(Outcome::Stuck), _) => "stuck: nothing moves any more".into(),
        (_, Some(needed)) => format!("iteration-limit: still moving, and would need about {needed:.0}"),
        (_, None) => "iteration-limit: still moving".into(),
    };
    let speed = evolution.wave_speed().map(|_| readable(&record["wave_speed"]) + " positions per iteration");
    let lines = [
        ("outcome", outcome),
        ("iterations", iterations.to_string()),
        ("lowest P_dec", readable(&record["min_p_dec"])),
        ("rate", readable(&record["rate"])),
        ("wave speed", speed.unwrap_or("no steady front".into())),
    ];
    format!("{}, e = {}\n{}", settings.title(), settings.epsilon(), labelled(&lines))
}
