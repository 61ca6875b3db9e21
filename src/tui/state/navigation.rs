//! Moving through the run's iterations, and along its chain.

use std::ops::Range;

use super::State;
use crate::{
    model::{Error, Nudge, Result, Sites, number, refuse},
    picture::sites_in_view,
    tui::workers::Seek,
    view::{Pace, Pane, Plot},
};

/// No run lasts longer, even without a limit.
pub(super) const LAST_ITERATION: u64 = 1_000_000_000_000_000;
/// Beyond this many iterations a second, the next pace is flat out.
const FASTEST: u64 = 500_000;
/// A front is about this many coupling widths across.
const FRONT_WIDTHS: usize = 6;
const TYPICAL_PROTOGRAPH_WIDTH: usize = 3;

impl State {
    pub(super) fn seek(&mut self, iteration: u64) {
        let limits =
            [self.settings()].into_iter().chain(&self.document.pinned).map(|settings| settings.max_iter());
        let last = self.shown.as_ref().and_then(|shown| shown.end).or(limits.max()).unwrap_or(0);
        self.seek = Seek { serial: self.seek.serial + 1, iteration: iteration.min(last).min(LAST_ITERATION) };
    }

    pub(super) fn pause_at(&mut self, iteration: u64) {
        self.paused = true;
        self.seek(iteration);
    }

    pub(super) fn play_from(&mut self, iteration: u64) {
        self.paused = false;
        self.seek(iteration);
    }

    /// Whether the seek is for the last iteration of a run without a limit, whose number is not known yet.
    pub fn seeks_unknown_end(&self) -> bool {
        self.seek.iteration == LAST_ITERATION
    }

    /// Whether the last iteration of every run is on the screen.
    pub fn is_at_end(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.end == Some(self.iteration()))
    }

    /// Pausing holds the iteration on the screen, even if the player is already past it.
    pub(super) fn toggle_pause(&mut self) {
        if self.paused { self.play_from(self.iteration()) } else { self.pause_at(self.iteration()) }
    }

    pub(super) fn change_pace(&mut self, way: i8) {
        let now = match self.document.view.pace {
            Pace::Auto => self.shown.as_ref().and_then(|shown| shown.rate).unwrap_or(60),
            Pace::PerSecond(rate) => rate,
            Pace::FlatOut => u64::MAX,
        };
        let decades = (0..=FASTEST.ilog10()).map(|power| 10_u64.pow(power));
        let mut paces = decades.flat_map(|decade| [decade, 2 * decade, 5 * decade]);
        self.document.view.pace = match way {
            0 => Pace::Auto,
            1.. => paces.find(|&rate| rate > now).map_or(Pace::FlatOut, Pace::PerSecond),
            _ => Pace::PerSecond(paces.rfind(|&rate| rate < now).unwrap_or(1)),
        };
    }

    pub fn sites(&self) -> Sites {
        self.settings().coupled().sites()
    }

    /// The site nearest to a position as users number it.
    pub fn site(&self, label: i64) -> usize {
        self.sites().nearest(label)
    }

    /// The sites in view.
    fn sites_in_view(&self) -> Range<usize> {
        let view = &self.document.view;
        let followed =
            self.wave().filter(|_| view.follow).map(|wave| wave.in_view.start.midpoint(wave.in_view.end));
        sites_in_view(self.sites().count, view.zoom, followed.unwrap_or(self.site(view.centre)))
    }

    fn centre_on(&mut self, site: usize) {
        let sites = self.sites();
        let view = &mut self.document.view;
        let in_view = sites_in_view(sites.count, view.zoom, site);
        (view.centre, view.follow) = (sites.label(in_view.start.midpoint(in_view.end)), false);
    }

    /// Zooms in on the cursor or, from the whole chain, on the front.
    pub(super) fn zoom(&mut self, way: i8) {
        let (before, count, view) = (self.sites_in_view(), self.sites().count, self.document.view.clone());
        let front = self.wave().filter(|_| view.zoom == 0).map(|wave| wave.front);
        let centre =
            view.cursor.map(|label| self.site(label)).or(front).unwrap_or(before.start.midpoint(before.end));
        let changes_view = |&zoom: &u32| sites_in_view(count, zoom, 0).len() != before.len();
        let zoom = if way > 0 {
            Some(view.zoom + 1).filter(changes_view)
        } else {
            (0..view.zoom).rfind(changes_view)
        };
        self.document.view.zoom = zoom.unwrap_or(view.zoom);
        if !view.follow {
            self.centre_on(centre);
        }
    }

    pub(super) fn pan(&mut self, way: i8) {
        let in_view = self.sites_in_view();
        let stride = in_view.len().div_ceil(4) as isize * isize::from(way);
        self.centre_on(in_view.start.midpoint(in_view.end).saturating_add_signed(stride));
    }

    pub(super) fn toggle_follow(&mut self) {
        if self.document.view.follow {
            return self.pan(0);
        }
        let front_span = FRONT_WIDTHS * self.settings().width().unwrap_or(TYPICAL_PROTOGRAPH_WIDTH);
        let fitting = (self.sites().count / front_span).max(2).ilog2();
        let view = &mut self.document.view;
        (view.follow, view.zoom) = (true, if view.zoom == 0 { fitting } else { view.zoom });
    }

    /// Puts the cursor there, in a view that reads its values.
    pub(super) fn go_to_position(&mut self, text: &str) -> Result<()> {
        let (sites, typed) = (self.sites(), number::real(text).map_err(Error::Invalid)?);
        let (site, last) = (sites.nearest(typed as i64), sites.label(sites.count - 1));
        if sites.label(site) as f64 != typed {
            let (noun, first) = (sites.noun(), sites.first);
            refuse!("there is no {noun} {typed}; they run from {first} to {last}");
        }
        if !self.sites_in_view().contains(&site) {
            self.centre_on(site);
        }
        let view = &mut self.document.view;
        (view.cursor, view.focus) = (Some(sites.label(site)), Pane::Chain);
        if view.plot == Plot::Residual {
            view.plot = Plot::Heatmap;
        }
        Ok(())
    }

    /// Moves by a column of the screen or, finely, by a site. The view pans to keep up.
    pub(super) fn move_cursor(&mut self, Nudge { up, fine }: Nudge) {
        let in_view = self.sites_in_view();
        let sites_in_column = (in_view.len() / self.job().viewport.columns.max(1)).max(1);
        let stride = if fine { 1 } else { sites_in_column };
        let site = match self.document.view.cursor.map(|label| self.site(label)) {
            Some(site) if up => (site + stride).min(self.sites().count - 1),
            Some(site) => site.saturating_sub(stride),
            None => self.wave().map_or(0, |wave| wave.front).clamp(in_view.start, in_view.end - 1),
        };
        self.document.view.cursor = Some(self.sites().label(site));
        if !in_view.contains(&site) {
            self.centre_on(site);
        }
    }
}
