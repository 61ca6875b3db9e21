//! The command line: one file for each command, and what they share.

mod checkpoint;
mod design;
mod experiment;
mod figure;
mod help;
mod interrupt;
mod manual;
mod merge;
mod options;
mod presets;
mod progress;
mod rates;
mod reading_flags;
mod refusal;
mod reporter;
mod run;
mod run_text;
mod setting_flags;
mod shard;
mod simulate;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod threshold;
mod words;

use std::ffi::OsString;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::{experiment::Experiment, options::JumpFlag, refusal::invalid};
use crate::{
    files::COMMANDS,
    model::{Work, text},
    report::{Resolved, Vary},
    tui::TerminalFlags,
};

/// Watch and steer joint compute-and-forward decoding of coupled LDPC codes
///
/// Without a command it opens the explorer, in which ? lists the keys.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, args_override_self = true, max_term_width = 110)]
#[command(subcommand_help_heading = "Commands (without one, the explorer opens)")]
#[command(after_help = "Examples:
  relaywave two-waves -e 0.33    explore a preset, with one setting changed
  relaywave last                 resume where you left off")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    pub jumps: JumpFlag,
    #[command(flatten)]
    pub terminal: TerminalFlags,
}

#[derive(Subcommand)]
pub enum Command {
    Run(run::Run),
    Threshold(threshold::FindThreshold),
    Sweep(sweep::RunSweep),
    Design(design::FindDesign),
    Rates(rates::ShowRates),
    Figure(figure::DrawFigure),
    Simulate(simulate::Simulate),
    Merge(merge::Merge),
    Presets(presets::Presets),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(relaywave completions bash)")]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  relaywave man | man -l -")]
    Man,
}

impl Cli {
    pub fn read(
        arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    ) -> Result<Self, clap::Error> {
        Self::from_arg_matches(&help::shortened(Self::command()).try_get_matches_from(arguments)?)
    }

    /// The exploration to open.
    pub fn resolve(&self) -> Result<Resolved> {
        let experiment = &self.experiment;
        experiment.resolve(Work::Everything, Vary::NOTHING).map_err(|error| {
            // A misplaced or mistyped command arrives here as the name of a preset.
            let typed = experiment.preset.as_deref().unwrap_or_default();
            match COMMANDS.iter().map(|command| strsim::damerau_levenshtein(command, typed)).min() {
                Some(0) => invalid(format!("a command comes before its flags: relaywave {typed} [FLAGS]")),
                Some(1) => invalid(text::unknown("command", typed, &COMMANDS)),
                _ => error,
            }
        })
    }
}

impl Command {
    pub fn execute(self) -> Result<()> {
        let mut text = Vec::new();
        match self {
            Self::Run(command) => return command.execute(),
            Self::Threshold(command) => return command.execute(),
            Self::Sweep(command) => return command.execute(),
            Self::Design(command) => return command.execute(),
            Self::Rates(command) => return command.execute(),
            Self::Figure(command) => return command.execute(),
            Self::Simulate(command) => return command.execute(),
            Self::Merge(command) => return command.execute(),
            Self::Presets(command) => return command.execute(),
            Self::Completions { shell } => {
                clap_complete::generate(shell, &mut Cli::command(), "relaywave", &mut text)
            }
            Self::Man => manual::render(&Cli::command(), &mut text)?,
        }
        reporter::print(text)
    }
}
