//! Thresholds and what else is worked out about settings, with a thread for each purpose.

use std::{
    io,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use rayon::prelude::*;

use super::{
    memory::{MEMORY, Reservation, population_mib},
    slot::Slot,
};
use crate::{
    analysis::{
        Curve, LongWindow, Progress, Search, Shortfall, Threshold, Unfinished, Watched, Watcher, decodes,
        design::Design,
    },
    model::{Error, Settings},
    report::{DesignReport, ErrorReport, Levels, waterfall},
};

/// A search that nobody asked for gives up after this long.
const BACKGROUND_WITHIN: Duration = Duration::from_secs(30);
/// A design finds better codes faster than the eye can follow, so each stays on the plot for this long.
const STEP_OF_CLIMB: Duration = Duration::from_millis(60);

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
    /// Its threshold if it were far longer.
    LongWindow,
    /// Whether rows of the table decode at the present ε.
    RowRuns,
    Design,
}

impl Purpose {
    pub const COUNT: usize = 9;

    /// Whether it is computed only while it is shown.
    pub fn is_study(self) -> bool {
        matches!(self, Self::ErrorRates | Self::FixedPoints | Self::Shortfall | Self::LongWindow)
    }
}

/// With no `points`, it only cancels.
pub struct Request {
    pub purpose: Purpose,
    /// Comes back with each finding, so that those of a cancelled request can be told apart.
    pub ticket: u64,
    pub points: Vec<Settings>,
    /// What is asked of them, if the purpose is a design.
    pub design: Design,
}

pub struct Finding {
    pub purpose: Purpose,
    pub ticket: u64,
    pub settings: Settings,
    pub news: News,
}

pub type Waterfall = (ErrorReport, Levels);

pub enum News {
    Progressed(Progress),
    Found(Threshold),
    Counted(Waterfall),
    Traced(Curve),
    Explained(Option<Shortfall>),
    Lengthened(Option<LongWindow>),
    Ran { decoded: bool },
    Designed(Box<DesignReport>),
    GaveUp,
    Failed(String),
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
        let answer = |settings| {
            Task { request: self, settings, deadline, reservation: None, is_cancelled, report }.run(search)
        };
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
    reservation: Option<&'a Reservation<'a>>,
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

    fn work(&self, search: &Search) -> Watched<News> {
        match self.request.purpose {
            Purpose::Background | Purpose::Search | Purpose::Sweep => {
                self.search_within_memory(search).map(News::Found)
            }
            Purpose::ErrorRates => in_own_pool(|| {
                let so_far = |report, levels: &Levels| self.tell(News::Counted((report, levels.clone())));
                waterfall(self.settings, self, &so_far).map(News::Counted)
            }),
            Purpose::Design => in_own_pool(|| {
                Ok(News::Designed(DesignReport::of(self.request.design.clone(), self.settings, self)?.into()))
            }),
            Purpose::FixedPoints => Curve::watched(self.settings, self).map(News::Traced),
            Purpose::Shortfall => Shortfall::of(self.settings, self).map(News::Explained),
            Purpose::LongWindow => LongWindow::of(self.settings, search, self).map(News::Lengthened),
            Purpose::RowRuns => decodes(self.settings, self).map(|decoded| News::Ran { decoded }),
        }
    }

    /// A search that had to give up its memory starts again when there is room.
    fn search_within_memory(&self, search: &Search) -> Watched<Threshold> {
        loop {
            let reservation = MEMORY.reserve_for_search(population_mib([self.settings]), self)?;
            match search.watched(self.settings, &Task { reservation: Some(&reservation), ..*self }) {
                Err(Unfinished::Stopped) if self.may_iterate() => {}
                outcome => return outcome,
            }
        }
    }

    fn tell(&self, news: News) {
        let Request { purpose, ticket, .. } = *self.request;
        (self.report)(Finding { purpose, ticket, settings: self.settings.clone(), news });
    }
}

/// A sweep holds on to the usual pool until it is done.
fn in_own_pool(work: impl FnOnce() -> Watched<News> + Send) -> Watched<News> {
    rayon::ThreadPoolBuilder::new().build().map_err(|error| Error::Invalid(error.to_string()))?.install(work)
}

impl Watcher for Task<'_> {
    fn may_iterate(&self) -> bool {
        let is_in_time = self.deadline.is_none_or(|deadline| Instant::now() < deadline);
        !(self.is_cancelled)() && is_in_time && !self.reservation.is_some_and(Reservation::must_give_way)
    }

    fn hear(&self, progress: Progress) {
        let is_step_of_climb = matches!(progress, Progress::Improved(_));
        // The progress of the others is not shown.
        if matches!(self.request.purpose, Purpose::Background | Purpose::Search | Purpose::Design) {
            self.tell(News::Progressed(progress));
        }
        if is_step_of_climb {
            thread::sleep(STEP_OF_CLIMB);
        }
    }
}
