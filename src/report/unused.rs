//! The notes on settings that a command is given and has no use for.

use crate::model::{Note, Setting, Work};

pub const NO_PART: &str = "no part in";

/// Whether this `note` says that a flag had no effect. A shard stores only its words.
pub fn is_on_unused_flag(note: &str) -> bool {
    [NO_PART, "does not apply", "takes the place of"].iter().any(|words| note.contains(words))
}

/// The note on `unused` settings, if there are any.
pub fn note_on(unused: &[Setting], work: Work) -> Option<Note> {
    let names: Vec<_> = unused.iter().map(|setting| setting.name()).collect();
    let subject = match names.split_last()? {
        (only, []) => format!("{only} plays"),
        (last, others) => format!("{} and {last} play", others.join(", ")),
    };
    // These two are easily taken for each other.
    let advice = match work {
        Work::Run | Work::Search | Work::Design if unused.contains(&Setting::CodeIter) => {
            " (its limit is --max-iter)"
        }
        Work::SampledFrames | Work::FileFrames if unused.contains(&Setting::MaxIter) => {
            " (only in noise have they a limit, which is --code-iter)"
        }
        _ => "",
    };
    Some(Note::new(format!("{subject} {NO_PART} {}{advice}", work.noun())))
}
