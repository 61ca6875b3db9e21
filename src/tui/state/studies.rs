//! What is computed only while its plot is shown: a real code's error rates, and the fixed points.

use super::State;
use crate::{
    analysis::Curve,
    model::{Settings, Work},
    picture::differing,
    tui::workers::{News, Purpose, Waterfall},
    view::Graph,
};

pub struct Study<T> {
    /// The settings that it is about, once it has been asked for.
    subject: Option<Settings>,
    /// What is known so far, or why nothing can be.
    pub result: Option<Result<T, String>>,
    is_done: bool,
}

impl<T> Default for Study<T> {
    fn default() -> Self {
        Self { subject: None, result: None, is_done: false }
    }
}

impl<T> Study<T> {
    /// The points to request, if anything is to start or stop. A finished study is kept while it holds.
    fn update(&mut self, is_shown: bool, settings: &Settings, works: &[Work]) -> Option<Vec<Settings>> {
        let holds =
            self.subject.as_ref().is_some_and(|subject| differing(&[subject, settings], works).is_empty());
        let is_as_wanted = if is_shown { holds } else { self.subject.is_none() || (holds && self.is_done) };
        if is_as_wanted {
            return None;
        }
        *self = Self { subject: is_shown.then(|| settings.clone()), ..Self::default() };
        Some(self.subject.iter().cloned().collect())
    }

    fn learn(&mut self, result: Result<T, String>, is_done: bool) {
        (self.result, self.is_done) = (Some(result), is_done);
    }
}

#[derive(Default)]
pub struct Studies {
    pub errors: Study<Waterfall>,
    pub fixed_points: Study<Curve>,
}

impl State {
    pub(super) fn update_studies(&mut self) {
        let (graph, settings) = (self.document.view.graph, &self.document.settings);
        let Studies { errors, fixed_points } = &mut self.studies;
        let requests = [
            (
                Purpose::ErrorRates,
                errors.update(graph == Graph::Errors, settings, &[Work::SampledCode, Work::Frames]),
            ),
            (
                Purpose::FixedPoints,
                fixed_points.update(graph == Graph::FixedPoints, settings, &[Work::Threshold]),
            ),
        ];
        for (purpose, points) in requests {
            points.into_iter().for_each(|points| self.request(purpose, points));
        }
    }

    pub(super) fn learn_of_study(&mut self, purpose: Purpose, news: News) {
        let Studies { errors, fixed_points } = &mut self.studies;
        match news {
            News::Counted(waterfall) => {
                let is_done = waterfall.is_done;
                errors.learn(Ok(waterfall), is_done);
            }
            News::Traced(curve) => fixed_points.learn(Ok(curve), true),
            News::Failed(reason) if purpose == Purpose::ErrorRates => errors.learn(Err(reason), true),
            News::Failed(reason) => fixed_points.learn(Err(reason), true),
            _ => {}
        }
    }
}
