//! Settings written back as the flags that give them, quoted for a POSIX shell.

use std::fmt;

use crate::{
    analysis::{
        Variation, combinations,
        design::{Design, Family, Goal},
        user_of_idle,
    },
    model::{Role, Setting, Settings, Topic, Value, Work},
};

/// The command, and then each flag with its value.
#[derive(Clone, Debug)]
pub struct CommandLine {
    pub parts: Vec<String>,
}

impl CommandLine {
    /// `command`, with the flags of those `settings` that its `work` uses and are not the default.
    pub fn new(command: &str, settings: &Settings, work: Work) -> Self {
        Self::varying(command, settings, work, &[])
    }

    /// The same under each of the `variations`, which take the place of their settings' flags.
    pub fn varying(command: &str, settings: &Settings, work: Work, variations: &[Variation]) -> Self {
        let mut line = Self { parts: vec![format!("relaywave {command}")] };
        let points = combinations(settings, variations).unwrap_or_else(|_| vec![settings.clone()]);
        for &setting in Setting::ALL {
            let mut varied = variations.iter().map(|variation| variation.setting);
            let is_varied = varied.any(|varied| varied.is_same_as(setting) || varied.replaces(setting));
            if is_varied || !work.uses(setting, &points) {
                continue;
            }
            let user = user_of_idle(setting, settings, variations, &points);
            line = line.with_setting(user.unwrap_or(settings), setting);
        }
        variations.iter().fold(line, |line, variation| line.with("--vary", variation))
    }

    /// The search for a threshold, or a sweep of them if there are `variations`.
    pub fn searching(settings: &Settings, variations: &[Variation]) -> Self {
        let command = if variations.is_empty() { "threshold" } else { "sweep" };
        Self::varying(command, settings, Work::Search, variations)
    }

    /// The command that runs `design` from these `settings`.
    pub fn designing(design: &Design, settings: &Settings) -> Self {
        let (usual, is_chain) = (Design::default(), design.family == Family::Chain);
        let mut line = Self { parts: vec!["relaywave design".into()] }.with_switch("--coupled", is_chain);
        let is_kept = |&setting: &Setting| match setting.spec().topic {
            Topic::Channel | Topic::Noise => {
                Work::Run.uses(setting, [settings]) && !setting.is_level() && setting != Setting::Puncture
            }
            Topic::Ensemble => false,
            Topic::Chain => is_chain && setting.is_length(),
            Topic::Decoding => true,
            Topic::Sampling => setting == Setting::Seed,
        };
        let mut given: Vec<_> = Setting::ALL.iter().copied().filter(is_kept).collect();
        match design.goal {
            Goal::Rate => given.insert(0, settings.given_level()),
            Goal::Threshold { rate } => line = line.with("--rate", rate),
        }
        for setting in given {
            line = line.with_setting(settings, setting);
        }
        let max_degree = Some(design.max_degree).filter(|&degree| degree != usual.max_degree);
        line.with_some("--max-degree", max_degree)
            .with_some("--max-degree-2-share", Some(design.max_degree_2_share).filter(|&cap| cap < 1.0))
            .with_some("--puncture", design.fixed.puncture)
    }

    fn with_some(self, flag: &str, value: Option<impl ToString>) -> Self {
        value.into_iter().fold(self, |line, value| line.with(flag, value))
    }

    /// Runs `next` once this has succeeded.
    pub fn then(mut self, mut next: Self) -> Self {
        next.parts[0].insert_str(0, "&& ");
        self.parts.extend(next.parts);
        self
    }

    fn with_setting(self, settings: &Settings, setting: Setting) -> Self {
        let Some(value) = value_to_give(settings, setting) else { return self };
        match setting.spec().short {
            Some(letter) => self.with(&format!("-{letter}"), value),
            None => self.with(&format!("--{}", setting.hyphenated()), value),
        }
    }

    pub fn with(mut self, flag: &str, value: impl ToString) -> Self {
        let value = value.to_string();
        // Only a NUL cannot be quoted, and no setting can hold one.
        let quoted = shlex::try_quote(&value).unwrap_or_default();
        // Standing alone, a value with a minus would be taken for a flag.
        let joint = if value.starts_with('-') { '=' } else { ' ' };
        self.parts.push(format!("{flag}{joint}{quoted}"));
        self
    }

    pub fn with_switch(mut self, flag: &str, is_on: bool) -> Self {
        self.parts.extend(is_on.then(|| flag.into()));
        self
    }
}

/// `None` if it goes without saying. A reader wants to see e even where it is the default.
fn value_to_give(settings: &Settings, setting: Setting) -> Option<Value> {
    let value = settings.value(setting)?;
    let is_default = setting != Setting::Epsilon && setting.default_value().as_ref() == Some(&value);
    (!is_default && settings.role(setting) == Role::Stated).then_some(value)
}

impl fmt::Display for CommandLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.parts.join(" "))
    }
}
