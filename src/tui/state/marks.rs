//! Which rows of the table decode at the present ε, and which of those is the best.
//!
//! For most codes the threshold tells. The others may fail below it, or decode in a narrow interval above it, so each
//! of those is run.

use std::{cmp::Reverse, collections::HashMap};

use super::State;
use crate::{
    files::Point,
    model::{Setting, Settings},
    tui::workers::Purpose,
};

/// The runs of the rows whose thresholds do not tell.
#[derive(Default)]
pub(super) struct RowRuns {
    /// The ε at which they were asked for. It is forgotten when the points change.
    epsilon: Option<f64>,
    is_under_way: bool,
    /// Whether each decoded, by the index of its point.
    decoded: HashMap<usize, bool>,
}

impl RowRuns {
    pub fn forget(&mut self) {
        self.epsilon = None;
        self.decoded.clear();
    }
}

/// What the marks of a table come to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Best {
    Point(usize),
    /// A row that could be the best has yet to be run.
    Unknown,
    NoneDecodes,
    /// No row is about the present channel.
    OtherChannel,
}

fn needs_run(point: &Point) -> bool {
    !point.is_pending() && point.settings.search_needs_level()
}

impl State {
    /// The runs wait for the end of a sweep, whose every result would start them again.
    pub(super) fn update_row_runs(&mut self) {
        let wanted = self.analysis.sweep.is_none().then(|| self.settings().epsilon());
        if wanted.is_some() && wanted == self.row_runs.epsilon {
            return;
        }
        let at_present = |point: &Point| point.settings.edit().epsilon(wanted?).build().ok();
        let runs: Vec<_> =
            self.document.thresholds.iter().filter(|point| needs_run(point)).filter_map(at_present).collect();
        let new = RowRuns { epsilon: wanted, is_under_way: !runs.is_empty(), decoded: HashMap::new() };
        if std::mem::replace(&mut self.row_runs, new).is_under_way || !runs.is_empty() {
            self.request(Purpose::RowRuns, runs);
        }
    }

    pub(super) fn learn_of_row(&mut self, run: &Settings, decoded: bool) {
        self.row_runs.decoded.extend(self.point_like(run).map(|index| (index, decoded)));
    }

    /// Whether the point of this `index` decodes at the present ε; `None` while that is not known.
    pub fn row_decodes(&self, index: usize) -> Option<bool> {
        let point = &self.document.thresholds[index];
        if point.settings.rate() <= 0.0 || !self.is_on_present_channel(&point.settings) {
            Some(false)
        } else if needs_run(point) {
            self.row_runs.decoded.get(&index).copied()
        } else {
            Some(point.threshold() >= Some(self.settings().epsilon()))
        }
    }

    /// A row may differ from the present channel in what the last sweep varies, such as the phase.
    fn is_on_present_channel(&self, row: &Settings) -> bool {
        let is_swept = |setting| self.document.sweep.iter().any(|variation| variation.setting == setting);
        let agrees = |setting| match (row.value(setting), self.settings().value(setting)) {
            (Some(own), Some(present)) => own == present || is_swept(setting),
            _ => true,
        };
        [Setting::Channel, Setting::Gain, Setting::Phase].into_iter().all(agrees)
    }

    /// The highest rate that decodes. Of several, it is the one with the shortest window, then the fewest iterations
    /// in it, and then the highest threshold.
    pub fn best(&self) -> Best {
        let points = &self.document.thresholds;
        let merit = |index: usize| {
            let Point { settings, .. } = &points[index];
            let cost = settings.window().map_or((usize::MAX, 0), |window| (window.length, window.iterations));
            (settings.rate(), Reverse(cost), points[index].threshold())
        };
        let in_order = self.table().rows.iter().map(|row| row.point);
        let candidates = in_order.filter(|&index| self.row_decodes(index) != Some(false));
        let merits = candidates.map(|index| (index, merit(index)));
        match merits.reduce(|best, next| if next.1 > best.1 { next } else { best }) {
            Some((index, _)) if self.row_decodes(index).is_some() => Best::Point(index),
            Some(_) => Best::Unknown,
            None if points.iter().any(|point| self.is_on_present_channel(&point.settings)) => {
                Best::NoneDecodes
            }
            None => Best::OtherChannel,
        }
    }

    pub fn best_point(&self) -> Option<usize> {
        if let Best::Point(index) = self.best() { Some(index) } else { None }
    }
}
