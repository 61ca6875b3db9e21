//! `relaywave presets`.

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::{Args, Subcommand};
use serde_json::json;

use super::{
    experiment::Experiment,
    reporter::{self, Format, Reporter, warn},
    words::labelled,
};
use crate::{
    files::{Entry, Store},
    model::{Work, text::printable},
    report::{Record, Resolved, Vary},
};

/// List, print, rename or delete presets
#[derive(Args)]
#[command(after_help = "Example:\n  relaywave presets show two-waves -e 0.33 > mine.ron")]
pub struct Presets {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(Subcommand)]
enum Action {
    /// List the recent explorations, and the saved and the built-in presets
    #[command(after_help = "Example:\n  relaywave presets list --format json")]
    List(Reporter),
    /// Print a preset, with any flags applied, as RON
    #[command(after_help = "Example:\n  relaywave presets show two-waves -e 0.33 > mine.ron")]
    Show(Experiment),
    /// Give a saved preset another name
    #[command(after_help = "Example:\n  relaywave presets rename draft figure-3")]
    Rename { old: String, new: String },
    /// Delete a saved preset
    #[command(after_help = "Example:\n  relaywave presets delete draft")]
    Delete { name: String },
    /// Print the folder in which presets are saved
    #[command(after_help = "Example:\n  ls \"$(relaywave presets path)\"")]
    Path,
}

impl Presets {
    pub fn execute(self) -> Result<()> {
        match self.action.unwrap_or(Action::List(Reporter { format: None })) {
            Action::List(reporter) => list(&reporter),
            Action::Show(experiment) => {
                let Resolved { preset, notes, .. } = experiment.resolve(Work::Everything, Vary::NOTHING)?;
                let comments: String =
                    notes.iter().map(|note| format!("// {}\n", printable(&note.to_string()))).collect();
                reporter::print(comments + &preset.to_ron())
            }
            Action::Rename { old, new } => {
                Store::locate().rename(&old, &new)?;
                if let Some(clash) = Store::name_clash(&new) {
                    warn(clash);
                }
                Ok(())
            }
            Action::Delete { name } => Store::locate().delete(&name),
            Action::Path => {
                let path = Store::locate().folder()?.display().to_string();
                // A script needs the path as it is.
                reporter::print(if io::stdout().is_terminal() { printable(&path) } else { path } + "\n")
            }
        }
    }
}

fn list(reporter: &Reporter) -> Result<()> {
    let entries = Store::locate().list();
    if reporter.format.unwrap_or_default() == Format::Text {
        let meaning = |entry: &Entry| {
            let description =
                entry.description.clone().unwrap_or_else(|fault| format!("unreadable: {fault}"));
            match entry.origin.label() {
                Some(label) => format!("{label}: {description}"),
                None => description,
            }
        };
        let lines: Vec<_> = entries.iter().map(|entry| (entry.name.as_str(), meaning(entry))).collect();
        return reporter::print(labelled(&lines));
    }
    let record = |Entry { name, origin, description }| {
        Record::from(json!({
            "name": name,
            "description": description.as_ref().ok(),
            "path": origin.path().map(|path| printable(&path.to_string_lossy())),
            "error": description.as_ref().err(),
            "time": origin.timestamp(),
        }))
    };
    reporter.many(entries.len(), &|row| record(entries[row].clone()), &[])
}
