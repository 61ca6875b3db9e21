//! Where the work of an iteration runs.
//!
//! Populations have a pool of their own, as large as the usual one. In that, a wave would wait behind a whole
//! sweep, and a thread of the sweep that waited for its half of an iteration would begin another point.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Fewer chunks than this take less time than waking the threads.
const WORTH_SHARING: usize = 256;

#[derive(Clone, Copy)]
pub enum Threads {
    One,
    All,
}

impl Threads {
    /// Does `work` on so many `chunks`. A thread of a sweep does it alone, since the others are busy.
    pub fn share<T: Send>(chunks: usize, work: impl FnOnce(Self) -> T + Send) -> T {
        static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
            let count = Some(rayon::current_num_threads()).filter(|&count| count > 1)?;
            ThreadPoolBuilder::new().num_threads(count).build().ok()
        });
        let may_share = chunks >= WORTH_SHARING && rayon::current_thread_index().is_none();
        match may_share.then(|| POOL.as_ref()).flatten() {
            Some(pool) => pool.install(|| work(Self::All)),
            None => work(Self::One),
        }
    }

    /// The least length of a thread's part of a parallel iterator.
    pub fn at_least(self, items: usize) -> usize {
        match self {
            Self::One => usize::MAX,
            Self::All => items,
        }
    }
}
