//! What the library offers of this layer: designs, and caveats in words.

use super::caveat::Caveat;
use crate::{
    analysis::{
        Threshold, Unfinished,
        design::{Design, Family},
    },
    model::{Error, Note, Result, Settings, refuse},
};

/// The result of a [`Design`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Designed {
    /// The settings with the ensemble that was found, at an e at which a real run of it decodes.
    pub settings: Settings,
    /// What the default [`Search`](crate::Search) finds for it.
    pub threshold: Threshold,
    /// What may disappoint whoever builds the code.
    pub caveats: Vec<Note>,
}

impl Design {
    /// Finds what `relaywave design` finds, on rayon's threads. It keeps all of the `settings` but their ensemble and
    /// its coupling. A chain keeps their length too, and chooses its puncturing if they have none.
    pub fn run(&self, settings: &Settings) -> Result<Designed> {
        self.check_ranges().map_err(Error::Invalid)?;
        self.check_level(settings)?;
        if self.family == Family::Irregular && settings.window().is_some() {
            refuse!("a window belongs to a chain, so the design must be coupled");
        }
        let mut design = self.clone();
        design.fixed.puncture = Some(settings.puncture()).filter(|&share| share > 0.0);
        let (code, verdict) = design.judged(settings, &()).map_err(Unfinished::unwatched)?;
        verdict.check()?;
        let caveats = in_words(Caveat::of_design(&design, &code, Some(&verdict)));
        Ok(Designed { settings: code, threshold: verdict.threshold, caveats })
    }
}

impl Settings {
    /// The caveats of any [`Evolution`](crate::Evolution) of these settings, such as that it is an approximation.
    pub fn caveats(&self) -> Vec<Note> {
        in_words(Caveat::of_evolution(self))
    }
}

impl Threshold {
    /// What to know before it is quoted. It was found for these `settings`.
    pub fn caveats(&self, settings: &Settings) -> Vec<Note> {
        in_words(Caveat::of_threshold(settings, self))
    }
}

fn in_words(caveats: Vec<Caveat>) -> Vec<Note> {
    caveats.into_iter().map(Note::new).collect()
}
