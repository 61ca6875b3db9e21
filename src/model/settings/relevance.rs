//! Whether a setting matters: [`Work::uses`] says so for a result, and its [`Role`] among the other settings.
//! The fields of results, the notes on flags, presets, shards and the explorer all go by these.

use super::Settings;
use crate::model::{Decoder, Ensemble, Setting, Topic, Work, noise::CodeIter};

/// The part that a setting has among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It belongs to another kind of ensemble, as dv does beside a matrix.
    Replaced,
    /// The other settings leave it without a use. It keeps its value, which a sweep can bring into use.
    Idle,
    /// The other settings say as much, so it need not be written.
    Implied,
    Stated,
}

impl Work {
    /// Whether it depends on `setting` at any of the `points`.
    pub fn uses<'a>(self, setting: Setting, points: impl IntoIterator<Item = &'a Settings>) -> bool {
        points.into_iter().any(|point| {
            let part = |work: Self| work.uses(setting, [point]);
            let is_declared = setting.spec().affects.contains(&self);
            match self {
                Self::Rates | Self::SampledCode | Self::Frames => is_declared,
                // The seed draws the populations.
                Self::Run | Self::Threshold => is_declared || (setting == Setting::Seed && point.is_exact()),
                Self::RatesAtLevel => {
                    part(Self::Rates) || (point.given_level() == Setting::Ebn0 && sets_rate(setting))
                }
                Self::Search => part(Self::Threshold) || (setting.is_level() && point.search_needs_level()),
                Self::FixedPoints => part(Self::Threshold) && !setting.is_schedule(),
                Self::Design => part(Self::Run) || setting == Setting::Seed,
                Self::SampledFrames => part(Self::Frames) || part(Self::SampledCode),
                // A window cuts the code into positions.
                Self::FileFrames => part(Self::Frames) || (setting.is_length() && point.window().is_some()),
                Self::Everything => true,
            }
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Rates | Self::RatesAtLevel => "a rate bound",
            Self::Run => "the evolution",
            Self::Threshold | Self::Search => "a threshold",
            Self::SampledCode => "a sampled code",
            Self::Frames | Self::SampledFrames => "a real code's frames",
            Self::FileFrames => "the frames of --code",
            Self::FixedPoints => "the curve",
            Self::Design => "a design",
            Self::Everything => "an exploration",
        }
    }
}

fn sets_rate(setting: Setting) -> bool {
    setting == Setting::Puncture || matches!(setting.spec().topic, Topic::Ensemble | Topic::Chain)
}

impl Settings {
    /// Whether this kind of ensemble has a use for `setting`. A chain of an even length has none for L.
    pub fn applies(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    pub(crate) fn role(&self, setting: Setting) -> Role {
        let Some(value) = self.value(setting) else {
            return if setting.spec().topic == Topic::Ensemble { Role::Replaced } else { Role::Idle };
        };
        let is_implied = match setting {
            Setting::Ensemble => true,
            Setting::Positions => self.half_length().is_some(),
            // Their defaults follow the ensemble.
            Setting::Samples => self.noise.samples.is_none(),
            Setting::CodeIter => matches!(self.noise.code_iter, CodeIter::Usual),
            _ if setting.is_level() => setting != self.given_level(),
            _ => value.is_empty(),
        };
        if is_implied { Role::Implied } else { Role::Stated }
    }

    /// Why a setting is [idle](Role::Idle).
    pub(crate) fn why_idle(&self, setting: Setting) -> String {
        let to_channel = format!("to the {} channel", self.channel.name());
        let circumstance = match setting {
            Setting::Samples if self.is_noisy() => "to matched types, but to --method exact",
            Setting::CodeIter if self.is_noisy() => "under a window, which has window_iter instead",
            _ if setting.is_of_noise() => &to_channel,
            Setting::MaxIter => "under a window, which has window_iter instead",
            Setting::Window | Setting::WindowIter if self.positions() == Some(1) => "to a single position",
            Setting::WindowIter if self.ensemble.has_length() => "without a window",
            _ => "to this protograph",
        };
        format!("{} does not apply {circumstance}", setting.name())
    }

    /// Whether a smaller e can be worse, so that success may come in windows.
    pub(crate) fn may_fail_below_threshold(&self) -> bool {
        self.channel.is_custom() || self.decoder == Decoder::Df
    }

    /// Whether a search needs the given e: it tries that last, and an ensemble that was made for one e may decode
    /// only in a sliver around it.
    pub(crate) fn search_needs_level(&self) -> bool {
        let is_tailored = !matches!(self.ensemble, Ensemble::Regular { .. }) && self.decoder == Decoder::Jcf;
        !self.is_exact() && (is_tailored || self.may_fail_below_threshold())
    }

    /// Whether the two differ in nothing that affects `work`.
    pub(crate) fn agrees_on(&self, work: Work, other: &Self) -> bool {
        let mut relevant = Setting::ALL.iter().filter(|&&setting| work.uses(setting, [self]));
        relevant.all(|&setting| self.value(setting) == other.value(setting))
    }
}
