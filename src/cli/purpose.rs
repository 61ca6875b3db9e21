//! What a command computes, and so which of the settings that it is given it has no use for.

use crate::model::{Setting, Settings, Topic, Work};

pub const NO_PART: &str = "no part in";

/// Whether this `note` says that a flag had no effect. A shard stores only its words.
pub fn is_on_unused_flag(note: &str) -> bool {
    [NO_PART, "does not apply", "takes the place of"].iter().any(|words| note.contains(words))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The explorer and a preset keep every setting.
    Exploration,
    Rates,
    Run,
    Threshold,
    FixedPoints,
    Design,
    SampledFrames,
    /// The frames of a code that stands in place of the ensemble.
    FramesOfFile,
}

impl Purpose {
    pub fn uses_in_any(self, setting: Setting, points: &[Settings]) -> bool {
        points.iter().any(|point| self.uses(setting, point))
    }

    fn uses(self, setting: Setting, point: &Settings) -> bool {
        let shapes = |work| point.depends_on(setting, work);
        match self {
            Self::Exploration => true,
            Self::Rates => {
                shapes(Work::Rates) || (point.given_level() == Setting::Ebn0 && sets_rate(setting))
            }
            Self::Run => shapes(Work::Run),
            Self::Threshold => shapes(Work::Threshold) || (setting.is_level() && point.search_needs_level()),
            Self::FixedPoints => shapes(Work::Threshold) && !setting.is_schedule(),
            Self::Design => shapes(Work::Run) || setting == Setting::Seed,
            Self::SampledFrames => shapes(Work::Frames) || shapes(Work::SampledCode),
            // A window cuts the code into positions.
            Self::FramesOfFile => shapes(Work::Frames) || (setting.is_length() && point.window().is_some()),
        }
    }

    /// The note on `unused` settings, if there are any.
    pub fn note(self, unused: &[Setting]) -> Option<String> {
        let names: Vec<_> = unused.iter().map(|setting| setting.name()).collect();
        let subject = match names.split_last()? {
            (only, []) => format!("{only} plays"),
            (last, others) => format!("{} and {last} play", others.join(", ")),
        };
        let advice = unused.iter().find_map(|&setting| self.advice(setting)).unwrap_or_default();
        Some(format!("{subject} {NO_PART} {}{advice}", self.noun()))
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Exploration => "an exploration",
            Self::Rates => "a rate bound",
            Self::Run => "the evolution",
            Self::Threshold => "a threshold",
            Self::FixedPoints => "the curve",
            Self::Design => "a design",
            Self::SampledFrames => "a real code's frames",
            Self::FramesOfFile => "the frames of --code",
        }
    }

    /// For the settings that are easily taken for each other.
    fn advice(self, unused: Setting) -> Option<&'static str> {
        match (self, unused) {
            (Self::Run | Self::Threshold | Self::Design, Setting::CodeIter) => {
                Some(" (its limit is --max-iter)")
            }
            (Self::SampledFrames | Self::FramesOfFile, Setting::MaxIter) => {
                Some(" (only in noise have they a limit, which is --code-iter)")
            }
            _ => None,
        }
    }
}

/// The work whose settings must be given again, for searches to find the same thresholds of the `points`.
pub fn searched_work(points: &[Settings]) -> Work {
    if points.iter().any(Settings::search_needs_level) { Work::Run } else { Work::Threshold }
}

fn sets_rate(setting: Setting) -> bool {
    setting == Setting::Puncture || matches!(setting.spec().topic, Topic::Ensemble | Topic::Chain)
}
