//! The engine of a long chain: a short one, and the folds that make up the difference.

use std::ops::Range;

use super::{Geometry, Outline, Strip, folds::Folds};
use crate::{
    evolution::{
        Signal,
        engine::{Engine, path_to_centre, paths_from_both_ends},
    },
    model::{Distribution, Sites},
};

/// Sites this near in all their messages count as equal. Rounding alone parts them by less.
const UNIFORM: f64 = 1e-13;
/// Sites at rest cost nothing to keep, and with more of them the folds need moving less often.
const MARGIN_AT_REST: usize = 128;
/// A residual costs a whole window to read, and changes little within one. A sum reads about this many in each.
const SAMPLES_IN_REACH: usize = 64;

#[derive(Clone)]
pub struct Folded {
    geometry: Geometry,
    strip: Box<dyn Strip>,
    folds: Folds,
    /// Whether a disturbance has come near an anchor, so that the folds must move before the next iteration.
    is_disturbed: bool,
}

impl Folded {
    /// The chain at iteration 0, when all of it is uniform. `strip` makes an engine of so many positions.
    pub fn new(geometry: Geometry, strip: impl FnOnce(usize) -> Box<dyn Strip>) -> Self {
        let mut folds = Folds::default();
        folds.hide(0..geometry.length(), least_margin(geometry));
        let halves = if geometry.is_mirrored { 2 } else { 1 };
        let strip = strip(geometry.sites.count - halves * folds.hidden());
        Self { geometry, strip, folds, is_disturbed: false }
    }

    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// See [`Strip::ignorance`].
    pub fn ignorance(&self, site: usize) -> f64 {
        self.strip.ignorance(self.position_of(site))
    }

    pub fn outline(&self) -> Outline {
        let mut outline = Outline::default();
        for position in 0..self.geometry.length() - self.folds.hidden() {
            outline.extend_to(self.folds.site_of(position + 1), self.strip.read(position));
        }
        outline
    }

    /// Takes the state of `outline`, and folds it afresh. An iteration must follow before it is read.
    pub fn restore(&mut self, outline: &Outline) {
        let (stretches, least) = (outline.uniform_stretches(UNIFORM), least_margin(self.geometry));
        // Margins in step with what cannot be folded keep the cost of this in step with the iterations.
        let margin_at_rest = least.max(MARGIN_AT_REST).max(stretches.len());
        self.folds = Folds::default();
        for stretch in stretches.into_iter().filter(|stretch| stretch.len() > 2 * least) {
            let margin = if outline.amid(&stretch).is_moving { least } else { margin_at_rest };
            self.folds.hide(stretch, margin);
        }
        let kept = 0..outline.length() - self.folds.hidden();
        let positions: Vec<_> = kept.map(|position| outline.at(self.folds.site_of(position))).collect();
        self.strip = self.strip.rebuilt(&positions);
        self.is_disturbed = false;
    }

    fn position_of(&self, site: usize) -> usize {
        let image = self.geometry.sites.count - 1 - site;
        self.folds.position_of(if self.geometry.is_mirrored { site.min(image) } else { site })
    }

    /// Shields each anchor from its surroundings, as the hidden sites would, and looks out for disturbances.
    fn guard_anchors(&mut self) {
        let reach = self.geometry.reach;
        for anchor in self.folds.anchors() {
            let (shield, watched) = (around(anchor, reach), around(anchor, 2 * reach));
            if self.strip.is_moving(watched.clone()) {
                let level = self.strip.ignorance(anchor);
                let mut outside = (watched.start..shield.start).chain(shield.end..watched.end);
                self.is_disturbed |=
                    outside.any(|at| (self.strip.ignorance(at) - level).abs() > 4.0 * UNIFORM);
                self.strip.level(shield, anchor);
            }
        }
    }
}

fn around(position: usize, distance: usize) -> Range<usize> {
    position - distance..position + distance + 1
}

/// The sites to keep on each side of an anchor: those that are watched, and room for a disturbance to cross.
fn least_margin(geometry: Geometry) -> usize {
    3 * geometry.reach + 16
}

impl Engine for Folded {
    fn step(&mut self) -> bool {
        if self.is_disturbed {
            self.restore(&self.outline());
        }
        let moved = self.strip.step();
        self.guard_anchors();
        moved
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.strip.distribution(self.position_of(site), signal)
    }

    fn residual(&self, site: usize) -> f64 {
        self.strip.residual(self.position_of(site))
    }

    fn worst_site(&self, sites: Range<usize>) -> usize {
        let (first, last) = (sites.start, sites.end - 1);
        let worst = if self.geometry.is_mirrored {
            self.geometry.length() - 1
        } else {
            self.folds.site_of(self.strip.worst_site(self.position_of(first)..self.position_of(last) + 1))
        };
        worst.clamp(first, last)
    }

    fn total_residual(&self, sites: Sites) -> f64 {
        let kept = self.geometry.length() - self.folds.hidden();
        // An odd number of positions has one in its middle.
        let stride = (self.geometry.reach / SAMPLES_IN_REACH) | 1;
        let mut total = 0.0;
        for start in (0..kept).step_by(stride) {
            let end = (start + stride).min(kept);
            let weight = self.folds.site_of(end) - self.folds.site_of(start);
            total += weight as f64 * self.strip.residual(start.midpoint(end));
        }
        match (self.geometry.is_mirrored, sites.count.is_multiple_of(2)) {
            (false, _) => total,
            (true, true) => 2.0 * total,
            (true, false) => 2.0 * total - self.residual(sites.count / 2),
        }
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        let sites = self.geometry.sites;
        if self.geometry.is_mirrored { path_to_centre(sites.count) } else { paths_from_both_ends(sites) }
    }

    fn bytes(&self) -> usize {
        self.strip.bytes()
    }

    fn folded(&mut self) -> Option<&mut Folded> {
        Some(self)
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
