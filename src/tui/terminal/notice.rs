//! What the system does to a program on a terminal, other than send it keys.

/// The status of a process that lost its terminal, as if by SIGHUP.
pub const HUNG_UP: i32 = 128 + 1;

#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix gives notice"))]
pub enum Notice {
    /// The process must end now, with this status.
    End(i32),
    /// The process is about to be stopped.
    Stopping,
    Continued,
}
