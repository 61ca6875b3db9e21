//! The thresholds that are kept, and the sweeps that add to them.

use super::State;
use crate::{
    analysis::{Variation, check_effect, combinations},
    files::Point,
    model::{Result, Settings, Work, refuse},
    tui::workers::{Purpose, population_mib},
};

const MAX_SWEEP_POINTS: usize = 500;

impl State {
    /// The index of the point that has the threshold of `settings`.
    pub fn point_like(&self, settings: &Settings) -> Option<usize> {
        self.document.thresholds.iter().position(|point| point.settings.agrees_on(Work::Threshold, settings))
    }

    pub(super) fn points_mut(&mut self) -> &mut Vec<Point> {
        self.table.take();
        self.row_runs.forget();
        &mut self.document.thresholds
    }

    /// A point that was there already keeps its place.
    pub(super) fn keep(&mut self, point: Point) {
        match self.point_like(&point.settings) {
            Some(index) => self.points_mut()[index] = point,
            None => self.points_mut().push(point),
        }
    }

    pub(super) fn drop_pending(&mut self, is_meant: impl Fn(&Point) -> bool) {
        let before = self.document.thresholds.len();
        self.points_mut().retain(|point| !(point.is_pending() && is_meant(point)));
        if self.document.thresholds.len() < before {
            self.document.view.row = None;
        }
    }

    /// Lays out the points of a sweep in its order, after all others, and starts on those that are not known.
    pub(super) fn sweep(&mut self, variations: Vec<Variation>) -> Result<()> {
        let all = combinations(self.settings(), &variations)?;
        check_effect(&variations, &all, Work::Threshold)?;
        if all.len() > MAX_SWEEP_POINTS {
            refuse!("that is {} points; for more than {MAX_SWEEP_POINTS}, use `relaywave sweep`", all.len());
        }
        self.check_room("this sweep", all.iter().map(|point| population_mib([point])).max().unwrap_or(0))?;
        self.drop_pending(|_| true);
        for settings in all {
            let known = self.point_like(&settings).map(|index| self.points_mut().remove(index));
            self.points_mut().push(known.unwrap_or_else(|| Point::pending(settings)));
        }
        (self.document.sweep, self.document.swept_from) = (variations, Some(self.settings().clone()));
        self.document.view.row = None;
        self.search_pending();
        Ok(())
    }

    /// Begins the document's sweep, or goes on with it. One that was finished or cancelled has nothing pending.
    pub(super) fn resume_sweep(&mut self) {
        if self.document.swept_from.is_some() || self.document.sweep.is_empty() {
            self.search_pending();
        } else if let Err(error) = self.sweep(self.document.sweep.clone()) {
            self.warn(error);
        }
    }

    fn search_pending(&mut self) {
        let pending = self.document.thresholds.iter().filter(|point| point.is_pending());
        let points: Vec<_> = pending.map(|point| point.settings.clone()).collect();
        self.analysis.sweep = (!points.is_empty()).then_some((0, points.len()));
        self.request(Purpose::Sweep, points);
    }

    pub(super) fn cancel_searches(&mut self) {
        self.stop_searches();
        self.drop_pending(|_| true);
        self.tell(format!("cancelled; thresholds kept: {}", self.document.thresholds.len()));
    }
}
