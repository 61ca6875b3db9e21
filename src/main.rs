//! The `relaywave` program.

fn main() -> std::process::ExitCode {
    relaywave::main()
}
