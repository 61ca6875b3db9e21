//! What is known of thresholds, and which searches are under way.

use super::State;
use crate::{
    analysis::{Limits, Narrowing, Progress, Threshold, design::Design},
    files::Point,
    model::{Gauge, PopulationSize, SIGMAS, Setting, Settings, Value, Work, number, sigma_of, title},
    report::Caveat,
    tui::{
        event::Effect,
        workers::{Finding, News, Purpose, Request},
    },
};

#[derive(Default)]
pub struct Analysis {
    /// The settings that `limits` and `found` are about.
    subject: Option<Settings>,
    pub limits: Option<Limits>,
    pub found: Option<Threshold>,
    /// The search that follows every edit, while it goes on.
    background: Option<Narrowing>,
    pub search: Option<SearchProgress>,
    /// Points done, and points in all.
    pub sweep: Option<(usize, usize)>,
    /// For each purpose, the ticket of its latest request.
    tickets: [u64; Purpose::COUNT],
}

pub struct SearchProgress {
    pub settings: Settings,
    pub narrowing: Narrowing,
    /// Whether to set e just under the result.
    then_approach: bool,
}

impl Analysis {
    pub fn is_busy(&self) -> bool {
        self.search.is_some() || self.sweep.is_some()
    }
}

impl State {
    pub(super) fn request(&mut self, purpose: Purpose, points: Vec<Settings>) {
        self.send_request(purpose, points, Design::default());
    }

    pub(super) fn send_request(&mut self, purpose: Purpose, points: Vec<Settings>, design: Design) {
        let ticket = &mut self.analysis.tickets[purpose as usize];
        *ticket += 1;
        self.effects.push_back(Effect::Analyse(Request { purpose, ticket: *ticket, points, design }));
    }

    /// The threshold of the current settings, if it is known; the inner `None` means that nothing decodes.
    pub fn threshold(&self) -> Option<Option<f64>> {
        let point = || self.point_like(self.settings()).map(|index| &self.document.thresholds[index]);
        let saved = || point().filter(|point| !point.is_pending()).map(Point::threshold);
        self.analysis.found.map(|found| found.threshold).or_else(saved)
    }

    /// The current settings, at the e that they had when their threshold was searched for.
    pub(super) fn searched_settings(&self) -> &Settings {
        self.analysis.subject.as_ref().unwrap_or(self.settings())
    }

    /// How far the search for the threshold of the current settings has come, if one is under way.
    pub fn narrowing(&self) -> Option<Narrowing> {
        self.own_search().map(|search| search.narrowing).or(self.analysis.background)
    }

    fn own_search(&self) -> Option<&SearchProgress> {
        self.analysis
            .search
            .as_ref()
            .filter(|search| search.settings.agrees_on(Work::Threshold, self.settings()))
    }

    /// Starts afresh on the threshold if the settings have changed in more than e.
    pub(super) fn survey(&mut self) {
        let settings = self.settings().clone();
        let analysis = &mut self.analysis;
        if !analysis.subject.as_ref().is_some_and(|subject| subject.agrees_on(Work::Threshold, &settings)) {
            (analysis.subject, analysis.limits, analysis.found) = (Some(settings.clone()), None, None);
            let has_room = self.has_room_for_search();
            self.analysis.background = has_room.then(Narrowing::default);
            self.request(Purpose::Background, has_room.then_some(settings).into_iter().collect());
        }
    }

    /// Keeps the threshold as a point, now or once it is found. A second time, it stops that search.
    pub(super) fn keep_threshold(&mut self) {
        if self.own_search().is_some() {
            self.analysis.search = None;
            self.request(Purpose::Search, Vec::new());
            self.tell("search cancelled");
        } else if let Some(found) = self.analysis.found {
            self.collect(self.settings().clone(), &found, true);
        } else {
            self.search(false);
        }
    }

    /// Unlike the one in the background, this search outlasts edits and never gives up.
    fn search(&mut self, then_approach: bool) {
        if let Err(error) = self.check_room_for_search() {
            return self.warn(error);
        }
        let (settings, narrowing) = (self.settings().clone(), self.narrowing().unwrap_or_default());
        self.request(Purpose::Search, vec![settings.clone()]);
        let replaced = self.analysis.search.replace(SearchProgress { settings, narrowing, then_approach });
        if let Some(old) = replaced.filter(|old| !old.settings.agrees_on(Work::Threshold, self.settings())) {
            self.tell(format!("the search for {} is dropped", title::of(&old.settings)));
        }
        // One search is enough, once the other has delivered the ceilings.
        if self.analysis.limits.is_some() {
            self.analysis.background = None;
            self.request(Purpose::Background, Vec::new());
        }
    }

    pub(super) fn approach_threshold(&mut self) {
        match self.threshold() {
            None => self.search(true),
            Some(None) => self.warn("no ε was found to decode"),
            Some(Some(threshold)) if self.settings().is_noisy() => self.approach_in_noise(threshold),
            Some(Some(threshold)) => {
                let under = ((threshold * 1e4).floor() - 1.0).max(0.0) / 1e4;
                match self.set(Setting::Epsilon, Value::Real(under)) {
                    Ok(()) => self.tell(format!("ε = {under}, just under the threshold {threshold:.6}")),
                    Err(error) => self.warn(error),
                }
            }
        }
    }

    /// A level that was given in dB stays so.
    fn approach_in_noise(&mut self, threshold: f64) {
        let (now, limit) = (self.settings(), sigma_of(threshold));
        let uncertainty = PopulationSize::if_exact(now).map_or(0.0, |each| each.uncertainty_at(limit));
        let sigma = (0.999 * limit - uncertainty).max(*SIGMAS.start());
        let in_decibels = |gauge: Gauge| (gauge.setting(), (gauge.read_sigma(sigma) * 100.0).ceil() / 100.0);
        let (level, value) = match now.given_level() {
            Setting::Snr => in_decibels(Gauge::Snr),
            Setting::Ebn0 => in_decibels(now.gauge()),
            _ => (Setting::Sigma, number::significant(sigma, 4)),
        };
        let limit = format!("{} = {}", now.gauge().label(), title::threshold(now, threshold));
        match self.set(level, Value::Real(value)) {
            Ok(()) => self.tell(format!(
                "{} = {value}: a little less noise than at the threshold, {limit}",
                level.spec().label
            )),
            Err(error) => self.warn(error),
        }
    }

    /// Stops the searches. The points that a sweep has yet to find stay where they are.
    pub(super) fn stop_searches(&mut self) {
        (self.analysis.search, self.analysis.sweep) = (None, None);
        self.request(Purpose::Search, Vec::new());
        self.request(Purpose::Sweep, Vec::new());
    }

    pub fn learn(&mut self, finding: Finding) {
        let Finding { purpose, ticket, settings, news } = finding;
        if ticket != self.analysis.tickets[purpose as usize] {
            return;
        }
        let is_current = settings.agrees_on(Work::Threshold, self.settings());
        match news {
            _ if purpose == Purpose::Design => self.learn_of_design(news),
            _ if purpose.is_study() => self.learn_of_study(purpose, news),
            News::Ran { decoded } => self.learn_of_row(&settings, decoded),
            News::Progressed(Progress::Limits(limits)) if is_current => self.analysis.limits = Some(limits),
            News::Progressed(Progress::Narrowed(narrowing)) => self.narrow(purpose, narrowing),
            News::GaveUp => self.finish(purpose, false),
            News::Failed(reason) => {
                self.drop_pending(|point| point.settings.agrees_on(Work::Threshold, &settings));
                self.warn(format!("{}: {reason}", title::of(&settings)));
                self.finish(purpose, false);
            }
            News::Found(found) => {
                if is_current {
                    (self.analysis.found, self.analysis.limits) = (Some(found), Some(found.limits));
                }
                if purpose != Purpose::Background {
                    self.collect(settings, &found, purpose == Purpose::Search);
                }
                self.finish(purpose, is_current);
            }
            _ => {}
        }
        self.update_row_runs();
    }

    /// An old estimate stands until there is a new one, or the runs rule it out.
    fn narrow(&mut self, purpose: Purpose, new: Narrowing) {
        let Analysis { background, search, .. } = &mut self.analysis;
        let old = match purpose {
            Purpose::Background => background.as_mut(),
            _ => search.as_mut().map(|search| &mut search.narrowing),
        };
        if let Some(old) = old {
            let is_possible = |e: &f64| (new.decodes.unwrap_or(0.0)..=new.fails.unwrap_or(1.0)).contains(e);
            *old = Narrowing { estimate: new.estimate.or(old.estimate).filter(is_possible), ..new };
        }
    }

    fn finish(&mut self, purpose: Purpose, has_current_threshold: bool) {
        match purpose {
            Purpose::Background => self.analysis.background = None,
            Purpose::Search => {
                let then_approach = self.analysis.search.take().is_some_and(|search| search.then_approach);
                if then_approach && has_current_threshold {
                    self.approach_threshold();
                }
            }
            Purpose::Sweep => {
                self.analysis.sweep =
                    self.analysis.sweep.map(|(done, all)| (done + 1, all)).filter(|(done, all)| done < all);
            }
            _ => {}
        }
    }

    fn collect(&mut self, settings: Settings, found: &Threshold, announce: bool) {
        if announce {
            self.tell(match found.threshold {
                Some(e) => {
                    format!("threshold {}{}", title::threshold(&settings, e), caveat(&settings, found, e))
                }
                None => format!("{}: no ε was found to decode", title::of(&settings)),
            });
        }
        self.keep(Point::searched(settings, found.threshold, found.fails_at));
    }
}

/// What a user must know before quoting a threshold, or else what to try next.
fn caveat(settings: &Settings, found: &Threshold, threshold: f64) -> String {
    let is_of_target = |caveat: &Caveat| matches!(caveat, Caveat::ErrorFloor | Caveat::GentleResidual { .. });
    if let Some(cause) = Caveat::of_threshold(settings, found).into_iter().find(is_of_target) {
        return format!(" is set by the target: {}", cause.brief());
    }
    match found.unlimited {
        Some(unlimited) if unlimited - threshold > 0.005 => {
            let without = if found.unlimited_estimated {
                format!("about {}", settings.gauge().show(unlimited, 3))
            } else {
                settings.gauge().show(unlimited, 6)
            };
            let schedule =
                if settings.window().is_some() { "window and its iterations" } else { "iteration limit" };
            format!(" is set by the {schedule}; {without} without")
        }
        _ => " is kept; T goes just under it".into(),
    }
}
