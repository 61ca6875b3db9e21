//! The command line: one file for each command, and what they share.

mod batch;
mod command_line;
pub mod csv;
mod design;
mod experiment;
mod explore;
mod figure;
mod help;
mod interrupt;
mod manual;
mod merge;
mod options;
mod presets;
mod progress;
mod purpose;
mod rates;
mod reading_flags;
pub mod record;
mod refusal;
mod report;
mod run;
mod run_text;
mod searches;
mod setting_flags;
mod shard;
mod simulate;
mod sweep;
mod sweep_plot;
mod table;
mod threshold;
mod words;

use std::ffi::OsString;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
pub use command_line::CommandLine;
pub use experiment::Resolved;
pub use explore::{Background, ColourDepth, Explore, GlyphSet};
pub use presets::name_clash;
pub use refusal::invalid;
pub use report::with_same_fields;

use self::experiment::Vary;
use crate::model::{Work, text};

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
    pub explore: Explore,
}

#[derive(Subcommand)]
pub enum Command {
    Run(run::Run),
    Threshold(threshold::FindThreshold),
    Sweep(sweep::Sweep),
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
        let experiment = &self.explore.experiment;
        experiment.resolve(Work::Everything, Vary::NOTHING).map_err(|error| {
            // A misplaced or mistyped command arrives here as the name of a preset.
            let (commands, typed) = (command_names(), experiment.preset.as_deref().unwrap_or_default());
            let commands: Vec<_> = commands.iter().map(String::as_str).collect();
            match commands.iter().map(|command| strsim::damerau_levenshtein(command, typed)).min() {
                Some(0) => invalid(format!("a command comes before its flags: relaywave {typed} [FLAGS]")),
                Some(1) => invalid(text::unknown("command", typed, &commands)),
                _ => error,
            }
        })
    }
}

/// `relaywave WORD` never takes one of these for a preset.
fn command_names() -> Vec<String> {
    let own = Cli::command().get_subcommands().map(|command| command.get_name().into()).collect();
    [own, vec!["help".into()]].concat()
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
        report::print(text)
    }
}
