//! Owning the terminal, and giving it back.

use std::{
    io::{self, Write},
    sync::{Mutex, MutexGuard, PoisonError},
};

use crossterm::{
    cursor,
    event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste},
    execute,
    style::{Attribute, SetAttribute},
    terminal::{self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::layout::Rect;
use rustix::termios::{LocalModes, tcgetattr, tcgetpgrp};

/// Whether the screen is ours. It is locked while writing, so nothing is drawn after [`leave`].
static ENTERED: Mutex<bool> = Mutex::new(false);

fn entered() -> MutexGuard<'static, bool> {
    ENTERED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the terminal. It may be called again, after something else has reset the terminal.
pub fn enter(mouse: bool) -> io::Result<()> {
    // In the background this would stop the process, so a `kill` that woke it gets time to finish first.
    if tcgetpgrp(io::stdin()).is_ok_and(|group| group != rustix::process::getpgrp()) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    // crossterm skips enabling raw mode if it believes that to be on, though a shell may have turned it off.
    if tcgetattr(io::stdin())?.local_modes.contains(LocalModes::ICANON) {
        terminal::disable_raw_mode()?;
    }
    terminal::enable_raw_mode()?;
    if !std::mem::replace(&mut *entered(), true) {
        execute!(io::stdout(), EnterAlternateScreen)?;
    }
    execute!(io::stdout(), cursor::Hide, DisableLineWrap, EnableBracketedPaste)?;
    capture_mouse(mouse)
}

/// Gives the terminal back. It may be called twice, from any thread, and on a terminal that has gone.
pub fn leave() {
    _ = terminal::disable_raw_mode();
    if std::mem::replace(&mut *entered(), false) {
        let reset = SetAttribute(Attribute::Reset);
        _ = execute!(io::stdout(), reset, DisableMouseCapture, DisableBracketedPaste, EnableLineWrap);
        _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    }
}

pub fn write(bytes: &[u8]) -> io::Result<()> {
    let (entered, mut out) = (entered(), io::stdout().lock());
    if *entered { out.write_all(bytes).and_then(|()| out.flush()) } else { Ok(()) }
}

/// Asks for clicks, drags and the wheel. crossterm's own command also reports every move of the pointer.
pub fn capture_mouse(on: bool) -> io::Result<()> {
    write(if on { b"\x1b[?1000h\x1b[?1002h\x1b[?1006h" } else { b"\x1b[?1006l\x1b[?1002l\x1b[?1000l" })
}

/// Stops the whole job, as Ctrl-Z would outside raw mode. It returns after `fg`.
pub fn suspend() -> io::Result<()> {
    leave();
    Ok(rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?)
}

/// The screen, within reason. A serial line or a container may report 0x0 for want of knowing.
pub fn size() -> Rect {
    match terminal::window_size().map(|size| (size.columns, size.rows)) {
        Ok((0, 0)) | Err(_) => Rect::new(0, 0, 80, 24),
        Ok((columns, rows)) => Rect::new(0, 0, columns.min(1000), rows.min(500)),
    }
}
