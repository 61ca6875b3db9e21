//! Paces frames by the bytes that they take, so that a slow link never fills with old pictures.

use std::time::{Duration, Instant};

/// What SSH and TCP add to a write.
const OVERHEAD_BYTES: usize = 100;
/// The share of the bandwidth that animation may use. The rest absorbs the answers to keys.
const SHARE: f64 = 0.92;
/// The answer to a key may include a new picture of the chain while the link is at most this far behind.
const CREDIT: Duration = Duration::from_millis(300);

pub struct Budget {
    bytes_per_second: f64,
    /// When all that was written will have crossed the link.
    clear_at: Instant,
}

impl Budget {
    pub fn new(bandwidth: u64) -> Self {
        Self { bytes_per_second: bandwidth as f64 * SHARE, clear_at: Instant::now() }
    }

    pub fn spend(&mut self, bytes: usize, started: Instant) {
        let crossing = Duration::from_secs_f64((bytes + OVERHEAD_BYTES) as f64 / self.bytes_per_second);
        // A write that blocks shows a link slower than the budget: it gets as long again to drain.
        self.clear_at = self.clear_at.max(started) + crossing.max(2 * started.elapsed().min(CREDIT));
    }

    /// The time until the next frame of animation may be drawn.
    pub fn wait(&self) -> Duration {
        self.clear_at.saturating_duration_since(Instant::now())
    }

    pub fn allows_answer(&self) -> bool {
        self.wait() < CREDIT
    }
}
