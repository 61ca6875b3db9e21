//! What the tests and the benchmarks share.

#![allow(dead_code, reason = "each user needs only some of it")]

pub const BINARY: &str = env!("CARGO_BIN_EXE_relaywave");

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
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> std::process::Command {
        let mut command = std::process::Command::new(program);
        command.current_dir(self.path("")).env("RELAYWAVE_HOME", self.path(""));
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

    /// One column of a CSV file.
    #[track_caller]
    pub fn column(&self, file: &str, name: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(file)).unwrap();
        let index = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
        reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
    }

    /// The fields of the preset that `name` opens.
    #[track_caller]
    pub fn preset(&self, name: &str) -> serde_json::Value {
        let shown = self.output(&format!("presets show {name}"));
        serde_json::to_value(ron::from_str::<ron::Value>(&shown).unwrap()).unwrap()
    }

    /// The message of a command that must be refused as bad input.
    #[track_caller]
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        String::from_utf8(output.stderr).unwrap()
    }
}

/// The most memory that a process has held, or NaN where there is no /proc to tell.
pub fn peak_mib(pid: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
    let kibibytes =
        status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) / 1024.0
}

pub fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}
