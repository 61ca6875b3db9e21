//! What is known of thresholds, and which searches are under way.

use super::State;
use crate::{
    analysis::{Limits, Threshold, Variation, check_effect, combinations},
    evolution::Outcome,
    files::Point,
    model::{Error, Result, Setting, Settings, Value, Work},
    tui::{
        event::Effect,
        workers::{Finding, News, Purpose, Request},
    },
};

const MAX_SWEEP_POINTS: usize = 500;

#[derive(Default)]
pub struct Analysis {
    /// The settings that `limits` and `found` are about.
    subject: Option<Settings>,
    pub limits: Option<Limits>,
    pub found: Option<Threshold>,
    explained: bool,
    pub search: Option<SearchProgress>,
    /// Points done, and points in all.
    pub sweep: Option<(usize, usize)>,
    /// For each purpose, the ticket of its latest request.
    tickets: [u64; 4],
}

pub struct SearchProgress {
    pub settings: Settings,
    pub estimate: Option<f64>,
    pub decodes: Option<f64>,
    pub fails: Option<f64>,
    /// Whether to set e just under the result.
    then_approach: bool,
}

impl Analysis {
    pub fn is_busy(&self) -> bool {
        self.search.is_some() || self.sweep.is_some()
    }
}

impl State {
    fn request(&mut self, purpose: Purpose, points: Vec<Settings>) {
        let ticket = &mut self.analysis.tickets[purpose as usize];
        *ticket += 1;
        self.effects.push_back(Effect::Analyse(Request { purpose, ticket: *ticket, points }));
    }

    fn point_for(&self, settings: &Settings) -> Option<&Point> {
        self.document.thresholds.iter().find(|point| point.settings.agrees_on(Work::Threshold, settings))
    }

    /// The threshold of the current settings, if it is known; the inner `None` means that nothing decodes.
    pub fn threshold(&self) -> Option<Option<f64>> {
        let saved = || self.point_for(self.settings()).map(|point| Some(point.threshold));
        self.analysis.found.map(|found| found.threshold).or_else(saved)
    }

    /// The search that is under way for the current settings.
    pub fn own_search(&self) -> Option<&SearchProgress> {
        self.analysis
            .search
            .as_ref()
            .filter(|search| search.settings.agrees_on(Work::Threshold, self.settings()))
    }

    /// Forgets what was known if the settings have changed in more than e.
    pub(super) fn survey(&mut self) {
        let settings = self.settings().clone();
        let analysis = &mut self.analysis;
        if !analysis.subject.as_ref().is_some_and(|subject| subject.agrees_on(Work::Threshold, &settings)) {
            (analysis.subject, analysis.limits, analysis.found) = (Some(settings.clone()), None, None);
            if std::mem::take(&mut analysis.explained) {
                self.request(Purpose::Explain, Vec::new());
            }
            self.request(Purpose::Survey, vec![settings]);
        }
    }

    pub(super) fn explain_if_stuck(&mut self) {
        let stuck = self.wave().is_some_and(|wave| wave.progress().outcome == Some(Outcome::Stuck));
        if stuck && self.threshold().is_none() && !std::mem::replace(&mut self.analysis.explained, true) {
            self.request(Purpose::Explain, vec![self.settings().clone()]);
        }
    }

    pub(super) fn toggle_search(&mut self) {
        if self.own_search().is_none() {
            return self.search(false);
        }
        self.analysis.search = None;
        self.request(Purpose::Search, Vec::new());
        self.tell("search cancelled");
    }

    fn search(&mut self, then_approach: bool) {
        let (settings, estimate) =
            (self.settings().clone(), self.analysis.limits.and_then(|limits| limits.saturated));
        self.request(Purpose::Search, vec![settings.clone()]);
        self.analysis.search =
            Some(SearchProgress { settings, estimate, decodes: None, fails: None, then_approach });
    }

    pub(super) fn approach_threshold(&mut self) {
        match self.threshold() {
            None => self.search(true),
            Some(None) => self.warn("no ε was found to decode"),
            Some(Some(threshold)) => {
                let under = ((threshold * 1e4).floor() - 1.0).max(0.0) / 1e4;
                match self.set(Setting::Epsilon, Value::Real(under)) {
                    Ok(()) => self.tell(format!("ε = {under}, just under the threshold {threshold:.6}")),
                    Err(error) => self.warn(error),
                }
            }
        }
    }

    pub(super) fn sweep(&mut self, variations: Vec<Variation>) -> Result<()> {
        check_effect(&variations, "a threshold", |setting| setting.affects(Work::Threshold))?;
        let mut points = combinations(self.settings(), &variations)?;
        if points.len() > MAX_SWEEP_POINTS {
            return Err(Error::Invalid(format!(
                "for more than {MAX_SWEEP_POINTS} points, use `relaywave sweep`"
            )));
        }
        points.retain(|settings| self.point_for(settings).is_none());
        (self.document.sweep, self.analysis.sweep) =
            (variations, (!points.is_empty()).then_some((0, points.len())));
        self.request(Purpose::Sweep, points);
        Ok(())
    }

    /// Starts on the points of the document's sweep that it does not have yet.
    pub(super) fn resume_sweep(&mut self) {
        if !self.document.sweep.is_empty() {
            self.sweep(self.document.sweep.clone()).unwrap_or_else(|error| self.warn(error));
        }
    }

    pub(super) fn cancel_analysis(&mut self) {
        if self.analysis.is_busy() {
            (self.analysis.search, self.analysis.sweep) = (None, None);
            self.request(Purpose::Search, Vec::new());
            self.request(Purpose::Sweep, Vec::new());
            self.tell("cancelled");
        }
    }

    pub fn learn(&mut self, finding: Finding) {
        let Finding { purpose, ticket, settings, news } = finding;
        if ticket != self.analysis.tickets[purpose as usize] {
            return;
        }
        let is_current = settings.agrees_on(Work::Threshold, self.settings());
        match news {
            News::Limits(limits) => return self.analysis.limits = Some(limits),
            News::Narrowed { estimate, decodes, fails } => {
                if let Some(search) = &mut self.analysis.search {
                    let inside = |e: &f64| (decodes.unwrap_or(0.0)..=fails.unwrap_or(1.0)).contains(e);
                    (search.estimate, search.decodes, search.fails) =
                        (estimate.or(search.estimate).filter(inside), decodes, fails);
                }
                return;
            }
            News::Failed(reason) => self.warn(reason),
            News::Found(found) => {
                if is_current {
                    self.analysis.found = Some(found);
                }
                if purpose != Purpose::Explain {
                    self.collect(settings, &found, purpose == Purpose::Search);
                }
            }
        }
        if purpose == Purpose::Sweep {
            self.analysis.sweep =
                self.analysis.sweep.map(|(done, all)| (done + 1, all)).filter(|(done, all)| done < all);
            if self.analysis.sweep.is_none() {
                self.tell("the sweep is done; the rate pane lists its thresholds at full screen (4, f)");
            }
        } else if let Some(search) = self.analysis.search.take_if(|_| purpose == Purpose::Search)
            && search.then_approach
            && is_current
            && self.threshold().is_some()
        {
            self.approach_threshold();
        }
    }

    fn collect(&mut self, settings: Settings, found: &Threshold, announce: bool) {
        if announce {
            self.tell(match found.threshold {
                Some(threshold) => {
                    format!("threshold {threshold:.6}{}", caveat(found, threshold))
                }
                None => format!("{}: no ε was found to decode", settings.title()),
            });
        }
        let points = &mut self.document.thresholds;
        points.retain(|point| !point.settings.agrees_on(Work::Threshold, &settings));
        points.extend(found.threshold.map(|threshold| Point {
            settings,
            threshold,
            fails_at: found.fails_at,
        }));
    }
}

/// What a user must know before quoting a threshold, or else what to try next.
fn caveat(found: &Threshold, threshold: f64) -> String {
    match found.unlimited {
        _ if found.error_floor => " is set by the target: this ensemble has an error floor".into(),
        _ if found.set_by_target => " is set by the target: the residual grows gently here".into(),
        Some(unlimited) if unlimited - threshold > 0.005 => {
            let without = if found.unlimited_estimated {
                format!("about {unlimited:.3}")
            } else {
                format!("{unlimited:.6}")
            };
            format!(" is set by the iteration limit; {without} without")
        }
        _ => "; T goes just under it".into(),
    }
}
