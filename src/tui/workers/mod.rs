//! Everything that computes or touches a disk, each on threads of its own.

mod analyst;
mod chores;
mod export;
mod memory;
mod paths;
mod playback;
mod player;
mod slot;
mod snapshot;

pub use analyst::{Analyst, Finding, News, Purpose, Request, Waterfall};
pub use chores::{Chore, Chores, Doubt, Reply};
pub use export::{Exhibit, Export};
pub use memory::population_mib;
pub use paths::Completion;
#[cfg(test)]
pub use playback::Playback;
pub use playback::{Job, Seek};
pub use player::Player;
pub use snapshot::Snapshot;
