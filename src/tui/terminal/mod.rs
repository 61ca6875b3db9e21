//! The terminal: taking it, reading and painting it, and giving it back on every way out.

mod budget;
mod exit_guard;
mod input;
mod notice;
mod painter;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod platform;
mod screen;

pub use budget::Budget;
pub use exit_guard::ExitGuard;
pub use input::read_input;
pub use painter::Painter;
pub use screen::{capture_mouse, enter, leave, size, suspend, write};
