//! The settings by name, and how they bear on each other.

mod table;

use std::str::FromStr;

use table::Spec;
pub use table::{MAX_ITERATIONS, Setting, Topic, Work};

use super::{Change, Error, Settings, Value, noise::NoiseSettings, settings::WINDOW_ITER, text};
use crate::model::refuse;

/// Why a setting cannot have its value.
#[derive(Debug)]
pub struct Refusal {
    pub setting: Setting,
    pub reason: String,
}

impl From<Refusal> for Error {
    fn from(Refusal { setting, reason }: Refusal) -> Self {
        Self::Invalid(format!("{}: {reason}", setting.name()))
    }
}

impl Setting {
    /// The setting's field in presets and JSON.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    /// Its name on the command line and in the palette.
    pub(crate) fn hyphenated(self) -> String {
        self.name().replace('_', "-")
    }

    pub(crate) fn refuse(self, reason: impl ToString) -> Refusal {
        Refusal { setting: self, reason: reason.to_string() }
    }

    /// Whether the two say the same thing, as L and the number of positions do.
    pub(crate) fn is_same_as(self, other: Self) -> bool {
        self == other || (self.is_length() && other.is_length()) || (self.is_level() && other.is_level())
    }

    /// Whether it says how bad the channel is: e, or one of its equivalents in noise.
    pub(crate) fn is_level(self) -> bool {
        matches!(self, Self::Epsilon | Self::Sigma | Self::Snr | Self::Ebn0)
    }

    /// Whether only noisy channels have it.
    pub(crate) fn is_of_noise(self) -> bool {
        self.spec().topic == Topic::Noise
    }

    /// What it is unless it is given, where it applies.
    pub(crate) fn default_value(self) -> Option<Value> {
        match self {
            Self::WindowIter => Some(Value::Whole(WINDOW_ITER)),
            _ => NoiseSettings::default().value(self).or_else(|| Settings::default().value(self)),
        }
    }

    pub(crate) fn is_length(self) -> bool {
        matches!(self, Self::HalfLength | Self::Positions)
    }

    /// Whether it says how an ensemble is laid along a chain.
    pub(crate) fn is_coupling(self) -> bool {
        self.spec().topic == Topic::Chain
    }

    /// Whether it says where and for how long to iterate.
    pub(crate) fn is_schedule(self) -> bool {
        matches!(self, Self::Window | Self::WindowIter | Self::MaxIter)
    }

    /// Whether this setting takes the place of `other` in the ensemble.
    pub(crate) fn replaces(self, other: Self) -> bool {
        use Setting::{Dc, Dv, Lambda, Protograph, Rho};
        matches!((self, other), (Lambda, Dv) | (Rho, Dc) | (Protograph, Dv | Dc | Lambda | Rho))
    }

    /// Refuses settings that are given together although one would discard another.
    pub(crate) fn check_together(given: &[Self]) -> Result<(), Error> {
        let mut levels = given.iter().filter(|setting| setting.is_level());
        if let Some(first) = levels.next()
            && let Some(second) = levels.find(|&other| other != first)
        {
            let (first, second) = (first.name(), second.name());
            refuse!("{first} and {second} both set the noise; give only one");
        }
        for setting in given {
            if let Some(other) = given.iter().find(|&&other| setting.replaces(other)) {
                refuse!("{} replaces {}; give only one", setting.name(), other.name());
            }
        }
        Ok(())
    }
}

/// Refuses an L and a number of positions that describe different chains.
pub fn check_lengths(given: &[Change]) -> Result<(), Refusal> {
    let last = |wanted| given.iter().rfind(|(setting, _)| *setting == wanted).map(|(_, value)| value);
    match (last(Setting::HalfLength), last(Setting::Positions)) {
        (Some(&Value::Whole(half)), Some(&Value::Whole(positions))) if positions != 2 * half + 1 => {
            let reason = format!("{positions}, but half_length {half} makes {}; give only one", 2 * half + 1);
            Err(Setting::Positions.refuse(reason))
        }
        _ => Ok(()),
    }
}

impl FromStr for Setting {
    type Err = Error;

    /// Reads a field name, flag name, short flag or label, in any letter case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let name = if text::same_name(name, "eps") { "epsilon" } else { name };
        let by_alias = Self::ALL.iter().copied().find(|setting| {
            let Spec { label, short, .. } = setting.spec();
            text::same_name(label, name)
                || short.is_some_and(|short| text::same_name(&short.to_string(), name))
        });
        by_alias
            .map_or_else(|| text::choose("setting", name, Self::ALL, Self::name), Ok)
            .map_err(Error::Invalid)
    }
}
