//! Keeps the exploration safe whatever ends the process: a signal, a dropped link, or a panic.
//!
//! None of this needs the interface thread, which may be blocked writing to a link that has stalled.

use std::{
    io::{self, Write},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Sender},
    },
    thread,
    time::Duration,
};

use anyhow::anyhow;
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ},
    iterator::Signals,
};

use crate::{
    files::{Autosave, Preset, Store},
    model::text::printable,
    tui::event::Event,
};

const AUTOSAVE_EVERY: Duration = Duration::from_secs(15);
/// On the way out, saving and restoring each get this long, so that a hung disk or link cannot hold us.
const SAVE_WITHIN: Duration = Duration::from_millis(600);
const RESTORE_WITHIN: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub struct ExitGuard(Arc<Shared>);

struct Shared {
    latest: Mutex<Preset>,
    /// Locked during a save, so that an older state cannot land on a newer one.
    saved: Mutex<Saved>,
}

struct Saved {
    /// An error if the user has no home.
    place: Result<Autosave, String>,
    preset: Option<Preset>,
    /// Several threads may notice the end. A second save would be cut off by the exit, and leave litter.
    is_final: bool,
}

impl ExitGuard {
    pub fn start(store: &Store, preset: Preset, events: Sender<Event>) -> io::Result<Self> {
        let place = store.autosave().map_err(|error| error.to_string());
        let saved = Mutex::new(Saved { place, preset: None, is_final: false });
        let guard = Self(Arc::new(Shared { latest: Mutex::new(preset), saved }));
        let (on_panic, report) = (guard.clone(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            on_panic.rescue();
            report(panic);
            std::process::exit(1);
        }));
        // With SIGXFSZ caught, a file size limit fails the write and does not kill the process.
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT, SIGXFSZ])?;
        guard.spawn("signals", move |guard| {
            for signal in signals.forever() {
                match signal {
                    SIGCONT => _ = events.send(Event::Continued),
                    SIGXFSZ => {}
                    _ => {
                        guard.rescue();
                        std::process::exit(128 + signal);
                    }
                }
            }
        })?;
        guard.spawn("hang-up", |guard| {
            // Asking for no events leaves only hang-ups and errors. SIGHUP may never come.
            let terminal = io::stdout();
            let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
            while poll(&mut watched, None).is_err_and(|error| error == rustix::io::Errno::INTR) {}
            if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
                guard.abandon();
            }
        })?;
        guard.spawn("autosave", |guard| {
            loop {
                thread::sleep(AUTOSAVE_EVERY);
                // A failure is reported on leaving, when it is tried again.
                _ = guard.save(false);
            }
        })?;
        Ok(guard)
    }

    fn spawn(&self, name: &str, work: impl FnOnce(Self) + Send + 'static) -> io::Result<()> {
        let guard = self.clone();
        thread::Builder::new().name(name.into()).spawn(move || work(guard)).map(drop)
    }

    pub fn remember(&self, preset: Preset) {
        *self.0.latest.lock().unwrap_or_else(PoisonError::into_inner) = preset;
    }

    /// An unchanged exploration is written again only at the end, which makes it the last.
    fn save(&self, is_final: bool) -> anyhow::Result<()> {
        let mut saved = self.0.saved.lock().unwrap_or_else(PoisonError::into_inner);
        let latest = self.0.latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if saved.is_final || !is_final && saved.preset.as_ref() == Some(&latest) {
            return Ok(());
        }
        saved.is_final = is_final;
        saved.place.as_mut().map_err(|reason| anyhow!("{reason}"))?.save(&latest)?;
        saved.preset = Some(latest);
        Ok(())
    }

    /// Saves on an ordinary exit, and says so if that fails.
    pub fn save_and_tell(&self) {
        if let Err(error) = self.save(true) {
            _ = writeln!(
                io::stderr(),
                "warning: `relaywave last` will not have this exploration: {}",
                printable(&error.to_string())
            );
        }
    }

    /// Saves and restores the terminal, as far as each can be done in time.
    fn rescue(&self) {
        let within = |limit: Duration, work: fn(Self)| {
            let (done, wait) = mpsc::channel();
            _ = self.spawn("rescue", move |guard| {
                work(guard);
                _ = done.send(());
            });
            _ = wait.recv_timeout(limit);
        };
        within(SAVE_WITHIN, |guard| _ = guard.save(true));
        within(RESTORE_WITHIN, |_| super::leave());
    }

    /// Ends the process because the terminal has gone.
    pub fn abandon(&self) -> ! {
        self.rescue();
        std::process::exit(128 + SIGHUP)
    }
}
