//! Work whose progress can be kept, and taken up again.

use serde::{Serialize, de::DeserializeOwned};

pub trait Resumable: Send + Sync + 'static {
    /// Checkpoints store it, so its serialised form must stay readable.
    type Piece: Serialize + DeserializeOwned;

    fn progress(&self) -> Vec<Self::Piece>;

    /// Takes up the `progress` of the same work, before it runs. `None` if that cannot be its own.
    fn resume(&self, progress: Vec<Self::Piece>) -> Option<()>;
}
