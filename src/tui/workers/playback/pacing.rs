//! How long the runs are, and so how fast they play and how the history is scaled.

use super::Playback;
use crate::{
    evolution::{Evolution, Outcome, Timeline},
    finite::WatchedFrame,
    picture::Rows,
    view::Pace,
};

/// How long a run lasts at the automatic pace. One that gets stuck has little to show.
const AUTO_SECONDS: u64 = 10;
const STUCK_SECONDS: u64 = 3;

impl Playback {
    /// The last iteration at which anything happens, once that is known.
    pub(super) fn end(&self) -> Option<u64> {
        let code_end = self.frame.iter().flatten().next().map_or(Some(0), WatchedFrame::end)?;
        let mut heads = self.runs.iter().map(Timeline::head);
        heads.try_fold(code_end, |end, head| head.outcome().map(|_| end.max(head.iteration())))
    }

    /// How long the longest lane is or looks like being.
    fn length(&self) -> u64 {
        let length = self.end().or_else(|| self.runs.iter().map(expected_length).max()).unwrap_or(0);
        length.max(self.iteration()).max(1)
    }

    /// The length, rounded up so that it seldom changes.
    pub(super) fn span(&self) -> u64 {
        round_up(self.length())
    }

    /// A line holds a round number of iterations, so that the labels can be evenly spaced.
    pub(super) fn history_rows(&self) -> Rows {
        let lines = self.job.history_lines;
        // The history is of the first run alone, which may end long before the others.
        let length = expected_length(&self.runs[0]).max(1);
        let iterations_in_line = round_up(length.div_ceil(lines.max(1).into()));
        Rows { count: 2 * usize::from(lines), iterations_each: iterations_in_line as f64 / 2.0 }
    }

    /// Iterations a second; `None` is flat out.
    pub(super) fn rate(&self) -> Option<u64> {
        match self.job.pace {
            Pace::Auto => {
                let is_stuck =
                    |run: &Evolution| run.outcome() == Some(Outcome::Stuck) && run.window().is_none();
                let stuck = self.runs.iter().map(Timeline::head).all(is_stuck);
                Some((self.span() / if stuck { STUCK_SECONDS } else { AUTO_SECONDS }).max(10))
            }
            Pace::PerSecond(rate) => Some(rate),
            Pace::FlatOut => None,
        }
    }
}

fn expected_length(run: &Timeline) -> u64 {
    let reached = run.head().iteration();
    if run.head().outcome().is_some() {
        return reached;
    }
    let guess = run.head().iterations_needed().map_or(2 * reached, |needed| needed as u64);
    guess.clamp(reached, run.settings().max_iter().max(reached))
}

/// The first of 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8 and 10 times a power of ten that reaches `length`.
fn round_up(length: u64) -> u64 {
    let decade = 10_u64.pow(length.ilog10());
    let round = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80].map(|tenths| tenths * decade / 10);
    round.into_iter().find(|&round| round >= length).unwrap_or(10 * decade)
}
