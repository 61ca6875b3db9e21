//! What only Unix has: signals, job control, and terminals that hang up.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd},
    thread,
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::Errno,
    process::{Signal, getpgrp, getsid, kill_current_process_group},
    termios::{LocalModes, tcgetattr, tcgetpgrp},
};
use signal_hook::{consts::signal::*, iterator::Signals, low_level::raise};

use super::notice::{HUNG_UP, Notice};
use crate::signals::{self, is_ignored};

const PROBE_EVERY: Duration = Duration::from_millis(500);
/// A read or a change of modes in the background raises its signal over and over, until the process stops. The last
/// of those can arrive this long after it has been continued. If it is still in the background, more will follow.
const STALE_FOR: Duration = Duration::from_millis(200);

/// Starts the threads that `notify` of signals and of a hang-up.
pub fn watch(notify: impl Fn(Notice) + Clone + Send + 'static) -> io::Result<()> {
    // With SIGXFSZ caught, a file size limit fails the write and does not kill the process.
    let others =
        [SIGQUIT, SIGTSTP, SIGTTIN, SIGTTOU, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = Signals::new(signals::ending().chain(others).chain([SIGCONT]))?;
    let on_signal = notify.clone();
    thread::Builder::new().name("signals".into()).spawn(move || {
        let mut stale_until = Instant::now();
        for signal in signals.forever() {
            match signal {
                SIGTTIN | SIGTTOU if Instant::now() < stale_until => {}
                // Nobody could continue it, so the system would not stop it either.
                SIGTSTP | SIGTTIN | SIGTTOU if !has_job_control() => on_signal(Notice::Continued),
                SIGTSTP | SIGTTIN | SIGTTOU => {
                    let was_in_background = is_in_background();
                    on_signal(Notice::Stopping);
                    _ = raise(SIGSTOP);
                    if was_in_background {
                        stale_until = Instant::now() + STALE_FOR;
                    }
                }
                SIGCONT => on_signal(Notice::Continued),
                SIGXFSZ => {}
                _ => on_signal(Notice::End(128 + signal)),
            }
        }
    })?;
    // SIGHUP may never come.
    thread::Builder::new().name("hang-up".into()).spawn(move || {
        wait_for_hang_up(io::stdout().as_fd(), poll_for_hang_up);
        notify(Notice::End(HUNG_UP));
    })?;
    Ok(())
}

/// A shell with job control gives each job a process group of its own. `ssh -t host relaywave` has no such shell.
fn has_job_control() -> bool {
    getsid(None).is_ok_and(|leader| leader != getpgrp())
}

/// Whether another job has the terminal, whose modes are then not ours to change.
pub fn is_in_background() -> bool {
    tcgetpgrp(io::stdin()).is_ok_and(|group| group != getpgrp())
}

/// `poll` tells at once where it works. On macOS it does not for terminals, so they are probed as well.
fn wait_for_hang_up(terminal: BorrowedFd, poll: fn(BorrowedFd) -> io::Result<bool>) {
    while !is_gone(terminal) {
        match poll(terminal) {
            Ok(true) => return,
            Ok(false) => {}
            Err(_) => thread::sleep(PROBE_EVERY),
        }
    }
}

/// Waits for a hang-up, or until the next probe is due, and says whether one came.
fn poll_for_hang_up(terminal: BorrowedFd) -> io::Result<bool> {
    // Asking for no events leaves only hang-ups and errors.
    let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
    // Linux's `poll` can be relied on, so an idle explorer need not wake.
    let timeout = Timespec::try_from(PROBE_EVERY).ok().filter(|_| !cfg!(target_os = "linux"));
    poll(&mut watched, timeout.as_ref())?;
    let events = watched[0].revents();
    if events.contains(PollFlags::NVAL) {
        return Err(io::ErrorKind::Unsupported.into());
    }
    Ok(events.intersects(PollFlags::HUP | PollFlags::ERR))
}

/// A terminal that has gone refuses to give its modes, or to take even an empty write.
fn is_gone(terminal: BorrowedFd) -> bool {
    let probe = tcgetattr(terminal).and_then(|_| rustix::io::write(terminal, &[]));
    matches!(probe, Err(Errno::IO | Errno::NXIO | Errno::NOTTY | Errno::BADF))
}

/// Makes ready for raw mode, which a shell may have turned off while the process was stopped.
pub fn prepare_raw_mode() -> io::Result<()> {
    // In the background this would stop the process, so a `kill` that woke it gets time to finish first.
    if is_in_background() {
        thread::sleep(Duration::from_secs(1));
    }
    // crossterm skips enabling raw mode if it believes that to be on.
    if tcgetattr(io::stdin())?.local_modes.contains(LocalModes::ICANON) {
        crossterm::terminal::disable_raw_mode()?;
    }
    Ok(())
}

/// Asks for clicks, drags and the wheel. crossterm's own command also reports every move of the pointer.
pub fn capture_mouse(out: &mut impl io::Write, on: bool) -> io::Result<()> {
    out.write_all(if on {
        b"\x1b[?1000h\x1b[?1002h\x1b[?1006h"
    } else {
        b"\x1b[?1006l\x1b[?1002l\x1b[?1000l"
    })
}

/// Stops the whole job, as Ctrl-Z would outside raw mode. [`Notice::Continued`] follows.
pub fn stop_job() -> io::Result<()> {
    if is_ignored(SIGTSTP) { raise(SIGCONT) } else { Ok(kill_current_process_group(Signal::TSTP)?) }
}

#[cfg(test)]
mod tests {
    use rustix::fs::{Mode, OFlags, open};

    use super::*;

    #[test]
    fn a_hang_up_is_noticed_where_poll_fails_or_stays_silent() {
        let failing: fn(BorrowedFd) -> io::Result<bool> = |_| Err(io::ErrorKind::Unsupported.into());
        for poll in [failing, |_| Ok(false)] {
            let pair = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
            let name = pair.master.tty_name().unwrap();
            let terminal =
                open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
            assert!(!is_gone(terminal.as_fd()));
            let (sender, noticed) = std::sync::mpsc::channel();
            thread::spawn(move || {
                wait_for_hang_up(terminal.as_fd(), poll);
                sender.send(()).unwrap();
            });
            drop(pair);
            assert!(noticed.recv_timeout(Duration::from_secs(60)).is_ok());
        }
    }
}
