//! Why a sliding window fails.

use super::{Unfinished, Watcher, trial::Runner};
use crate::{
    evolution::Outcome,
    model::{Settings, Window},
};

/// So many iterations at each placement are as good as any number. A window at rest skips the remainder.
const PATIENT: u64 = 1_000_000;

/// It is told by the least change under which the run would decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    /// More iterations at each placement would do.
    FellBehind,
    /// No number of iterations would, but the whole chain does not get stuck.
    TooShort,
    /// Even the whole chain gets stuck.
    NoWave,
}

impl Shortfall {
    /// `None` if the `settings` have no window, or decode in it.
    pub fn of(settings: &Settings, watcher: &dyn Watcher) -> Result<Option<Self>, Unfinished> {
        let Some(Window { length, .. }) = settings.window() else { return Ok(None) };
        let runner = Runner { watcher, every_iteration: false };
        let start = |settings: &Settings| runner.start(settings, settings.epsilon());
        if runner.first_miss(&mut start(settings)?)?.is_none() {
            return Ok(None);
        }
        let patient = settings.edit().window(length, PATIENT).build()?;
        if runner.first_miss(&mut start(&patient)?)?.is_none() {
            return Ok(Some(Self::FellBehind));
        }
        let whole = settings.edit().without_window().max_iter(Settings::default().max_iter()).build()?;
        let is_stuck = runner.finish(&mut start(&whole)?)? == Outcome::Stuck;
        Ok(Some(if is_stuck { Self::NoWave } else { Self::TooShort }))
    }

    /// The name used in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::FellBehind => "fell-behind",
            Self::TooShort => "too-short",
            Self::NoWave => "no-wave",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::FellBehind => "the wave fell behind the window",
            Self::TooShort => "the window is too short for the target",
            Self::NoWave => "even the whole chain gets stuck",
        }
    }
}
