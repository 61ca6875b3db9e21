//! A progress bar on standard error, shown only when that is a terminal.

use std::{fmt, time::Duration};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::model::Settings;

/// A bar of `length` steps that clears itself when it is dropped.
pub fn bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {percent:>3}%  {time_left}{wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let style = style.with_key("time_left", write_time_left);
    let bar = ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}

/// Before the first step there is nothing to go by, and after the last there may be other work.
fn write_time_left(state: &ProgressState, out: &mut dyn fmt::Write) {
    if state.pos() > 0 && Some(state.pos()) < state.len() {
        _ = write!(out, "{:#} left  ", HumanDuration(state.eta()));
    }
}

/// A bar moves after so many iterations. Those of populations take thousands of times as long.
pub fn stride(settings: &Settings) -> u64 {
    if settings.is_exact() { 8 } else { 4096 }
}
