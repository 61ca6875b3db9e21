//! A progress bar on standard error, shown only when that is a terminal.

use std::{
    fmt,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};

use crate::{
    analysis::{Progress, Watcher},
    model::title,
};

const STEPS: u64 = 1_000_000_000;

/// Before the first step there is nothing to go by, and after the last there may be other work.
fn write_time_left(state: &ProgressState, out: &mut dyn fmt::Write) {
    if state.pos() > 0 && Some(state.pos()) < state.len() {
        _ = write!(out, "{:#} left  ", HumanDuration(state.eta()));
    }
}

/// Watches a command's work.
pub struct Meter {
    bar: ProgressBar,
    stop: Arc<AtomicBool>,
    last_gain: Mutex<Option<Progress>>,
}

impl Meter {
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        let style = ProgressStyle::with_template("[{bar:30}] {percent:>3}%  {time_left}{wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(STEPS).with_style(style.with_key("time_left", write_time_left));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, stop, last_gain: Mutex::default() }
    }

    /// Clears the bar, and gives the last bracket or designed code.
    pub fn finish(&self) -> Option<Progress> {
        self.bar.finish_and_clear();
        self.last_gain.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Watcher for Meter {
    fn may_iterate(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }

    fn hear(&self, progress: Progress) {
        if let Progress::Improved(code) = &progress {
            self.bar.set_message(format!("rate {:.6} at {}", code.rate(), title::level(code)));
        }
        match progress {
            Progress::Share(share) => self.bar.set_position((share * STEPS as f64) as u64),
            Progress::Step(step) => self.bar.set_message(step),
            Progress::Limits(_) => {}
            Progress::Narrowed(_) | Progress::Improved(_) => {
                *self.last_gain.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
            }
        }
    }
}
