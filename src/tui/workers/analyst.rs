//! Threshold searches and sweeps in the background.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use rayon::prelude::*;

use crate::{
    analysis::{Limits, Search, Threshold, Unfinished, Watcher},
    model::Settings,
};

/// A search that nobody asked for gives up after this long.
const EXPLAIN_WITHIN: Duration = Duration::from_secs(3);

/// Why something is computed. A new request for a purpose cancels the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Only the limits, for the result pane.
    Survey,
    /// To say how far a stuck run is beyond its threshold.
    Explain,
    Search,
    Sweep,
}

/// With no `points`, it only cancels.
pub struct Request {
    pub purpose: Purpose,
    /// Comes back with each finding, so that those of a cancelled request can be told apart.
    pub ticket: u64,
    pub points: Vec<Settings>,
}

pub struct Finding {
    pub purpose: Purpose,
    pub ticket: u64,
    pub settings: Settings,
    pub news: News,
}

pub enum News {
    Limits(Limits),
    Narrowed { estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64> },
    Found(Threshold),
    Failed(String),
}

type Report = Arc<dyn Fn(Finding) + Send + Sync>;

pub struct Analyst {
    search: Search,
    report: Report,
    /// For each purpose, the flag that cancels its latest request.
    cancels: [Arc<AtomicBool>; 4],
}

impl Analyst {
    pub fn new(search: Search, report: impl Fn(Finding) + Send + Sync + 'static) -> Self {
        Self { search, report: Arc::new(report), cancels: Default::default() }
    }

    pub fn request(&mut self, Request { purpose, ticket, points }: Request) -> io::Result<()> {
        let (cancel, report) = (Arc::<AtomicBool>::default(), self.report.clone());
        std::mem::replace(&mut self.cancels[purpose as usize], cancel.clone()).store(true, Ordering::Relaxed);
        let deadline = (purpose == Purpose::Explain).then(|| Instant::now() + EXPLAIN_WITHIN);
        let search = self.search.clone();
        let analyse = move |settings: &Settings| {
            Task { purpose, ticket, settings, deadline, cancel: &cancel, report: &report }.run(&search)
        };
        let work = move || match &points[..] {
            [single] => analyse(single),
            // A single request stays out of the pool, where it would wait behind a sweep.
            several => several.iter().par_bridge().for_each(analyse),
        };
        thread::Builder::new().name("analyst".into()).spawn(work).map(drop)
    }
}

struct Task<'a> {
    purpose: Purpose,
    ticket: u64,
    settings: &'a Settings,
    deadline: Option<Instant>,
    cancel: &'a AtomicBool,
    report: &'a Report,
}

impl Task<'_> {
    fn run(&self, search: &Search) {
        let news = match self.purpose {
            _ if !self.may_iterate() => return,
            Purpose::Survey => Limits::watched(self.settings, self).map(News::Limits),
            _ => search.watched(self.settings, self).map(News::Found),
        };
        match news {
            Ok(news) => self.tell(news),
            Err(Unfinished::Stopped) => {}
            Err(Unfinished::Failed(error)) => self.tell(News::Failed(error.to_string())),
        }
    }

    fn tell(&self, news: News) {
        let finding =
            Finding { purpose: self.purpose, ticket: self.ticket, settings: self.settings.clone(), news };
        (self.report)(finding);
    }
}

impl Watcher for Task<'_> {
    fn may_iterate(&self) -> bool {
        !self.cancel.load(Ordering::Relaxed) && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    fn narrowed(&self, estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64>) {
        if self.purpose == Purpose::Search {
            self.tell(News::Narrowed { estimate, decodes, fails });
        }
    }
}
