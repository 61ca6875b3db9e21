//! The threshold searches of `threshold`, `sweep` and `figure`, with their progress bar.

use anyhow::Result;

use super::{batch::Batch, options::SearchFlags, progress};
use crate::{
    analysis::{Counter, Diverted, Narrowing, Progress, Threshold},
    model::Settings,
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
    let batch = Batch::run(points, move |settings, watcher| {
        let counter = Counter::new(watcher, u64::MAX);
        let hear = |progress| {
            let Progress::Narrowed(Narrowing { estimate, decodes, fails }) = progress else { return };
            if let Some(estimate) = estimate {
                let gauge = settings.gauge();
                shared_bar.set_message(format!(
                    "near {} = {}",
                    gauge.setting().name(),
                    gauge.show(estimate, 6)
                ));
            }
            on_bracket((decodes, fails));
        };
        search.watched(settings, &Diverted(&counter, &hear)).inspect(|_| shared_bar.inc(expected(settings)))
    });
    bar.finish_and_clear();
    batch
}

/// The iterations of a search's long runs.
fn usual_length(settings: &Settings) -> u64 {
    let has_limit = !settings.is_unlimited() && settings.window().is_none();
    if has_limit { settings.max_iter() } else { Settings::default().max_iter() }
}
