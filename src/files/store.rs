//! Where presets live: in the binary, in the user's folder, and among the recent explorations.

use std::{
    fs,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use anyhow::Context;
use etcetera::BaseStrategy;

use super::{
    Preset,
    explorations::{self, Autosave, Exploration, LAST, PREVIOUS},
    output::remove_abandoned_saves,
};
use crate::model::{Error, Result, refuse, text};

/// `relaywave WORD` never takes one of these for a preset.
#[rustfmt::skip]
pub const COMMANDS: [&str; 12] = [
    "run", "threshold", "sweep", "design", "rates", "figure", "simulate", "merge", "presets", "completions", "man", "help",
];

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
    "window-holds",
    "window-loses",
    "noisy-wave",
    "in-phase",
    "phase-sweep",
];

const MAX_NAME_BYTES: usize = 120;

/// A preset as a list shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    pub origin: Origin,
    /// Its description, or why it cannot be read.
    pub description: Result<String, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    BuiltIn,
    Saved(PathBuf),
    /// An exploration that was saved automatically.
    Recent {
        path: PathBuf,
        saved_at: SystemTime,
    },
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::BuiltIn => None,
            Self::Saved(path) | Self::Recent { path, .. } => Some(path),
        }
    }

    /// When an exploration was saved, as in `2026-12-20T05:20:00Z`. UTC means the same at both ends of a link.
    pub fn timestamp(&self) -> Option<String> {
        const YEAR_10000: Duration = Duration::from_secs(253_402_300_800);
        let Self::Recent { saved_at, .. } = self else { return None };
        // humantime cannot format any other.
        let is_plausible =
            saved_at.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|since| since < YEAR_10000);
        is_plausible.then(|| humantime::format_rfc3339_seconds(*saved_at).to_string())
    }

    /// The [`label`](Self::label) without the year and the zone, for a narrow list.
    pub fn short_label(&self) -> Option<String> {
        match self.timestamp() {
            Some(timestamp) => Some(format!("{} {}", &timestamp[5..10], &timestamp[11..16])),
            None => self.label(),
        }
    }

    /// What a list puts before the description: `saved`, or the time to the minute.
    pub fn label(&self) -> Option<String> {
        match (self, self.timestamp()) {
            (Self::BuiltIn, _) => None,
            (_, Some(timestamp)) => Some(format!("{} {} UTC", &timestamp[..10], &timestamp[11..16])),
            (_, None) => Some("saved".into()),
        }
    }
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
        let name = stem(name);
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

    /// What else goes by the `name` of a saved preset.
    pub fn name_clash(name: &str) -> Option<String> {
        let name = name.trim().trim_end_matches(".ron");
        if COMMANDS.contains(&name) {
            return Some(format!(
                "`relaywave {name}` is a command, so only `relaywave {name}.ron` opens this preset"
            ));
        }
        let (built_in, _) = BUILT_IN.iter().find(|(built_in, _)| text::same_name(built_in, stem(name)))?;
        Some(format!("this name hides the built-in preset {built_in}"))
    }

    /// Gives a saved preset another name, which no other may have.
    pub fn rename(&self, old: &str, new: &str) -> anyhow::Result<()> {
        let (from, to) = (self.saved_as(old)?, self.path_for(new)?);
        // Where letter case makes no difference, a preset would otherwise be in the way of its own new name.
        let lower_case = |path: &Path| path.to_string_lossy().to_lowercase();
        let is_respelling = lower_case(&from) == lower_case(&to);
        if self.saved_as(stem(new)).is_ok() || (to.symlink_metadata().is_ok() && !is_respelling) {
            refuse!("{} exists already; delete it first, or choose another name", text::quoted(new));
        }
        fs::rename(&from, &to).with_context(|| format!("cannot rename {}", from.display()))
    }

    pub fn delete(&self, name: &str) -> anyhow::Result<()> {
        let path = self.saved_as(name)?;
        fs::remove_file(&path).with_context(|| format!("cannot delete {}", path.display()))
    }

    /// The file of the saved preset of exactly this name. What is lost must never be a guess.
    fn saved_as(&self, name: &str) -> Result<PathBuf> {
        let sources = self.sources();
        // The list may hold both `a` and `a.ron`, so the name as it stands comes first.
        let name = if sources.iter().any(|(other, _)| other == name) { name } else { stem(name) };
        let mut saved = Vec::new();
        for (other, origin) in &sources {
            match origin {
                Origin::Saved(path) if other == name => return Ok(path.clone()),
                Origin::Saved(_) => saved.push(other.as_str()),
                _ => {}
            }
        }
        let quoted = text::quoted(name);
        Err(Error::Invalid(match sources.iter().find(|(other, _)| other == name) {
            Some((_, Origin::BuiltIn)) => format!("{quoted} is built in; only a saved preset can be changed"),
            Some(_) => format!("{quoted} is saved automatically; only a saved preset can be changed"),
            None if saved.is_empty() => format!("unknown preset {quoted}; none has been saved"),
            None => text::unknown("saved preset", name, &saved),
        }))
    }

    /// A new instance's place among the explorations that are saved automatically.
    pub fn autosave(&self) -> Result<Autosave> {
        Ok(Autosave::new(self.state.as_deref().ok_or_else(homeless)?))
    }

    /// Removes what killed saves have left in its folders.
    pub fn remove_abandoned_saves(&self) {
        let explorations = self.state.as_ref().map(|state| state.join(explorations::FOLDER));
        [&self.presets, &self.state, &explorations]
            .into_iter()
            .flatten()
            .for_each(|folder| remove_abandoned_saves(folder));
    }

    /// The recent explorations, the saved presets and the built-in ones, in that order.
    fn sources(&self) -> Vec<(String, Origin)> {
        let mut sources = Vec::new();
        let recent = self.state.as_deref().map(explorations::list).unwrap_or_default();
        for (newer, Exploration { path, saved_at }) in recent.into_iter().enumerate() {
            sources.push((explorations::name(newer), Origin::Recent { path, saved_at }));
        }
        for path in self.presets.as_deref().map(explorations::ron_files).unwrap_or_default() {
            let name = text::printable(&path.file_stem().unwrap_or_default().to_string_lossy());
            sources.push((name, Origin::Saved(path)));
        }
        sources.extend(BUILT_IN.iter().map(|&(name, _)| (name.into(), Origin::BuiltIn)));
        sources
    }

    /// Every preset with its description. A bad file is listed with its fault.
    pub fn list(&self) -> Vec<Entry> {
        let describe = |(name, origin): (String, Origin)| {
            let preset = Self::load(&name, origin.path());
            let description = preset.map(|preset| preset.summary()).map_err(|error| error.to_string());
            Entry { name, origin, description: description.map_err(|fault| text::printable(&fault)) }
        };
        self.sources().into_iter().map(describe).collect()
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

    /// Finds a preset by path, saved name or built-in name, in that order. It comes with its file, if it has one.
    pub fn find(&self, wanted: &str) -> Result<(Preset, Option<PathBuf>)> {
        let load = |name, file: Option<&Path>| Ok((Self::load(name, file)?, file.map(PathBuf::from)));
        let (path, names) = (Path::new(wanted), self.sources());
        let is_path = path.components().count() > 1;
        let stem = wanted.strip_suffix(".ron").unwrap_or(wanted);
        let exact = names.iter().find(|(name, _)| name == stem);
        match exact.or_else(|| names.iter().find(|(name, _)| text::same_name(name, stem))) {
            _ if is_path || (stem != wanted && path.is_file()) => load(wanted, Some(path)),
            Some((name, origin)) => load(name, origin.path()),
            None if path.is_file() || path.extension().is_some() => load(wanted, Some(path)),
            None if wanted == LAST => Err(Error::Invalid("no exploration has been saved yet".into())),
            None if wanted == PREVIOUS || wanted.starts_with("last@") => Err(Error::Invalid(
                "there are not that many explorations; `relaywave presets` lists them".into(),
            )),
            None => {
                let names: Vec<_> = names.iter().map(|(name, _)| name.as_str()).collect();
                Err(Error::Invalid(text::unknown("preset", wanted, &names)))
            }
        }
    }
}

/// A name as it was typed, without the file's extension.
fn stem(name: &str) -> &str {
    let name = name.trim();
    name.strip_suffix(".ron").unwrap_or(name)
}

fn homeless() -> Error {
    Error::Invalid("there is no home folder to save in; set RELAYWAVE_HOME".into())
}
