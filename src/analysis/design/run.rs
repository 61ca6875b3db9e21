//! Runs a design from its request to the best code.

use super::{Design, Family, Verdict, bounds::Bounds, chains, irregular, quest::Quest};
use crate::{
    analysis::{Diverted, Watched, Watcher},
    model::{Result, Settings},
};

impl Design {
    /// The best code that is found, and what ordinary runs make of it.
    pub(crate) fn judged(&self, settings: &Settings, watcher: &dyn Watcher) -> Watched<(Settings, Verdict)> {
        let code = self.search(settings, watcher)?;
        let verdict = Verdict::of(&code, &Diverted(watcher, &drop))?;
        Ok((code, verdict))
    }

    /// The best code that is found, at an e at which a real run of it has decoded.
    pub(crate) fn search(&self, settings: &Settings, watcher: &dyn Watcher) -> Watched<Settings> {
        self.check(settings)?;
        let (base, bounds) = (self.base(settings)?, Bounds::of(settings)?);
        let mut quest = Quest { design: self, base, bounds, watcher, best: None };
        match self.family {
            Family::Irregular => irregular::search(&mut quest)?,
            Family::Chain => chains::search(&mut quest)?,
        }
        match quest.best {
            Some(best) => Ok(best),
            None => Err(self.refusal("no code within these limits was found to decode", settings)?.into()),
        }
    }

    /// What a search keeps of the `settings`. A chain has their length, or the default one if they are uncoupled.
    pub(crate) fn base(&self, settings: &Settings) -> Result<Settings> {
        let random = settings
            .at_steady_noise()
            .edit()
            .regular(4, 6)
            .width(5)
            .puncture(self.fixed.puncture.unwrap_or(0.0))
            .build()?;
        match (self.family, random.coupled().positions()) {
            (Family::Irregular, _) => random.edit().half_length(0).width(1).without_window().build(),
            (Family::Chain, 1) => random.edit().positions(Settings::default().coupled().positions()).build(),
            (Family::Chain, _) => Ok(random),
        }
    }
}
