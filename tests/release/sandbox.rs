//! A scratch copy of a release's files, which is the home and the working folder of each command.

use std::{
    ffi::OsStr,
    fmt::Debug,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde::de::DeserializeOwned;

pub const RECORDINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/781de8c");

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        copy_folder(Path::new(RECORDINGS), folder.path());
        Self(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The entries of a file that has one JSON object on each line.
    pub fn lines<T: DeserializeOwned>(&self, name: &str) -> Vec<T> {
        let entries: Vec<T> =
            self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(!entries.is_empty(), "{name}");
        entries
    }

    /// The exit status of `relaywave` with these arguments, and what it printed.
    pub fn run(&self, arguments: &[impl AsRef<OsStr>]) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relaywave"));
        command.args(arguments).current_dir(self.0.path()).env("RELAYWAVE_HOME", self.0.path());
        let output = command.output().unwrap();
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    }

    /// What a command that must succeed prints.
    pub fn output(&self, arguments: &[impl AsRef<OsStr> + Debug]) -> String {
        let (status, printed) = self.run(arguments);
        assert_eq!(status, 0, "{arguments:?}");
        printed
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let entry = entry.unwrap();
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}
