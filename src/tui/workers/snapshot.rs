//! What the player hands to the screen.

use crate::picture::Wave;

#[derive(Clone, Debug)]
pub struct Snapshot {
    /// That of the seek which it follows.
    pub serial: u64,
    /// Whether that seek is still under way.
    pub seeking: bool,
    pub end: Option<u64>,
    /// Iterations a second; `None` is flat out.
    pub rate: Option<u64>,
    pub wave: Wave,
    /// That of the real code under a window, in symbols.
    pub code_latency: Option<u64>,
    /// Why the real code is missing.
    pub code_fault: Option<String>,
}
