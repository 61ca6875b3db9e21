//! Owning the terminal, and giving it back.

use std::{
    io::{self, Write},
    sync::{Mutex, MutexGuard, PoisonError},
};

use crossterm::{
    cursor,
    event::{DisableBracketedPaste, EnableBracketedPaste},
    execute,
    style::{Attribute, SetAttribute},
    terminal::{self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::layout::Rect;

use super::platform;

/// Whether the screen is ours. It is locked while writing, so nothing is drawn after [`leave`].
static ENTERED: Mutex<bool> = Mutex::new(false);

fn entered() -> MutexGuard<'static, bool> {
    ENTERED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the terminal. It may be called again, after something else has reset the terminal.
pub fn enter(mouse: bool) -> io::Result<()> {
    platform::prepare_raw_mode()?;
    terminal::enable_raw_mode()?;
    if !std::mem::replace(&mut *entered(), true) {
        execute!(io::stdout(), EnterAlternateScreen)?;
    }
    execute!(io::stdout(), cursor::Hide, DisableLineWrap, EnableBracketedPaste)?;
    // On Windows, letting go of a mouse that was never taken is an error.
    if mouse { capture_mouse(true) } else { Ok(()) }
}

/// Gives the terminal back. It may be called twice, from any thread, and on a terminal that has gone.
pub fn leave() {
    let restore_modes = || {
        if !platform::is_in_background() {
            _ = terminal::disable_raw_mode();
        }
    };
    // On Unix this comes first, since it needs no write, which may block. Elsewhere, letting go of the mouse
    // brings back the modes in which it was taken.
    if cfg!(unix) {
        restore_modes();
    }
    if std::mem::replace(&mut *entered(), false) {
        _ = platform::capture_mouse(&mut io::stdout(), false);
        _ = execute!(io::stdout(), SetAttribute(Attribute::Reset), DisableBracketedPaste, EnableLineWrap);
        _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    }
    restore_modes();
}

pub fn write(bytes: &[u8]) -> io::Result<()> {
    while_entered(|out| out.write_all(bytes))
}

pub fn capture_mouse(on: bool) -> io::Result<()> {
    while_entered(|out| platform::capture_mouse(out, on))
}

fn while_entered(write: impl FnOnce(&mut io::StdoutLock) -> io::Result<()>) -> io::Result<()> {
    let (entered, mut out) = (entered(), io::stdout().lock());
    if *entered { write(&mut out).and_then(|()| out.flush()) } else { Ok(()) }
}

/// Gives the terminal back, and stops the job. The shell may take over as soon as any process of it stops.
pub fn suspend() -> io::Result<()> {
    leave();
    platform::stop_job()
}

/// The screen, within reason. A serial line or a container may report 0x0 for want of knowing.
pub fn size() -> Rect {
    match terminal::size() {
        Ok((0, 0)) | Err(_) => Rect::new(0, 0, 80, 24),
        Ok((columns, rows)) => Rect::new(0, 0, columns.min(1000), rows.min(500)),
    }
}
