//! The `relaywave` program: the explorer, or one command.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::Parser;

use crate::{
    cli,
    model::{Error, text::printable},
    tui,
};

/// Runs the `relaywave` program on the arguments of this process.
pub fn main() -> ExitCode {
    let cli::Cli { command, explore } = cli::Cli::parse();
    match command.map_or_else(|| tui::explore(&explore), cli::Command::execute) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            // `eprintln!` would panic if the terminal has gone.
            _ = writeln!(io::stderr(), "error: {}", printable(&format!("{error:#}")));
            let bad_input = matches!(error.downcast_ref(), Some(Error::Invalid(_) | Error::Input { .. }));
            ExitCode::from(if bad_input { 2 } else { 1 })
        }
    }
}
