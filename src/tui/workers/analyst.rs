//! Thresholds and what else is worked out about settings, with a thread for each purpose.

use std::{
    io,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use rayon::prelude::*;

use super::{Waterfall, slot::Slot};
use crate::{
    analysis::{Curve, Limits, Search, Shortfall, Threshold, Unfinished, Watcher},
    model::{Error, Settings},
};

/// A search that nobody asked for gives up after this long.
const BACKGROUND_WITHIN: Duration = Duration::from_secs(30);

/// Why something is computed. A new request for a purpose cancels the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The threshold of whatever is on the screen.
    Background,
    /// A threshold that is to be kept.
    Search,
    Sweep,
    ErrorRates,
    FixedPoints,
    /// Why the window on the screen fails.
    Shortfall,
}

impl Purpose {
    pub const COUNT: usize = 6;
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
    Narrowed(Narrowing),
    Found(Threshold),
    Counted(Waterfall),
    Traced(Curve),
    Explained(Option<Shortfall>),
    GaveUp,
    Failed(String),
}

/// How far a search has come.
#[derive(Clone, Copy, Default)]
pub struct Narrowing {
    pub estimate: Option<f64>,
    pub decodes: Option<f64>,
    pub fails: Option<f64>,
}

pub struct Analyst {
    /// For each purpose, the request that its thread is to turn to.
    requests: [Arc<Slot<Request>>; Purpose::COUNT],
}

impl Analyst {
    pub fn start(search: Search, report: impl Fn(Finding) + Send + Sync + 'static) -> io::Result<Self> {
        let (requests, report) = (std::array::from_fn(|_| Slot::<Request>::new()), Arc::new(report));
        for slot in &requests {
            let (slot, search, report) = (slot.clone(), search.clone(), report.clone());
            thread::Builder::new().name("analyst".into()).spawn(move || {
                loop {
                    if let Some(request) = slot.take(Duration::from_secs(3600), |_| true) {
                        request.answer(&search, &|| slot.is_full(), &*report);
                    }
                }
            })?;
        }
        Ok(Self { requests })
    }

    pub fn request(&self, request: Request) {
        self.requests[request.purpose as usize].put(request);
    }
}

type IsCancelled<'a> = &'a (dyn Fn() -> bool + Sync);
type Report<'a> = &'a (dyn Fn(Finding) + Sync);

impl Request {
    pub fn answer(&self, search: &Search, is_cancelled: IsCancelled, report: Report) {
        let deadline = (self.purpose == Purpose::Background).then(|| Instant::now() + BACKGROUND_WITHIN);
        let answer = |settings| Task { request: self, settings, deadline, is_cancelled, report }.run(search);
        match &self.points[..] {
            [] => {}
            // A single point stays out of the pool, where it would wait behind a sweep.
            [single] => answer(single),
            several => several.iter().par_bridge().for_each(answer),
        }
    }
}

struct Task<'a> {
    request: &'a Request,
    settings: &'a Settings,
    deadline: Option<Instant>,
    is_cancelled: IsCancelled<'a>,
    report: Report<'a>,
}

impl Task<'_> {
    fn run(&self, search: &Search) {
        match self.check().and_then(|()| self.work(search)) {
            Ok(news) => self.tell(news),
            Err(Unfinished::Stopped) if (self.is_cancelled)() => {}
            Err(Unfinished::Stopped) => self.tell(News::GaveUp),
            Err(Unfinished::Failed(error)) => self.tell(News::Failed(error.to_string())),
        }
    }

    fn work(&self, search: &Search) -> Result<News, Unfinished> {
        match self.request.purpose {
            Purpose::Background | Purpose::Search | Purpose::Sweep => {
                search.watched(self.settings, self).map(News::Found)
            }
            Purpose::ErrorRates => self.count_errors().map(News::Counted),
            Purpose::FixedPoints => Curve::watched(self.settings, self).map(News::Traced),
            Purpose::Shortfall => Shortfall::of(self.settings, self).map(News::Explained),
        }
    }

    /// It has a pool of its own, since a sweep holds on to the usual one until it is done.
    fn count_errors(&self) -> Result<Waterfall, Unfinished> {
        let pool =
            rayon::ThreadPoolBuilder::new().build().map_err(|error| Error::Invalid(error.to_string()))?;
        pool.install(|| {
            Waterfall::count(self.settings, self, &|so_far| self.tell(News::Counted(so_far.clone())))
        })
    }

    fn tell(&self, news: News) {
        let Request { purpose, ticket, .. } = *self.request;
        (self.report)(Finding { purpose, ticket, settings: self.settings.clone(), news });
    }

    /// Only the search for one threshold has any that is shown.
    fn tell_progress(&self, news: News) {
        if matches!(self.request.purpose, Purpose::Background | Purpose::Search) {
            self.tell(news);
        }
    }
}

impl Watcher for Task<'_> {
    fn may_iterate(&self) -> bool {
        !(self.is_cancelled)() && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    fn limited(&self, limits: Limits) {
        self.tell_progress(News::Limits(limits));
    }

    fn narrowed(&self, estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64>) {
        self.tell_progress(News::Narrowed(Narrowing { estimate, decodes, fails }));
    }
}
