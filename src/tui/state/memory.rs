//! Which work fits beside the runs on the screen, within the one limit on populations.

use super::State;
use crate::{
    model::{Error, MAX_POPULATION_MIB, Result, Settings},
    tui::workers::population_mib,
};

impl State {
    /// The pinned run, unless it does not fit beside the present one.
    pub(super) fn shown_pinned(&self) -> Option<&Settings> {
        let fits = |pinned: &&Settings| population_mib([self.settings(), pinned]) <= MAX_POPULATION_MIB;
        self.document.pinned.as_ref().filter(fits)
    }

    pub(super) fn warn_of_hidden_pinned(&mut self) {
        if self.document.pinned.is_some() && self.shown_pinned().is_none() {
            self.warn(format!("the pinned run is hidden while the two would pass {MAX_POPULATION_MIB} MiB"));
        }
    }

    pub(super) fn on_screen_mib(&self) -> usize {
        population_mib([self.settings()].into_iter().chain(self.shown_pinned()))
    }

    /// Refuses `work` that would need so many `mib` more than there are.
    pub(super) fn check_room(&self, work: &str, mib: usize) -> Result<()> {
        match self.on_screen_mib() + mib {
            ..=MAX_POPULATION_MIB => Ok(()),
            total => Err(Error::Invalid(format!(
                "with {work}, memory would be {total} of {MAX_POPULATION_MIB} MiB; lower samples or L"
            ))),
        }
    }

    pub(super) fn check_room_for_search(&self) -> Result<()> {
        self.check_room("a search", population_mib([self.settings()]))
    }

    pub fn has_room_for_search(&self) -> bool {
        self.check_room_for_search().is_ok()
    }

    /// That of the runs on the screen, and of the search beside them.
    pub fn memory_mib(&self) -> usize {
        self.on_screen_mib() + if self.has_room_for_search() { population_mib([self.settings()]) } else { 0 }
    }
}
