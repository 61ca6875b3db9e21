//! Closes in on a threshold between a run that decodes and one that fails.

use std::ops::Range;

use super::{
    Watched,
    grid::{Grid, is_faint, scan},
    prediction::{Prediction, predict},
    trial::{Runner, Trial},
};
use crate::{
    evolution::Outcome,
    model::{Settings, number},
};

/// A prediction may serve as the estimate once its doubt is below this.
const SETTLED: f64 = 1e-5;
/// A run is aimed at no more than this many times the length of the longest so far. One that overshoots
/// the threshold costs the most, and teaches the least.
const BOLDEST: f64 = 64.0;
/// If so many predictions have not closed the bracket, bisection does.
const MAX_PREDICTIONS: usize = 12;

/// A run, and its point of the grid.
#[derive(Clone, Copy)]
struct End {
    point: i64,
    trial: Trial,
}

pub(super) struct Bracket<'a> {
    settings: &'a Settings,
    grid: Grid,
    runner: Runner<'a>,
    trials: Vec<Trial>,
    /// The highest run that decoded, and the lowest above it that failed.
    low: Option<End>,
    high: Option<End>,
}

impl<'a> Bracket<'a> {
    /// Steps down from 1 until a run decodes.
    pub fn scan(settings: &'a Settings, grid: Grid, runner: Runner<'a>) -> Watched<Self> {
        let mut bracket = Self { settings, grid, runner, trials: Vec::new(), low: None, high: None };
        for epsilon in scan(settings) {
            if bracket.decodes_at(grid.point_at_or_above(epsilon))? {
                break;
            }
        }
        Ok(bracket)
    }

    /// Brings the ends next to each other. It returns an estimate instead, if that is enough and has settled.
    ///
    /// `unlimited` is where the threshold is expected to lie without an iteration limit.
    pub fn narrow(&mut self, unlimited: Option<f64>, stop_at_estimate: bool) -> Watched<Option<f64>> {
        let (limit, mut predictions) = (self.settings.max_iter() as f64, 0);
        while let Some((low, high)) = self.low.zip(self.high).filter(|(low, high)| high.point - low.point > 1)
        {
            let (decodes, fails) = (low.trial.epsilon, high.trial.epsilon);
            let estimate = self.predict(limit, unlimited, decodes..fails);
            self.runner.narrowed(estimate.map(|estimate| estimate.epsilon), Some(decodes), Some(fails));
            if let Some(settled) = estimate.filter(|estimate| stop_at_estimate && estimate.doubt < SETTLED) {
                return Ok(Some(settled.epsilon));
            }

            // After a run that gave no length, the prediction would be the same as before it.
            let has_news = self.trials.last().is_some_and(|trial| trial.iterations.is_some());
            let length = limit.min(BOLDEST * low.trial.iterations.unwrap_or(limit));
            let next = match self.predict(length, unlimited, decodes..fails) {
                Some(aim) if has_news && predictions < MAX_PREDICTIONS => {
                    predictions += 1;
                    self.grid.point_at_or_above(aim.epsilon) - 1
                }
                _ => low.point.midpoint(high.point),
            };
            self.decodes_at(next.clamp(low.point + 1, high.point - 1))?;
        }
        Ok(None)
    }

    /// Starts afresh from the settings' own e, if that lies above the bracket and decodes. Says whether it did.
    ///
    /// A code that was designed for one e may decode only in a sliver around it, which no scan finds.
    pub fn move_to_own_epsilon(&mut self) -> Watched<bool> {
        let point = self.grid.point_at_or_below(self.settings.epsilon());
        let own = self.grid.epsilon(point);
        let is_above = self.low.is_none() || self.high.is_some_and(|high| point > high.point);
        if !is_above || !self.runner.decodes(self.settings, own)? {
            return Ok(false);
        }
        self.trials.retain(|trial| trial.epsilon > own);
        let next_above = self.trials.iter().map(|trial| trial.epsilon).fold(1.0, f64::min);
        self.decodes_at(self.grid.point_at_or_above(next_above))?;
        self.decodes_at(point)
    }

    /// The highest run that decoded.
    pub fn success(&self) -> Option<Trial> {
        self.low.map(|low| low.trial)
    }

    /// The lowest run above it, which failed.
    pub fn failure(&self) -> Option<Trial> {
        self.low.and(self.high).map(|high| high.trial)
    }

    /// The least e above a success at which a run got stuck.
    pub fn lowest_stuck(&self) -> Option<f64> {
        let stuck = self.trials.iter().filter(|trial| trial.outcome == Outcome::Stuck);
        self.low.and(stuck.map(|trial| trial.epsilon).reduce(f64::min))
    }

    /// Whether any run was still moving at the limit.
    pub fn has_met_limit(&self) -> bool {
        self.trials.iter().any(|trial| trial.outcome == Outcome::IterationLimit)
    }

    /// Where the runs so far would take without end.
    pub fn extrapolate(&self) -> Option<f64> {
        predict(&self.trials, None, f64::INFINITY).map(|prediction| prediction.epsilon)
    }

    fn decodes_at(&mut self, point: i64) -> Watched<bool> {
        let trial = self.runner.trial(self.settings, self.grid.epsilon(point))?;
        self.trials.push(trial);
        let end = if trial.decoded() { &mut self.low } else { &mut self.high };
        *end = Some(End { point, trial });
        Ok(trial.decoded())
    }

    /// The e that takes so many `iterations`, unless it lies outside the `bracket`.
    fn predict(&self, iterations: f64, unlimited: Option<f64>, bracket: Range<f64>) -> Option<Prediction> {
        if is_faint(self.settings, bracket.start) {
            return None;
        }
        // A near miss is still worth a run at the edge.
        let slack = number::tidy(4.0 * self.grid.spacing);
        let from = |unlimited| {
            let Prediction { epsilon, doubt } = predict(&self.trials, unlimited, iterations)?;
            let is_inside = (bracket.start - slack..bracket.end + slack).contains(&epsilon);
            is_inside.then(|| Prediction { epsilon: epsilon.clamp(bracket.start, bracket.end), doubt })
        };
        // The runs may be heading elsewhere: a long chain that no wave can cross in time decodes as if uncoupled.
        from(unlimited).or_else(|| from(None))
    }
}
