//! Long work that Ctrl-C, a dropped link or another signal stops within a second, without losing what is done.
//!
//! The work runs on a thread of its own. Some steps cannot be
//! interrupted, such as sampling a huge code, so after a signal the command waits only briefly for it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, bail};
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag,
};

use super::progress::Meter;
use crate::{
    analysis::{Progress, Watcher},
    signals,
};

const LOOK_FOR_SIGNAL_EVERY: Duration = Duration::from_millis(20);
/// After a signal, the work gets this long to report what it has.
const GRACE: Duration = Duration::from_millis(300);
/// `timeout` and GNU parallel repeat their signal at once. Only one that comes this much later cuts the
/// printing short.
const REPEAT_AFTER: Duration = Duration::from_secs(1);

/// How watched work ended.
pub struct Ended<T> {
    /// `None` if the work was in a long step when a signal came.
    pub answer: Option<T>,
    /// The last bracket or designed code that it told of.
    pub last_gain: Option<Progress>,
}

/// Runs `work` under a progress bar, until it ends or is interrupted. Call it once in a process.
///
/// This thread waits, and calls `meanwhile` many times a second.
pub fn watch<T: Send + 'static>(
    work: impl FnOnce(&dyn Watcher) -> T + Send + 'static,
    mut meanwhile: impl FnMut(),
) -> Result<Ended<T>> {
    let (stop, signal_kills) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    for signal in signals::ending() {
        // Printing to a file ends by itself, so there a dropped link or a repeated SIGXCPU need not cut it short.
        if matches!(signal, SIGINT | SIGTERM) || !prints_to_file() {
            flag::register_conditional_default(signal, signal_kills.clone())?;
        }
        flag::register(signal, stop.clone())?;
    }
    let (meter, (sender, answers)) = (Arc::new(Meter::new(stop.clone())), mpsc::channel());
    let watcher = meter.clone();
    // After the grace, nobody listens.
    let worker =
        thread::Builder::new().name("work".into()).spawn(move || _ = sender.send(work(&*watcher)))?;

    let mut stopped_at: Option<Instant> = None;
    let answer = loop {
        match answers.recv_timeout(LOOK_FOR_SIGNAL_EVERY) {
            Ok(answer) => break Some(answer),
            Err(RecvTimeoutError::Timeout) => meanwhile(),
            Err(RecvTimeoutError::Disconnected) => {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                break None;
            }
        }
        if stop.load(Ordering::Relaxed) && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
            break None;
        }
    };

    // Printing may block on a pipe, and drawing may take a while. A signal must still end those.
    if stop.load(Ordering::Relaxed) {
        thread::Builder::new().spawn(move || {
            thread::sleep(REPEAT_AFTER);
            signal_kills.store(true, Ordering::Relaxed);
        })?;
    } else {
        signal_kills.store(true, Ordering::Relaxed);
    }
    Ok(Ended { answer, last_gain: meter.finish() })
}

fn prints_to_file() -> bool {
    same_file::Handle::stdout().and_then(|out| out.as_file().metadata()).is_ok_and(|found| found.is_file())
}

/// The command's error, if it was stopped with only `done` of `all` its points.
pub fn check_all_done(done: usize, all: usize) -> Result<()> {
    match all {
        _ if done == all => Ok(()),
        1 => bail!("interrupted"),
        _ => bail!("interrupted, with {done} of {all} points done"),
    }
}

/// Gives some last work after a signal the same grace.
pub struct Briefly(Instant);

impl Briefly {
    pub fn from_now() -> Self {
        Self(Instant::now())
    }
}

impl Watcher for Briefly {
    fn may_iterate(&self) -> bool {
        self.0.elapsed() < GRACE
    }
}
