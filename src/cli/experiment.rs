//! A preset and the flags that override it. The flags are made from the table of settings.

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::{
    files::{Import, Preset, Store},
    model::{Error, Setting, Settings, Value},
};

#[derive(Args)]
pub struct Experiment {
    /// A built-in or saved preset, or the path of one; flags override it
    pub preset: Option<String>,
    #[command(flatten)]
    pub flags: SettingFlags,
}

impl Experiment {
    pub fn resolve(&self) -> Result<Resolved> {
        self.flags.apply(self.preset.as_deref())
    }
}

pub struct Resolved {
    pub preset: Preset,
    /// How the input was understood, where that may surprise.
    pub notes: Vec<String>,
}

#[derive(Clone)]
pub struct SettingFlags {
    given: Vec<(Setting, String)>,
    matrices: Vec<String>,
    uncoupled: bool,
}

impl SettingFlags {
    pub fn apply(&self, preset: Option<&str>) -> Result<Resolved> {
        let mut preset = preset.map_or_else(|| Ok(Preset::default()), |name| Store::locate().find(name))?;
        let (mut changes, mut notes) = (Vec::new(), Vec::new());
        let mut given: Vec<_> = self.given.iter().map(|&(setting, _)| setting).collect();
        if !self.matrices.is_empty() {
            let import = Import::read(&self.matrices)?;
            // An alist gives degrees and no matrix.
            if import.changes.iter().any(|&(setting, _)| setting == Setting::Protograph) {
                given.push(Setting::Protograph);
            }
            changes.extend(import.changes);
            notes.push(import.note);
        }
        Setting::check_together(&given)?;
        if self.uncoupled {
            changes.extend([(Setting::HalfLength, Value::Whole(0)), (Setting::Width, Value::Whole(1))]);
        }
        for (setting, text) in &self.given {
            changes.extend(setting.read(text).map_err(Error::from)?);
        }
        let settings = preset.settings.changed(changes).map_err(Error::from)?;
        let unused = [Setting::HalfLength, Setting::Width].into_iter();
        let unused = unused.filter(|setting| given.contains(setting) && !settings.applies(*setting));
        notes.extend(unused.map(|setting| format!("{} does not apply to this protograph", setting.name())));

        preset.sweep.retain(|variation| !given.contains(&variation.setting));
        if settings != preset.settings {
            preset.change(settings);
        }
        Ok(Resolved { preset, notes })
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
            given: single.flat_map(|setting| values(setting).map(move |value| (setting, value))).collect(),
            matrices: values(Setting::Protograph).collect(),
            uncoupled: matches.get_flag("uncoupled"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
