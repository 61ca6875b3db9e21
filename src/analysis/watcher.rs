//! Following a search, and stopping it.

use crate::model::Error;

/// Follows a search, and can stop it.
pub trait Watcher {
    /// Asked before every iteration whether to go on.
    fn may_iterate(&self) -> bool {
        true
    }

    /// Told the best `estimate` so far, the largest e known to decode and the smallest above it known to fail.
    fn narrowed(&self, _estimate: Option<f64>, _decodes: Option<f64>, _fails: Option<f64>) {}
}

impl Watcher for () {}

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
