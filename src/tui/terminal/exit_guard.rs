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

use super::{notice::Notice, platform, screen};
use crate::{
    files::{Autosave, CannotWrite, Preset, Store},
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
        let (on_notice, on_autosave, store) = (guard.clone(), events.clone(), store.clone());
        platform::watch(move |notice| match notice {
            Notice::End(status) => on_notice.exit(status),
            Notice::Stopping => on_notice.within(RESTORE_WITHIN, |_| screen::leave()),
            Notice::Continued => _ = events.send(Event::Continued),
        })?;
        guard.spawn("autosave", move |guard| {
            store.remove_abandoned_saves();
            let mut was_failing = false;
            loop {
                thread::sleep(AUTOSAVE_EVERY);
                let fault = guard.save(false).err().map(cause_alone);
                if fault.is_some() != was_failing {
                    was_failing = fault.is_some();
                    _ = on_autosave.send(Event::Autosave(fault));
                }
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
        let place = saved.place.as_mut().map_err(|reason| anyhow!("{reason}"))?;
        place.save(&latest)?;
        if is_final {
            place.prune();
        }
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

    /// Does `work` on another thread, and waits for it no longer than `limit`.
    fn within(&self, limit: Duration, work: fn(Self)) {
        let (done, wait) = mpsc::channel();
        _ = self.spawn("rescue", move |guard| {
            work(guard);
            _ = done.send(());
        });
        _ = wait.recv_timeout(limit);
    }

    /// Saves and restores the terminal, as far as each can be done in time.
    fn rescue(&self) {
        self.within(SAVE_WITHIN, |guard| _ = guard.save(true));
        self.within(RESTORE_WITHIN, |_| screen::leave());
    }

    pub(super) fn exit(&self, status: i32) -> ! {
        self.rescue();
        std::process::exit(status)
    }
}

/// The path of an exploration would fill the status line.
fn cause_alone(error: anyhow::Error) -> String {
    error.downcast().map_or_else(|other| other.to_string(), |failure: CannotWrite| failure.cause)
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;

    /// The test runs itself again on a pseudo-terminal, and there a thread panics.
    #[test]
    fn a_panic_on_any_thread_saves_and_restores_the_terminal() {
        const MARK: &str = "RELAYWAVE_TEST_CHILD";
        if std::env::var_os(MARK).is_some() {
            ExitGuard::start(&Store::locate(), Preset::default(), mpsc::channel().0).unwrap();
            screen::enter(true).unwrap();
            _ = thread::spawn(|| panic!("on purpose")).join();
            std::process::exit(0);
        }
        let (home, pair) = (
            tempfile::tempdir().unwrap(),
            portable_pty::native_pty_system().openpty(Default::default()).unwrap(),
        );
        let mut command = portable_pty::CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_on_any_thread", "--nocapture"]);
        command.env(MARK, "1");
        command.env("RUST_BACKTRACE", "0");
        command.env("RELAYWAVE_HOME", home.path());
        let (mut child, mut output) = (pair.slave.spawn_command(command).unwrap(), Vec::new());
        drop(pair.slave);
        _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
        let mut emulator = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        emulator.process(&output);
        assert_eq!(child.wait().unwrap().exit_code(), 1);
        assert!(!emulator.screen().alternate_screen() && emulator.screen().contents().contains("on purpose"));
        assert!(format!("{:?}", pair.master.get_termios().unwrap().local_flags).contains("ICANON"));
        let saved = home.path().join("explorations").read_dir().unwrap().next().unwrap().unwrap();
        assert!(Preset::read(&saved.path()).is_ok());
    }
}
