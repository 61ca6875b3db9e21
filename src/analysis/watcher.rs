//! The one way to follow long work and to stop it, for the commands and the explorer alike.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Limits;
use crate::model::{Error, Settings};

/// Follows some work from any thread, and can stop it.
pub trait Watcher: Sync {
    /// Asked before every iteration whether to go on.
    fn may_iterate(&self) -> bool {
        true
    }

    /// [`may_iterate`](Self::may_iterate), for the `?` operator.
    fn check(&self) -> Watched<()> {
        if self.may_iterate() { Ok(()) } else { Err(Unfinished::Stopped) }
    }

    fn hear(&self, _progress: Progress) {}
}

impl Watcher for () {}

pub enum Progress {
    /// How much of the work is done, from 0 to 1.
    Share(f64),
    /// What the work is at, in words.
    Step(String),
    /// The ceilings on a threshold, before any run is made.
    Limits(Limits),
    Narrowed(Narrowing),
    /// A designed code that beats all before it. A real run at its e has decoded.
    Improved(Box<Settings>),
}

/// How far a threshold search has come.
#[derive(Clone, Copy, Default)]
pub struct Narrowing {
    pub estimate: Option<f64>,
    /// The largest e known to decode, and the smallest above it known to fail.
    pub decodes: Option<f64>,
    pub fails: Option<f64>,
}

/// Stops with another watcher, but gives the progress to a function. With `&drop`, nobody hears it.
pub struct Diverted<'a>(pub &'a dyn Watcher, pub &'a (dyn Fn(Progress) + Sync));

impl Watcher for Diverted<'_> {
    fn may_iterate(&self) -> bool {
        self.0.may_iterate()
    }

    fn hear(&self, progress: Progress) {
        self.1(progress);
    }
}

/// Counts the iterations that another watcher allows, and stops at a limit. It serves one thread at a time.
pub struct Counter<'a> {
    watcher: &'a dyn Watcher,
    iterations: AtomicU64,
    limit: u64,
}

impl<'a> Counter<'a> {
    pub fn new(watcher: &'a dyn Watcher, limit: u64) -> Self {
        Self { watcher, iterations: AtomicU64::new(0), limit }
    }

    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }
}

impl Watcher for Counter<'_> {
    fn may_iterate(&self) -> bool {
        // An atomic addition would take as long as the iteration of an uncoupled ensemble.
        let before = self.iterations();
        self.iterations.store(before + 1, Relaxed);
        before < self.limit && self.watcher.may_iterate()
    }

    fn hear(&self, progress: Progress) {
        self.watcher.hear(progress);
    }
}

/// What a side `task` finds in so many `iterations`, or `None` if it needs more. Its progress is not heard.
pub(super) fn within<T>(
    iterations: u64,
    watcher: &dyn Watcher,
    task: impl FnOnce(&dyn Watcher) -> Watched<Option<T>>,
) -> Watched<Option<T>> {
    let counter = Counter::new(watcher, iterations);
    match task(&Diverted(&counter, &drop)) {
        Err(Unfinished::Stopped) if counter.iterations() >= iterations => Ok(None),
        outcome => outcome,
    }
}

/// Why watched work has no result.
#[derive(Debug)]
pub enum Unfinished {
    /// Its watcher stopped it.
    Stopped,
    Failed(Error),
}

impl From<Error> for Unfinished {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Unfinished {
    /// The error of work that had no watcher.
    pub fn unwatched(self) -> Error {
        match self {
            Self::Failed(error) => error,
            Self::Stopped => unreachable!("unwatched work has nobody to stop it"),
        }
    }
}

/// The result of work that a watcher can stop.
pub type Watched<T> = Result<T, Unfinished>;
