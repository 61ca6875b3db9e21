//! What the tests and the benchmarks share.

#![allow(dead_code, reason = "each user needs only some of it")]

use relaywave::Settings;

pub const BINARY: &str = env!("CARGO_BIN_EXE_relaywave");
pub const LOPSIDED: &str = "e^2, 1.5*e*(1-e), 0.5*e*(1-e), 0.8*(1-e)^2, 0.2*(1-e)^2";

/// The defaults with `changes`, as in `dv=3 & e=0.27`.
pub fn settings(changes: &str) -> Settings {
    changes
        .split('&')
        .filter_map(|change| change.split_once('='))
        .fold(Settings::default(), |settings, (name, value)| {
            settings.with(name.parse().unwrap(), value.trim()).unwrap()
        })
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, within: f64, context: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= within, "{found} is not within {within} of {expected}: {context:?}");
}

/// A home of its own, which is also the working folder of the commands run in it.
pub struct Home(tempfile::TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name).display().to_string()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `relaywave` with `arguments`, which are split at spaces.
    pub fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(BINARY);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.path(""))
            .env("RELAYWAVE_HOME", self.path(""));
        command
    }

    /// What a command that must succeed in silence prints.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(
            (output.status.code(), &*String::from_utf8_lossy(&output.stderr)),
            (Some(0), ""),
            "{arguments}"
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.output(&format!("{arguments} --format json"))).unwrap()
    }

    /// The message of a command that must be refused as bad input.
    #[track_caller]
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        String::from_utf8(output.stderr).unwrap()
    }
}

/// The same cases on every run, so that a failure can be repeated.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2012);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// The most memory that a process has held, or NaN where there is no /proc to tell.
pub fn peak_mib(pid: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
    let kibibytes =
        status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) / 1024.0
}
