//! The threshold searches of `threshold`, `sweep` and `figure`, with their progress bar.

use std::cell::Cell;

use anyhow::Result;
use indicatif::ProgressBar;

use super::{batch::Batch, options::SearchFlags, progress};
use crate::{
    analysis::{Threshold, Watcher},
    model::{Gauge, Settings},
};

/// The largest e known to decode, and the smallest above it known to fail.
pub type Bracket = (Option<f64>, Option<f64>);

/// The threshold of each of `points`. `on_bracket` hears how far the searches have come.
pub fn find_all(
    points: &[Settings],
    flags: &SearchFlags,
    on_bracket: impl Fn(Bracket) + Send + Sync + 'static,
) -> Result<Batch<Threshold>> {
    let (search, runs) = (flags.start()?, flags.expected_runs());
    let expected = move |settings: &Settings| (usual_length(settings) as f64 * runs) as u64;
    let bar = progress::bar(points.iter().map(expected).sum());
    let shared_bar = bar.clone();
    let batch = Batch::run(points, move |settings, should_stop| {
        let follower = Follower {
            bar: &shared_bar,
            stride: progress::stride(settings),
            gauge: settings.gauge(),
            unspent: Cell::new(expected(settings)),
            iterations: Cell::new(0),
            should_stop,
            on_bracket: &on_bracket,
        };
        search.watched(settings, &follower).inspect(|_| shared_bar.inc(follower.unspent.get()))
    });
    bar.finish_and_clear();
    batch
}

/// The iterations of a search's long runs.
fn usual_length(settings: &Settings) -> u64 {
    let has_limit = !settings.is_unlimited() && settings.window().is_none();
    if has_limit { settings.max_iter() } else { Settings::default().max_iter() }
}

/// Moves the bar with a search's iterations, up to the share that was set aside for it.
struct Follower<'a> {
    bar: &'a ProgressBar,
    stride: u64,
    gauge: Gauge,
    unspent: Cell<u64>,
    iterations: Cell<u64>,
    should_stop: &'a dyn Fn() -> bool,
    on_bracket: &'a dyn Fn(Bracket),
}

impl Watcher for Follower<'_> {
    fn may_iterate(&self) -> bool {
        self.iterations.update(|count| count + 1);
        if self.iterations.get().is_multiple_of(self.stride) && self.unspent.get() > 2 * self.stride {
            self.unspent.update(|unspent| unspent - self.stride);
            self.bar.inc(self.stride);
        }
        !(self.should_stop)()
    }

    fn narrowed(&self, estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64>) {
        if let Some(estimate) = estimate {
            self.bar.set_message(format!(
                "near {} = {}",
                self.gauge.setting().name(),
                self.gauge.show(estimate, 6)
            ));
        }
        (self.on_bracket)((decodes, fails));
    }
}
