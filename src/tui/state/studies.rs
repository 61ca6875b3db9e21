//! What is computed only while it is shown: a real code's error rates, the fixed points, and why a window fails
//! and what it costs.

use std::collections::VecDeque;

use super::State;
use crate::{
    analysis::{Curve, LongWindow, Shortfall, WindowCost},
    model::{Settings, Work},
    picture::differing,
    tui::workers::{News, Purpose, Waterfall},
    view::Graph,
};

/// So many finished results are kept, for an undo or a second look.
const KEPT: usize = 16;

pub struct Study<T> {
    /// The settings that it is about, while it is shown.
    subject: Option<Settings>,
    /// What is known so far, or why nothing can be.
    pub result: Option<Result<T, String>>,
    is_done: bool,
    earlier: VecDeque<(Settings, Result<T, String>)>,
}

impl<T> Default for Study<T> {
    fn default() -> Self {
        Self { subject: None, result: None, is_done: false, earlier: VecDeque::new() }
    }
}

impl<T> Study<T> {
    /// Turns to the `wanted` settings, or to none. Returns the points of a new request, if one is due.
    fn update(
        &mut self,
        wanted: Option<&Settings>,
        are_alike: impl Fn(&Settings, &Settings) -> bool,
    ) -> Option<Vec<Settings>> {
        match (&self.subject, wanted) {
            (None, None) => return None,
            (Some(subject), Some(wanted)) if are_alike(subject, wanted) => return None,
            _ => self.put_away(),
        }
        let Some(wanted) = wanted else { return Some(Vec::new()) };
        self.subject = Some(wanted.clone());
        let index = self.earlier.iter().position(|(subject, _)| are_alike(subject, wanted));
        match index.and_then(|index| self.earlier.remove(index)) {
            Some((_, result)) => {
                self.learn(result, true);
                Some(Vec::new())
            }
            None => Some(vec![wanted.clone()]),
        }
    }

    fn put_away(&mut self) {
        let was_done = std::mem::take(&mut self.is_done);
        if let Some(finished) = self.subject.take().zip(self.result.take()).filter(|_| was_done) {
            self.earlier.push_front(finished);
            self.earlier.truncate(KEPT);
        }
    }

    fn learn(&mut self, result: Result<T, String>, is_done: bool) {
        (self.result, self.is_done) = (Some(result), is_done);
    }
}

#[derive(Default)]
pub struct Studies {
    pub errors: Study<Waterfall>,
    pub fixed_points: Study<Curve>,
    shortfall: Study<Option<Shortfall>>,
    long_window: Study<Option<LongWindow>>,
}

impl State {
    pub(super) fn update_studies(&mut self) {
        self.update_row_runs();
        let (graph, settings) = (self.document.view.graph, &self.document.settings);
        let Studies { errors, fixed_points, shortfall, long_window } = &mut self.studies;
        let if_shown = |own: Graph| (graph == own).then_some(settings);
        let alike_at_any_e =
            |work: Work| move |a: &Settings, b: &Settings| differing(&[a, b], work).is_empty();
        let if_windowed = settings.window().map(|_| settings);
        let orders = [
            (Purpose::Shortfall, shortfall.update(if_windowed, |a, b| a.agrees_on(Work::Run, b))),
            (Purpose::LongWindow, long_window.update(if_windowed, |a, b| a.agrees_on(Work::Threshold, b))),
            (
                Purpose::ErrorRates,
                errors.update(if_shown(Graph::Errors), alike_at_any_e(Work::SampledFrames)),
            ),
            (
                Purpose::FixedPoints,
                fixed_points.update(if_shown(Graph::FixedPoints), alike_at_any_e(Work::Threshold)),
            ),
        ];
        for (purpose, order) in orders {
            if let Some(points) = order {
                self.request(purpose, points);
            }
        }
    }

    /// Why the window fails, once that is known.
    pub fn shortfall(&self) -> Option<Shortfall> {
        self.studies.shortfall.result.clone()?.ok()?
    }

    pub fn window_cost(&self) -> Option<WindowCost> {
        self.studies.long_window.result.clone()?.ok()??.cost(&self.analysis.found?, self.settings().gauge())
    }

    pub(super) fn learn_of_study(&mut self, purpose: Purpose, news: News) {
        let Studies { errors, fixed_points, shortfall, long_window } = &mut self.studies;
        match news {
            News::Counted(waterfall) => {
                let is_done = waterfall.0.is_whole;
                errors.learn(Ok(waterfall), is_done);
            }
            News::Traced(curve) => fixed_points.learn(Ok(curve), true),
            News::Explained(reason) => shortfall.learn(Ok(reason), true),
            News::Lengthened(long) => long_window.learn(Ok(long), true),
            News::Failed(reason) if purpose == Purpose::ErrorRates => errors.learn(Err(reason), true),
            News::Failed(reason) if purpose == Purpose::FixedPoints => fixed_points.learn(Err(reason), true),
            _ => {}
        }
    }
}
