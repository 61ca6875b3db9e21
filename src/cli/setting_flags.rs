//! A flag for each setting, made from their table.

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::reading_flags::{ReadingFlags, matrix_or_path};
use crate::{
    files::{self, Choices, Given, Import, Source},
    model::{Error, Setting, Topic, Value, check_lengths, refuse},
    report::Overrides,
};

/// Those of `--help`. `-h` takes their first words.
pub const HEADINGS: [(Topic, &str); 6] = [
    (Topic::Channel, "Channel"),
    (Topic::Ensemble, "Ensemble"),
    (Topic::Chain, "Chain"),
    (Topic::Decoding, "Decoding"),
    (Topic::Sampling, "Sampling"),
    (Topic::Noise, "Noise, with --channel gaussian, rayleigh or awgn"),
];

#[derive(Clone)]
pub struct SettingFlags {
    texts: Vec<(Setting, String)>,
    matrices: Vec<String>,
    reading: ReadingFlags,
    uncoupled: bool,
}

impl SettingFlags {
    pub fn read(&self) -> Result<Overrides> {
        let (mut overrides, choices) = (Overrides::default(), self.choices()?);
        if self.matrices.is_empty() {
            if self.reading.choices() != Choices::default() {
                let flags = "--entries, --header, --transpose and --lifting";
                refuse!("{flags} say how to read --protograph or --code, and neither is given");
            }
        } else {
            let reading = overrides.matrix.insert(Given { sources: self.sources()?, choices }).read()?;
            let Import { changes, notes } = reading.ensemble()?;
            overrides.has_shifts = reading.has_shifts();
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
        let mut typed = Vec::new();
        for (setting, text) in &self.texts {
            let Import { changes, notes } = setting.read(text).map_err(Error::from)?;
            typed.extend(changes);
            overrides.notes.extend(notes);
            overrides.given.push(*setting);
        }
        Setting::check_together(&overrides.given)?;
        check_lengths(&typed).map_err(Error::from)?;
        overrides.changes.extend(typed);
        Ok(overrides)
    }

    fn sources(&self) -> Result<Vec<Source>, Error> {
        self.matrices.iter().map(|given| Source::find(given, Source::MAX_MATRIX_MIB)).collect()
    }

    /// What the flags say about the reading of a matrix.
    pub fn choices(&self) -> Result<Choices, Error> {
        let unsent = self.texts.iter().find(|(setting, _)| *setting == Setting::PuncturedColumns);
        let unsent =
            unsent.map(|(setting, text)| files::columns(text).map_err(|reason| setting.refuse(reason)));
        Ok(Choices { unsent: unsent.transpose()?, ..self.reading.choices() })
    }

    /// The other flags, for a command that gives the [`choices`](Self::choices) to a matrix of its own.
    pub fn without_choices(&self) -> Self {
        let mut flags = Self { reading: ReadingFlags::default(), ..self.clone() };
        flags.texts.retain(|(setting, _)| *setting != Setting::PuncturedColumns);
        flags
    }
}

/// The kind of ensemble follows from the other flags.
fn with_flags() -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(|&setting| setting != Setting::Ensemble)
}

fn flag(setting: Setting) -> Arg {
    let spec = setting.spec();
    let details = [Some(spec.domain.describe()), setting.default_value().map(|v| format!("default {v}"))];
    let details: Vec<_> = details.into_iter().flatten().filter(|detail| !detail.is_empty()).collect();
    let details = if details.is_empty() { String::new() } else { format!(" [{}]", details.join("; ")) };
    let arg = Arg::new(spec.name).long(setting.hyphenated()).short(spec.short);
    let arg = arg.help(format!("{}{details}", spec.help)).allow_negative_numbers(true);
    match setting {
        Setting::Protograph => arg
            .value_name("FILE")
            .action(ArgAction::Append)
            .allow_hyphen_values(true)
            .value_parser(matrix_or_path),
        Setting::Epsilon => arg.value_name("E").aliases(["eps", "ε"]),
        _ => arg.value_name(if spec.domain.is_numeric() { "N" } else { "TEXT" }),
    }
}

fn uncoupled_flag() -> Arg {
    let coupling = with_flags().filter(|setting| setting.is_coupling()).map(Setting::name);
    let flag = Arg::new("uncoupled").long("uncoupled").action(ArgAction::SetTrue);
    flag.conflicts_with_all(coupling).help("The same as -L 0 -w 1")
}

impl Args for SettingFlags {
    fn augment_args(mut command: Command) -> Command {
        for (topic, heading) in HEADINGS {
            let flags = with_flags().filter(|setting| setting.spec().topic == topic).map(flag);
            let flags = flags.chain((topic == Topic::Chain).then(uncoupled_flag));
            command = command.args(flags.map(|flag| flag.help_heading(heading)));
        }
        ReadingFlags::augment_args(command).next_help_heading(None)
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
            reading: ReadingFlags::from_arg_matches(matches)?,
            uncoupled: matches.get_flag("uncoupled"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
