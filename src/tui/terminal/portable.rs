//! The counterpart of `unix.rs` on other systems, which have only what crossterm offers.
//!
//! A closed window gives no notice there, so the exploration is as it was last saved automatically.

use std::io;

use crossterm::{
    event::{DisableMouseCapture, EnableMouseCapture},
    queue,
};

use super::notice::Notice;

pub fn watch(_: impl Fn(Notice)) -> io::Result<()> {
    Ok(())
}

pub fn is_in_background() -> bool {
    false
}

pub fn prepare_raw_mode() -> io::Result<()> {
    Ok(())
}

pub fn capture_mouse(out: &mut impl io::Write, on: bool) -> io::Result<()> {
    if on { queue!(out, EnableMouseCapture) } else { queue!(out, DisableMouseCapture) }
}

pub fn stop_job() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
