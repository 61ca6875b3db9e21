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
    match run(cli::Cli::parse()) {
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

fn run(cli: cli::Cli) -> anyhow::Result<()> {
    match cli.command {
        Some(command) => command.execute(),
        None => tui::explore(cli.resolve()?, &cli.explore),
    }
}
