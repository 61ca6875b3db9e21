//! One limit on the memory of all the explorer's populations together.
//!
//! The runs on the screen and an export come first. A search waits until it fits beside them, and gives way to them.

use std::{
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use crate::{
    analysis::{Watched, Watcher},
    model::{Error, MAX_POPULATION_MIB, PopulationSize, Settings},
};

/// Work that waits for room asks so often whether it is still wanted.
const ASK_EVERY: Duration = Duration::from_millis(50);

/// Memory belongs to the process, and so does its budget.
pub static MEMORY: Memory = Memory::new();

pub struct Memory {
    held: Mutex<Held>,
    changed: Condvar,
}

/// In MiB.
struct Held {
    on_screen: usize,
    export: usize,
    searches: usize,
}

impl Held {
    fn has_room_for(&self, mib: usize) -> bool {
        self.on_screen + self.export + self.searches + mib <= MAX_POPULATION_MIB
    }
}

/// A search or an export holds this for as long as it has its populations.
pub struct Reservation<'a> {
    memory: &'a Memory,
    account: fn(&mut Held) -> &mut usize,
    mib: usize,
}

/// What the populations of these `runs` take together.
pub fn population_mib<'a>(runs: impl IntoIterator<Item = &'a Settings>) -> usize {
    runs.into_iter().filter_map(PopulationSize::if_exact).map(PopulationSize::mib).sum()
}

impl Memory {
    const fn new() -> Self {
        Self { held: Mutex::new(Held { on_screen: 0, export: 0, searches: 0 }), changed: Condvar::new() }
    }

    fn held(&self) -> MutexGuard<'_, Held> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while(&self, is_blocked: impl Fn(&Held) -> bool) -> MutexGuard<'_, Held> {
        self.changed.wait_while(self.held(), |held| is_blocked(held)).unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets what the runs on the screen take, and waits until other work has made room for that.
    pub fn claim_for_screen(&self, mib: usize) -> Result<(), Error> {
        let before = std::mem::replace(&mut self.held().on_screen, mib);
        drop(self.wait_while(|held| held.export + held.searches > 0 && !held.has_room_for(0)));
        let outcome = check_system_gives(mib.saturating_sub(before));
        if outcome.is_err() {
            self.held().on_screen = before;
        }
        self.changed.notify_all();
        outcome
    }

    /// Waits for the export before it, and until the searches have made room.
    pub fn reserve_for_export(&self, mib: usize) -> Result<Reservation<'_>, Error> {
        self.wait_while(|held| held.export > 0).export = mib;
        let reservation = Reservation { memory: self, account: |held| &mut held.export, mib };
        drop(self.wait_while(|held| held.searches > 0 && !held.has_room_for(0)));
        check_system_gives(mib).map(|()| reservation)
    }

    /// Waits for room, for as long as the `watcher` allows.
    pub fn reserve_for_search(&self, mib: usize, watcher: &dyn Watcher) -> Watched<Reservation<'_>> {
        let mut held = self.held();
        while mib > 0 && !held.has_room_for(mib) {
            watcher.check()?;
            held = self.changed.wait_timeout(held, ASK_EVERY).unwrap_or_else(PoisonError::into_inner).0;
        }
        held.searches += mib;
        drop(held);
        let reservation = Reservation { memory: self, account: |held| &mut held.searches, mib };
        check_system_gives(mib)?;
        Ok(reservation)
    }
}

impl Reservation<'_> {
    /// Whether the memory of this search is needed.
    pub fn must_give_way(&self) -> bool {
        self.mib > 0 && !self.memory.held().has_room_for(0)
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        *(self.account)(&mut self.memory.held()) -= self.mib;
        self.memory.changed.notify_all();
    }
}

/// Under `ulimit -v`, an allocation that fails would abort the process with the screen still taken.
fn check_system_gives(mib: usize) -> Result<(), Error> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(mib << 20);
    // The compiler may leave out an allocation that is never used.
    std::hint::black_box(trial);
    outcome.map_err(|_| {
        Error::Invalid(format!("the system refuses {mib} MiB more for populations; lower samples or L"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Counter;

    #[test]
    fn a_search_gets_what_the_screen_leaves_and_gives_way_to_it_and_to_an_export() {
        let memory = Memory::new();
        let search = |mib| memory.reserve_for_search(mib, &Counter::new(&(), 0));
        let grow = || memory.claim_for_screen(1100).unwrap();
        let export = || drop(memory.reserve_for_export(1000).unwrap());
        for claim in [&export as &(dyn Fn() + Sync), &grow] {
            memory.claim_for_screen(1000).unwrap();
            let running = search(1000).unwrap();
            assert!(!running.must_give_way() && search(49).is_err());
            std::thread::scope(|scope| {
                let claiming = scope.spawn(claim);
                while !running.must_give_way() {
                    std::thread::yield_now();
                }
                assert!(!claiming.is_finished() && !search(0).unwrap().must_give_way());
                drop(running);
            });
        }
        assert!(search(1000).is_err() && search(948).is_ok());
    }
}
