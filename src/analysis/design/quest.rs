//! What the searches of both families share: real runs, and the best code so far.

use super::{Design, bounds::Bounds};
use crate::{
    analysis::{Diverted, Progress, Watched, Watcher, bisect, bracket::Bracket, grid::Grid, trial::Runner},
    model::Settings,
    random::Random,
};

/// Shares of edges and of punctured bits are multiples of one in this many.
pub const TICKS: u32 = 10_000;
/// The thresholds by which codes are compared are found this finely.
pub const TOLERANCE: f64 = 1e-6;

pub fn share(ticks: u32) -> f64 {
    f64::from(ticks) / f64::from(TICKS)
}

pub struct Quest<'a> {
    pub design: &'a Design,
    /// Those that every code starts from.
    pub base: Settings,
    pub bounds: Bounds,
    pub watcher: &'a dyn Watcher,
    pub best: Option<Settings>,
}

impl Quest<'_> {
    pub fn random(&self) -> Random {
        Random::of_design(self.base.seed())
    }

    pub fn best_merit(&self) -> Option<f64> {
        self.best.as_ref().map(|best| self.design.goal.merit(best))
    }

    /// Keeps `code` if it is the best so far. It must decode at its own e.
    pub fn offer(&mut self, code: Settings) {
        if code.rate() > 0.0 && Some(self.design.goal.merit(&code)) > self.best_merit() {
            self.watcher.hear(Progress::Improved(code.clone().into()));
            self.best = Some(code);
        }
    }

    pub fn decodes(&self, code: &Settings, epsilon: f64) -> Watched<bool> {
        self.with_runner(|runner| runner.decodes(code, epsilon))
    }

    /// Whether `code` decodes just above the best threshold so far.
    pub fn passes_best_threshold(&self, code: &Settings) -> Watched<bool> {
        self.best_merit().map_or(Ok(true), |best| self.decodes(code, (best + TOLERANCE / 2.0).min(1.0)))
    }

    /// `code` at the largest e at which it decodes, if it does at any.
    pub fn at_threshold(&self, code: &Settings) -> Watched<Option<Settings>> {
        self.with_runner(|runner| {
            let mut bracket = Bracket::scan(code, Grid::new(code, TOLERANCE), runner)?;
            bracket.narrow(None, false)?;
            if bracket.move_to_own_epsilon()? {
                bracket.narrow(None, false)?;
            }
            Ok(bracket.success().map(|success| code.edit().epsilon(success.epsilon).build()).transpose()?)
        })
    }

    fn with_runner<T>(&self, work: impl FnOnce(Runner) -> T) -> T {
        work(Runner { watcher: &Diverted(self.watcher, &drop), every_iteration: false })
    }
}

/// The largest number at which `holds`. It does at `good`, and does not from `bad` on.
pub fn last_that_holds(good: u32, bad: u32, holds: impl Fn(u32) -> Watched<bool>) -> Watched<u32> {
    let [last, _] = bisect([good, bad], |good, bad| (good + 1 < bad).then(|| good.midpoint(bad)), &holds)?;
    Ok(last)
}
