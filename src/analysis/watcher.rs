//! Following a search, and stopping it.

use std::cell::Cell;

use super::Limits;
use crate::model::Error;

/// Follows a search, and can stop it.
pub trait Watcher {
    /// Asked before every iteration whether to go on.
    fn may_iterate(&self) -> bool {
        true
    }

    /// [`may_iterate`](Self::may_iterate), for the `?` operator.
    fn check(&self) -> Result<(), Unfinished> {
        if self.may_iterate() { Ok(()) } else { Err(Unfinished::Stopped) }
    }

    /// Told the ceilings on the threshold, before any run is made.
    fn limited(&self, _limits: Limits) {}

    /// Told the best `estimate` so far, the largest e known to decode and the smallest above it known to fail.
    fn narrowed(&self, _estimate: Option<f64>, _decodes: Option<f64>, _fails: Option<f64>) {}
}

impl Watcher for () {}

/// Stops the work once its function says so.
pub struct StopWhen<'a>(pub &'a dyn Fn() -> bool);

impl Watcher for StopWhen<'_> {
    fn may_iterate(&self) -> bool {
        !self.0()
    }
}

/// Counts the iterations that another watcher allows.
pub(super) struct Counter<'a> {
    watcher: &'a dyn Watcher,
    iterations: Cell<u64>,
}

impl<'a> Counter<'a> {
    pub fn new(watcher: &'a dyn Watcher) -> Self {
        Self { watcher, iterations: Cell::new(0) }
    }

    pub fn iterations(&self) -> u64 {
        self.iterations.get()
    }
}

impl Watcher for Counter<'_> {
    fn may_iterate(&self) -> bool {
        self.iterations.update(|count| count + 1);
        self.watcher.may_iterate()
    }

    fn narrowed(&self, estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64>) {
        self.watcher.narrowed(estimate, decodes, fails);
    }
}

/// Watches a side task of a search. It stops after so many iterations, and keeps its news to itself.
pub(super) struct Budget<'a> {
    search: &'a dyn Watcher,
    left: Cell<u64>,
}

impl<'a> Budget<'a> {
    pub fn new(search: &'a dyn Watcher, iterations: u64) -> Self {
        Self { search, left: Cell::new(iterations) }
    }

    /// What the task found, or `None` if it used up its iterations.
    pub fn outcome<T>(&self, result: Result<T, Unfinished>) -> Result<Option<T>, Unfinished> {
        match result {
            Err(Unfinished::Stopped) if self.left.get() == 0 => Ok(None),
            other => other.map(Some),
        }
    }
}

impl Watcher for Budget<'_> {
    fn may_iterate(&self) -> bool {
        self.left.replace(self.left.get().saturating_sub(1)) > 0 && self.search.may_iterate()
    }
}

/// Why a watched search has no result.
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
