//! Why a sliding window fails.

use serde::{Deserialize, Serialize};

use super::{Watched, Watcher, trial::Runner};
use crate::{
    evolution::Outcome,
    model::{Settings, Window},
};

/// So many iterations at each placement are as good as any number. A window at rest skips the remainder.
const PATIENT: u64 = 1_000_000;
/// The whole chain gets this many. A long one needs far more than usual before it comes to rest.
const WHOLE_CHAIN: u64 = 100_000_000;

/// It is told by the least change under which the run would decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shortfall {
    /// More iterations would do, and the misses end in the first half of the chain. The wave needs time to form.
    SlowStart,
    /// More iterations at each placement would do, and the misses go on.
    FellBehind,
    /// No number of iterations would, but the whole chain does not get stuck.
    TooShort,
    /// Even the whole chain gets stuck.
    NoWave,
}

impl Shortfall {
    /// `None` if the `settings` have no window, or decode in it.
    pub fn of(settings: &Settings, watcher: &dyn Watcher) -> Watched<Option<Self>> {
        let Some(Window { chain, length, .. }) = settings.window() else { return Ok(None) };
        let runner = Runner { watcher, every_iteration: false };
        let start = |settings: &Settings| runner.start(settings, settings.epsilon());
        let mut run = start(settings)?;
        runner.finish(&mut run)?;
        let Some(misses) = run.misses() else { return Ok(None) };
        let patient = settings.edit().window(length, PATIENT).build()?;
        if runner.first_miss(&mut start(&patient)?)?.is_none() {
            let has_recovered = misses.first == 0 && misses.last < chain / 2;
            return Ok(Some(if has_recovered { Self::SlowStart } else { Self::FellBehind }));
        }
        let whole = settings.edit().without_window().max_iter(WHOLE_CHAIN).build()?;
        let is_stuck = runner.finish(&mut start(&whole)?)? == Outcome::Stuck;
        Ok(Some(if is_stuck { Self::NoWave } else { Self::TooShort }))
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::SlowStart => "the start needs more iterations in the window",
            Self::FellBehind => "the wave fell behind the window",
            Self::TooShort => "the window is too short for the target",
            Self::NoWave => "even the whole chain gets stuck",
        }
    }

    /// For a line with little room.
    pub fn in_brief(self) -> &'static str {
        match self {
            Self::SlowStart => "the start needs a larger I",
            Self::FellBehind => "the wave fell behind",
            Self::TooShort => "the window is too short",
            Self::NoWave => "the whole chain sticks too",
        }
    }
}
