//! Where the work of an iteration runs.
//!
//! Populations have a pool of their own, as large as the usual one. In that, a wave would wait behind a whole
//! sweep, and a thread of the sweep that waited for its half of an iteration would begin another point.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Fewer chunks than this take less time than waking the threads.
const WORTH_SHARING: usize = 256;

/// Threads share either the nodes or the chunks of one node. Both at once would have many mixtures in memory.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    One,
    ByNode,
    ByChunk,
}

impl Threads {
    /// Does `work` on so many `populations` of so many `chunks`. A thread of a sweep does it alone, since the
    /// others are busy.
    pub fn share<T: Send>(populations: usize, chunks: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
            let count = Some(rayon::current_num_threads()).filter(|&count| count > 1)?;
            ThreadPoolBuilder::new().num_threads(count).build().ok()
        });
        let may_share = populations * chunks >= WORTH_SHARING && rayon::current_thread_index().is_none();
        match may_share.then(|| POOL.as_ref()).flatten() {
            Some(pool) => {
                pool.install(|| work(if chunks >= WORTH_SHARING { Self::ByChunk } else { Self::ByNode }))
            }
            None => work(Self::One),
        }
    }

    /// The least length of a thread's part of a parallel iterator over nodes.
    pub fn least_nodes(self) -> usize {
        if self == Self::ByNode { 1 } else { usize::MAX }
    }

    pub fn least_chunks(self) -> usize {
        if self == Self::ByChunk { WORTH_SHARING / 4 } else { usize::MAX }
    }
}
