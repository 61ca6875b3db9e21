//! A flag for each setting, made from their table.

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::{
    files::Import,
    model::{Change, Error, Setting, Settings, Value},
};

#[derive(Clone)]
pub struct SettingFlags {
    texts: Vec<(Setting, String)>,
    matrices: Vec<String>,
    uncoupled: bool,
}

/// What the flags say.
pub struct Overrides {
    pub changes: Vec<Change>,
    /// The settings that have a flag. A file of matrices can change others too.
    pub given: Vec<Setting>,
    /// How the values were understood.
    pub notes: Vec<String>,
}

impl SettingFlags {
    pub fn read(&self) -> Result<Overrides> {
        let mut overrides = Overrides { changes: Vec::new(), given: Vec::new(), notes: Vec::new() };
        if !self.matrices.is_empty() {
            let Import { changes, notes } = Import::read(&self.matrices)?;
            // An alist gives degrees and no matrix.
            if changes.iter().any(|&(setting, _)| setting == Setting::Protograph) {
                overrides.given.push(Setting::Protograph);
            }
            (overrides.changes, overrides.notes) = (changes, notes);
        }
        if self.uncoupled {
            overrides
                .changes
                .extend([(Setting::HalfLength, Value::Whole(0)), (Setting::Width, Value::Whole(1))]);
            overrides.given.extend([Setting::HalfLength, Setting::Width]);
        }
        for (setting, text) in &self.texts {
            let Import { changes, notes } = setting.read(text).map_err(Error::from)?;
            overrides.changes.extend(changes);
            overrides.notes.extend(notes);
            overrides.given.push(*setting);
        }
        Setting::check_together(&overrides.given)?;
        Ok(overrides)
    }
}

/// The kind of ensemble follows from the other flags.
fn with_flags() -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(|&setting| setting != Setting::Ensemble)
}

fn flag(setting: Setting) -> Arg {
    let spec = setting.spec();
    let details =
        [Some(spec.domain.describe()), Settings::default().get(setting).map(|v| format!("default {v}"))];
    let details: Vec<_> = details.into_iter().flatten().filter(|detail| !detail.is_empty()).collect();
    let details = if details.is_empty() { String::new() } else { format!(" [{}]", details.join("; ")) };
    let arg = Arg::new(spec.name).long(spec.name.replace('_', "-")).short(spec.short);
    let arg = arg.help(format!("{}{details}", spec.help)).allow_negative_numbers(true);
    match setting {
        Setting::Protograph => arg.value_name("FILE").action(ArgAction::Append),
        Setting::Epsilon => arg.value_name("E").aliases(["eps", "ε"]),
        _ => arg.value_name(if spec.domain.is_numeric() { "N" } else { "TEXT" }),
    }
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        let uncoupled = Arg::new("uncoupled").long("uncoupled").action(ArgAction::SetTrue);
        let coupling = [Setting::HalfLength, Setting::Width].map(Setting::name);
        let flags = with_flags()
            .map(flag)
            .chain([uncoupled.conflicts_with_all(coupling).help("The same as -L 0 -w 1")]);
        command.args(flags.map(|flag| flag.help_heading("Settings")))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values =
            |setting: Setting| matches.get_many::<String>(setting.name()).into_iter().flatten().cloned();
        let single = with_flags().filter(|&setting| setting != Setting::Protograph);
        Ok(Self {
            texts: single.flat_map(|setting| values(setting).map(move |value| (setting, value))).collect(),
            matrices: values(Setting::Protograph).collect(),
            uncoupled: matches.get_flag("uncoupled"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
