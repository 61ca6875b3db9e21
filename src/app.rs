//! The `relaywave` program: the explorer, or one command.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use crate::{
    cli::Cli,
    model::{Error, text::printable},
    tui,
};

/// Runs the `relaywave` program on the arguments of this process.
pub fn main() -> ExitCode {
    let cli = match Cli::read(std::env::args_os()) {
        Ok(cli) => cli,
        Err(error) => return answer_for_clap(&error),
    };
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            // `eprintln!` would panic if the terminal has gone.
            _ = writeln!(io::stderr(), "error: {}", printable(&format!("{error:#}")));
            let is_bad_input = error.is::<Error>();
            ExitCode::from(if is_bad_input { 2 } else { 1 })
        }
    }
}

fn run(cli: Cli) -> anyhow::Result<()> {
    match cli.command {
        Some(command) => command.execute(),
        None => tui::explore(cli.resolve()?, &cli.terminal, cli.jumps.every_iteration),
    }
}

/// Prints the help, the version or a refusal of the arguments.
fn answer_for_clap(error: &clap::Error) -> ExitCode {
    // clap quotes an argument as it is, control characters and all. Its message for the same arguments made
    // printable quotes them harmlessly.
    let harmless = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()));
    match Cli::read(harmless) {
        Err(same) if same.kind() == error.kind() => _ = same.print(),
        _ => {
            for line in error.render().to_string().lines() {
                _ = writeln!(io::stderr(), "{}", printable(line));
            }
        }
    }
    ExitCode::from(error.exit_code() as u8)
}
