//! Which settings matter, given the others.

use super::Settings;
use crate::model::{Decoder, Ensemble, Setting, Value, Work, noise::CodeIter};

impl Settings {
    /// Whether this kind of ensemble has a use for `setting`. A chain of an even length has none for L.
    pub fn applies(&self, setting: Setting) -> bool {
        self.value(setting).is_some()
    }

    /// Why a setting that [may be idle](Setting::may_be_idle) is so.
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

    /// Whether `setting` affects this `work` here. Besides what it declares, the seed draws a population.
    pub(crate) fn depends_on(&self, setting: Setting, work: Work) -> bool {
        let draws_population = setting == Setting::Seed && matches!(work, Work::Run | Work::Threshold);
        setting.affects(work) || (draws_population && self.is_exact())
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
        let mut relevant = Setting::ALL.iter().filter(|&&setting| self.depends_on(setting, work));
        relevant.all(|&setting| self.value(setting) == other.value(setting))
    }

    /// Whether `setting` only repeats what another says: the number of positions where L gives it, a level
    /// of noise other than the given one, or a default that follows the ensemble.
    pub(crate) fn is_implied(&self, setting: Setting) -> bool {
        match setting {
            Setting::Positions => self.half_length().is_some(),
            Setting::Samples => self.noise.samples.is_none(),
            Setting::CodeIter => matches!(self.noise.code_iter, CodeIter::Usual),
            _ => setting.is_level() && setting != self.given_level(),
        }
    }

    /// Whether a preset or a command line leaves out this `value` of `setting`, since the rest gives it.
    pub(crate) fn goes_without_saying(&self, setting: Setting, value: &Value) -> bool {
        let is_nothing_as_usual = value.is_empty() && setting != Setting::CodeIter;
        setting == Setting::Ensemble || self.is_implied(setting) || is_nothing_as_usual
    }
}
