//! `relaywave design`.

mod request;
mod text;

use std::{
    io::{
        Write, {self},
    },
    path::PathBuf,
    sync::Mutex,
};

use anyhow::{Result, bail, ensure};
use clap::Args;
use indicatif::ProgressBar;

use super::{
    experiment::Experiment,
    interrupt::{Task, supervise},
    invalid,
    options::Threads,
    progress,
    reporter::Reporter,
};
use crate::{
    analysis::{
        Progress, Unfinished, Watcher,
        design::{Design, Verdict},
    },
    evolution::Outcome,
    files::{Point, Preset, Store},
    model::{Note, Settings, number, text::quoted, title},
    report::record,
};

/// Steps of the progress bar.
const STEPS: f64 = 1000.0;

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

enum News {
    Improved(Box<Settings>),
    SearchEnded,
    Judged(Box<Verdict>),
}

/// What the search has reported.
#[derive(Default)]
struct Heard {
    code: Option<Settings>,
    has_ended: bool,
    verdict: Option<Verdict>,
}

impl FindDesign {
    pub fn execute(self) -> Result<()> {
        let (design, settings, mut notes) = self.request()?;
        let path = self.save.as_deref().map(new_preset_path).transpose()?;
        self.threads.start()?;
        let Heard { code, has_ended, verdict } = search(design, settings)?;
        let Some(code) = code else { bail!("interrupted, before any code was found to decode") };
        let is_whole = has_ended && verdict.is_some();

        let mut record = record::design(&design, &code, verdict.as_ref());
        if !is_whole {
            record::mark_interrupted(&mut record);
        }
        notes
            .extend(verdict.iter().flat_map(|verdict| text::caveats(&design, &code, verdict)).map(Note::new));
        let saved =
            path.map(|path| preset(&design, &code, verdict.as_ref(), is_whole).save(&path)).transpose();
        let name = self.save.as_deref().filter(|_| saved.is_ok());
        // The code is printed even if it cannot be saved.
        let printed =
            self.reporter.one(record, &notes, || text::describe(&design, &code, verdict.as_ref(), name));
        saved?;
        if let Some(clash) = name.and_then(Store::name_clash) {
            _ = writeln!(io::stderr(), "warning: {clash}");
        }
        let fails = verdict.is_some_and(|verdict| verdict.outcome != Outcome::Decoded);
        ensure!(!fails, "the code does not pass its last check, which is a bug in relaywave");
        ensure!(is_whole, "interrupted");
        printed
    }
}

fn new_preset_path(name: &str) -> Result<PathBuf> {
    let path = Store::locate().path_for(name).map_err(|error| invalid(format!("--save: {error}")))?;
    if path.symlink_metadata().is_ok() {
        let name = quoted(name);
        return Err(invalid(format!(
            "{name} exists already; `relaywave presets delete` it, or choose another name"
        )));
    }
    Ok(path)
}

fn preset(design: &Design, code: &Settings, verdict: Option<&Verdict>, is_whole: bool) -> Preset {
    let ending = if is_whole { "" } else { " It was interrupted." };
    let point = |verdict: &Verdict| {
        Point::searched(code.clone(), verdict.threshold.threshold, verdict.threshold.fails_at)
    };
    Preset {
        description: format!("{}.{ending}", text::heading(design, code)),
        settings: code.clone(),
        thresholds: verdict.map(point).into_iter().collect(),
        ..Preset::default()
    }
}

fn search(design: Design, settings: Settings) -> Result<Heard> {
    let (mut heard, bar) = (Heard::default(), progress::bar(STEPS as u64));
    let shared_bar = bar.clone();
    let work = move |task: &Task<News>| {
        let messenger = Messenger { task, bar: shared_bar, best: Mutex::default() };
        match design.run(&settings, &messenger) {
            Ok(_) => task.report(News::SearchEnded),
            Err(Unfinished::Stopped) => {}
            Err(Unfinished::Failed(error)) => return Err(error.into()),
        }
        // After an interruption too: it mostly takes a moment, and the command does not wait for more.
        if let Ok(Some(code)) = messenger.best.into_inner() {
            task.report(News::Judged(Verdict::of(&code, &()).map_err(Unfinished::unwatched)?.into()));
        }
        Ok(())
    };
    let outcome = supervise(work, |news| match news {
        News::Improved(code) => heard.code = Some(*code),
        News::SearchEnded => heard.has_ended = true,
        News::Judged(verdict) => heard.verdict = Some(*verdict),
    });
    bar.finish_and_clear();
    outcome.map(|()| heard)
}

struct Messenger<'a> {
    task: &'a Task<News>,
    bar: ProgressBar,
    best: Mutex<Option<Settings>>,
}

impl Watcher for Messenger<'_> {
    fn may_iterate(&self) -> bool {
        self.task.may_iterate()
    }

    fn hear(&self, progress: Progress) {
        match progress {
            Progress::Share(share) => self.bar.set_position((share * STEPS) as u64),
            Progress::Improved(code) => {
                self.bar.set_message(format!("rate {:.6} at {}", code.rate(), title::level(&code)));
                self.task.report(News::Improved(code.clone()));
                if let Ok(mut best) = self.best.lock() {
                    *best = Some(*code);
                }
            }
            _ => {}
        }
    }
}
