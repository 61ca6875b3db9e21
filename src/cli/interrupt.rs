//! Long work that Ctrl-C, a dropped link or another signal stops within a second, without losing what is done.
//!
//! The work runs on a thread of its own, and reports each result as it comes. Some steps cannot be
//! interrupted, such as sampling a huge code, so after a signal the command waits only briefly for it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, bail};
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag,
};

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

/// The work's line to its command.
pub struct Task<News> {
    sender: Sender<News>,
    stop: Arc<AtomicBool>,
}

impl<News> Task<News> {
    pub fn report(&self, news: News) {
        // After the grace, nobody listens.
        _ = self.sender.send(news);
    }
}

impl<News: Send> Watcher for Task<News> {
    fn may_iterate(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }
}

/// Runs `work` until it ends or is interrupted, and passes its reports to `hear`. Call it once in a process.
///
/// An error is the work's own. Whether all was done, the caller tells from what it heard.
pub fn supervise<News: Send + 'static>(
    work: impl FnOnce(&Task<News>) -> Result<()> + Send + 'static,
    hear: impl FnMut(News),
) -> Result<()> {
    supervise_until(Arc::default(), work, hear)
}

fn supervise_until<News: Send + 'static>(
    stop: Arc<AtomicBool>,
    work: impl FnOnce(&Task<News>) -> Result<()> + Send + 'static,
    mut hear: impl FnMut(News),
) -> Result<()> {
    let signal_kills = Arc::<AtomicBool>::default();
    for signal in signals::ending() {
        // Printing to a file ends by itself, so there a dropped link or a repeated SIGXCPU need not cut it short.
        if matches!(signal, SIGINT | SIGTERM) || !prints_to_file() {
            flag::register_conditional_default(signal, signal_kills.clone())?;
        }
        flag::register(signal, stop.clone())?;
    }
    let (sender, reports) = mpsc::channel();
    let task = Task { sender, stop: stop.clone() };
    let worker = thread::Builder::new().name("work".into()).spawn(move || work(&task))?;

    let mut stopped_at: Option<Instant> = None;
    let outcome = loop {
        match reports.recv_timeout(LOOK_FOR_SIGNAL_EVERY) {
            Ok(news) => hear(news),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                break worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        }
        if stop.load(Ordering::Relaxed) && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
            reports.try_iter().for_each(hear);
            break Ok(());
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
    outcome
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

pub fn watch<T: Send + 'static>(work: impl FnOnce(&dyn Watcher) -> T + Send + 'static) -> Result<Ended<T>> {
    let (bar, stop) = (super::progress::bar(super::progress::STEPS), Arc::default());
    let meter = Arc::new(super::progress::Meter { bar, stop: Arc::clone(&stop), last_gain: None.into() });
    let (shared, mut answer) = (meter.clone(), None);
    let work = move |task: &Task<T>| {
        task.report(work(&*shared));
        Ok(())
    };
    supervise_until(stop, work, |news| answer = Some(news))?;
    meter.bar.finish_and_clear();
    let last_gain = meter.last_gain.lock().ok().and_then(|mut last| last.take());
    Ok(Ended { answer, last_gain })
}

/// How watched work ended.
pub struct Ended<T> {
    /// `None` if the work was in a long step when a signal came.
    pub answer: Option<T>,
    /// The last bracket or designed code that it told of.
    pub last_gain: Option<Progress>,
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
