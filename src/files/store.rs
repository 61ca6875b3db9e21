//! Where presets live: in the binary, in the user's folder, and the last exploration.

use std::{
    fs,
    path::{Path, PathBuf},
};

use etcetera::BaseStrategy;

use super::{Preset, cannot_write, preset::MAX_MIB, write_atomically};
use crate::model::{Error, Result, text};

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../presets/", $name, ".ron")))),*]
    };
}

const BUILT_IN: &[(&str, &str)] = built_in![
    "default",
    "cf-stuck",
    "uncoupled",
    "xor-only",
    "two-waves",
    "textbook",
    "asymmetric",
    "irregular",
    "ar4ja",
    "protograph-chain",
    "small-code",
    "paper-unpunctured",
    "paper-punctured",
];

/// The explorations that are saved automatically.
const LAST: &str = "last";
const PREVIOUS: &str = "previous";
const MAX_NAME_BYTES: usize = 120;

/// A preset as a list shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// `None` if it is built in.
    pub path: Option<PathBuf>,
    /// Its description, or why it cannot be read.
    pub description: Result<String, String>,
}

/// The folders are `None` where the user has no home.
#[derive(Clone, Debug)]
pub struct Store {
    presets: Option<PathBuf>,
    state: Option<PathBuf>,
}

impl Store {
    /// Both folders under `RELAYWAVE_HOME` if that is set, or else where the platform keeps such things.
    pub fn locate() -> Self {
        if let Some(home) = std::env::var_os("RELAYWAVE_HOME").filter(|home| !home.is_empty()) {
            return Self { presets: Some(Path::new(&home).join("presets")), state: Some(home.into()) };
        }
        let base = etcetera::choose_base_strategy().ok();
        Self {
            presets: base.as_ref().map(|base| base.config_dir().join("relaywave").join("presets")),
            state: base.map(|base| base.state_dir().unwrap_or_else(|| base.data_dir()).join("relaywave")),
        }
    }

    pub fn folder(&self) -> Result<&Path> {
        self.presets.as_deref().ok_or_else(homeless)
    }

    /// Where a preset of this name is saved. A name cannot lead out of the folder.
    pub fn path_for(&self, name: &str) -> Result<PathBuf> {
        let name = name.trim();
        let name = name.strip_suffix(".ron").unwrap_or(name);
        let refuse = |reason: &str| Err(Error::Invalid(reason.into()));
        let allowed = |c: char| c.is_alphanumeric() || " -_.,+=()".contains(c);
        match name {
            "" => refuse("a name is needed"),
            LAST | PREVIOUS => refuse("that name is kept for an exploration that is saved automatically"),
            _ if name.len() > MAX_NAME_BYTES => refuse("the name is too long"),
            _ if name.starts_with(['.', '-']) || !name.chars().all(allowed) => {
                refuse("a name starts with a letter or digit, and may also hold spaces and - _ . , + = ( )")
            }
            _ => Ok(self.folder()?.join(format!("{name}.ron"))),
        }
    }

    pub fn save(path: &Path, preset: &Preset) -> anyhow::Result<()> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))?;
        }
        let refuse = |reason: String| Err(cannot_write(path, reason));
        match preset.to_ron() {
            _ if Preset::is_from_newer_version(path) => {
                refuse("it is from a newer version of relaywave".into())
            }
            text if text.len() as u64 > MAX_MIB << 20 => {
                refuse(format!("it would pass the limit of {MAX_MIB} MiB"))
            }
            text => write_atomically(path, text.as_bytes()),
        }
    }

    pub fn save_last(&self, preset: &Preset) -> anyhow::Result<()> {
        Self::save(&self.automatic_path(LAST).ok_or_else(homeless)?, preset)
    }

    /// Copies `last` to `previous`, so that starting afresh by mistake loses nothing.
    pub fn keep_previous(&self) {
        let paths =
            self.automatic_path(LAST).zip(self.automatic_path(PREVIOUS)).filter(|(last, _)| last.is_file());
        // Only a courtesy: the save that follows reports whatever is wrong with the folder.
        _ = paths.map(|(last, previous)| Self::save(&previous, &Preset::read(&last)?));
    }

    fn automatic_path(&self, name: &str) -> Option<PathBuf> {
        Some(self.state.as_ref()?.join(format!("{name}.ron")))
    }

    /// The saved presets by name, the automatic ones first, and then the built-in ones.
    fn names(&self) -> Vec<(String, Option<PathBuf>)> {
        let files = self.presets.iter().flat_map(fs::read_dir).flatten().flatten().map(|file| file.path());
        let mut files: Vec<_> = files
            .filter(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron")))
            .collect();
        files.sort();
        // Opening a pipe would wait for ever.
        let files = [LAST, PREVIOUS]
            .into_iter()
            .filter_map(|name| self.automatic_path(name))
            .chain(files)
            .filter(|path| path.is_file());
        let saved = files
            .filter_map(|path| Some((text::printable(&path.file_stem()?.to_string_lossy()), Some(path))));
        saved.chain(BUILT_IN.iter().map(|&(name, _)| (name.into(), None))).collect()
    }

    /// Every preset with its description. A bad file is listed with its fault.
    pub fn list(&self) -> Vec<Entry> {
        let describe = |(name, path): (String, Option<PathBuf>)| {
            let preset = Self::load(&name, path.as_deref());
            let description = preset.map(|preset| preset.summary()).map_err(|error| error.to_string());
            Entry { name, path, description: description.map_err(|fault| text::printable(&fault)) }
        };
        self.names().into_iter().map(describe).collect()
    }

    /// Reads `path`, or without one the built-in preset of that name.
    pub fn load(name: &str, path: Option<&Path>) -> Result<Preset> {
        match path {
            Some(path) => Preset::read(path),
            None => {
                let (_, source) =
                    text::choose("preset", name, BUILT_IN, |(name, _)| name).map_err(Error::Invalid)?;
                Preset::parse(source, name)
            }
        }
    }

    /// Finds a preset by path, saved name or built-in name, in that order.
    pub fn find(&self, wanted: &str) -> Result<Preset> {
        let (path, names) = (Path::new(wanted), self.names());
        let is_path = path.components().count() > 1;
        let stem = wanted.strip_suffix(".ron").unwrap_or(wanted);
        let exact = names.iter().find(|(name, _)| name == stem);
        match exact.or_else(|| names.iter().find(|(name, _)| text::same_name(name, stem))) {
            _ if is_path || (stem != wanted && path.is_file()) => Preset::read(path),
            Some((name, path)) => Self::load(name, path.as_deref()),
            None if path.is_file() || path.extension().is_some() => Preset::read(path),
            None if wanted == LAST => Err(Error::Invalid("no exploration has been saved yet".into())),
            None => {
                let names: Vec<_> = names.iter().map(|(name, _)| name.as_str()).collect();
                Err(Error::Invalid(text::unknown("preset", wanted, &names)))
            }
        }
    }
}

fn homeless() -> Error {
    Error::Invalid("there is no home folder to save in; set RELAYWAVE_HOME".into())
}
