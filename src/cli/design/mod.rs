//! `relaywave design`.

mod request;
mod text;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;

use super::{
    experiment::Experiment,
    interrupt::{Briefly, Ended, watch},
    invalid,
    options::Threads,
    reporter::{Reporter, warn},
};
use crate::{
    analysis::{
        Progress, Unfinished,
        design::{Design, Verdict},
    },
    files::{Point, Preset, Store},
    model::{Settings, number, refuse, text::quoted},
    report::DesignReport,
};

/// Find the best code for an e, or for a rate
///
/// It is an uncoupled irregular ensemble, or with --coupled a regular chain, for the channel, the decoder, the
/// target and the iteration limit or window that are given. A real run checks it exactly as it is printed.
/// Ctrl-C or SIGTERM prints the best so far.
#[derive(Args)]
#[command(after_help = "Examples:
  relaywave design -e 0.52
  relaywave design --rate 0.5 --channel bec --max-degree 16 --save half
  relaywave design -e 0.45 --coupled -L 100 --window 12")]
pub struct FindDesign {
    #[command(flatten)]
    experiment: Experiment,
    /// Find the highest threshold at this rate, and not the highest rate at -e
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = Design::read_rate)]
    rate: Option<f64>,
    /// Search the regular chains of the given length. --dv, --dc, -w and --puncture stay as they are if given
    #[arg(long, conflicts_with = "uncoupled")]
    coupled: bool,
    /// The most checks on a bit [2 to 100; default 8]
    #[arg(long, value_name = "N", value_parser = Design::read_max_degree)]
    max_degree: Option<u32>,
    /// The largest share of the bits that may have degree 2: many of them make a poor finite code [0 to 1]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true, value_parser = number::share)]
    max_degree_2_share: Option<f64>,
    /// Keep the code as a preset of this name, which must be new
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reporter: Reporter,
}

impl FindDesign {
    pub fn execute(self) -> Result<()> {
        let (design, settings, notes) = self.request()?;
        let path = self.save.as_deref().map(new_preset_path).transpose()?;
        self.threads.start()?;
        let report = search(design, settings)?;
        let saved = path.map(|path| preset(&report).save(&path)).transpose();
        let name = self.save.as_deref().filter(|_| saved.is_ok());
        // The code is printed even if it cannot be saved.
        let printed = self.reporter.one(report.record(), &notes, || text::describe(&report, name));
        saved?;
        if let Some(clash) = name.and_then(Store::name_clash) {
            warn(clash);
        }
        // It is no fault of the input.
        report.verdict.iter().try_for_each(Verdict::check).map_err(|fault| anyhow::anyhow!("{fault}"))?;
        ensure!(report.is_whole, "interrupted");
        printed
    }
}

fn new_preset_path(name: &str) -> Result<PathBuf> {
    let path = Store::locate().path_for(name).map_err(|error| invalid(format!("--save: {error}")))?;
    if path.symlink_metadata().is_ok() {
        let name = quoted(name);
        refuse!("{name} exists already; `relaywave presets delete` it, or choose another name");
    }
    Ok(path)
}

fn preset(DesignReport { design, code, verdict, is_whole }: &DesignReport) -> Preset {
    let ending = if *is_whole { "" } else { " It was interrupted." };
    let point = |verdict: &Verdict| {
        Point::searched(code.clone(), verdict.threshold.threshold, verdict.threshold.fails_at)
    };
    Preset {
        description: format!("{}.{ending}", text::heading(design, code)),
        settings: code.clone(),
        thresholds: verdict.iter().map(point).collect(),
        ..Preset::default()
    }
}

fn search(design: Design, settings: Settings) -> Result<DesignReport> {
    let asked = design.clone();
    match watch(move |watcher| DesignReport::of(asked, &settings, watcher), || ())? {
        Ended { answer: Some(Ok(report)), .. } => Ok(report),
        Ended { answer: Some(Err(Unfinished::Failed(error))), .. } => Err(error.into()),
        Ended { last_gain: Some(Progress::Improved(code)), .. } => {
            Ok(DesignReport::interrupted(design, *code, &Briefly::from_now()))
        }
        _ => bail!("interrupted, before any code was found to decode"),
    }
}
