//! Walks along a chain's curve of fixed points, to find its least e.
//!
//! Lowering the pinned total slides the fronts inwards. On the way e wiggles, with a period of one position,
//! and a front gets through only below the deepest trough.

use crate::{
    analysis::{Watched, Watcher},
    evolution::{FixedPoint, Pinned, Settled},
};

/// Steps in each position, which are enough to see every trough.
const FINE_STEP: f64 = 1.0 / 6.0;
/// The most by which one step lowers the total.
const MAX_SHARE: f64 = 0.1;
/// Once the largest residual has fallen to this share of the first, no front is left to make the curve wiggle.
const FADED: f64 = 0.3;
/// With a longer reach the wiggle is slight, and is looked at only where the curve is lowest.
const NARROW: usize = 6;
/// The end of a long chain is followed until only this share of it is undecoded. Beyond that, its front would
/// feel the cut.
const LAST_WIDTH: f64 = 0.45;

/// A fixed point, and the state from which its neighbours are found.
#[derive(Clone)]
struct Sample<'a> {
    point: FixedPoint,
    total: f64,
    state: Pinned<'a>,
}

impl Sample<'_> {
    fn epsilon(&self) -> f64 {
        self.point.epsilon
    }

    fn lower_to(&mut self, other: &Self) {
        if other.epsilon() < self.epsilon() {
            *self = other.clone();
        }
    }
}

/// The least e that a walk found. Decoding fails there, however the walk ended.
#[derive(Clone, Copy)]
pub(super) struct Least {
    pub epsilon: f64,
    pub shape: Shape,
}

/// What the curve was seen to do about its least e.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// It comes back to it in the next period, so that a longer chain would have the same.
    Repeats,
    /// It stays there, without a wiggle.
    Flat,
    /// It has no lower point as far as it was to be followed.
    Other,
    /// It was lost, or is cut off, and may well go lower.
    Unknown,
}

/// Why the curve has no next point.
enum Lost {
    Unsettled,
    /// It has no more that would block decoding.
    AtEnd,
}

pub(super) struct Tracer<'a> {
    pub watcher: &'a dyn Watcher,
    /// That of the threshold. Each point is found far more finely.
    pub tolerance: f64,
    /// A fixed point with a smaller residual counts as decoded.
    pub target: f64,
    pub reach: usize,
    pub period: usize,
}

impl Tracer<'_> {
    /// The least e along the whole curve of `chain`.
    pub fn least_of_whole(&self, chain: Pinned) -> Watched<Option<Least>> {
        self.least(chain, 0.0)
    }

    /// The least e as the front leaves the end of a long chain, and travels some way.
    pub fn least_of_end(&self, end: Pinned) -> Watched<Option<Least>> {
        let last_width = LAST_WIDTH * end.length() as f64;
        self.least(end, last_width)
    }

    /// The whole curve, in steps of so many `positions`, as far as it can be followed.
    pub fn points(&self, chain: Pinned, positions: f64) -> Watched<Vec<FixedPoint>> {
        let first = self.sample(chain.total(), chain).ok();
        let samples = std::iter::successors(first, |sample| self.next(sample, positions).ok());
        let points = samples.map(|sample| sample.point).collect();
        self.watcher.check().map(|()| points)
    }

    /// Whether two values of e are the same, as far as the threshold cares.
    pub fn is_same(&self, a: f64, b: f64) -> bool {
        (a - b).abs() < self.tolerance / 10.0
    }

    fn least(&self, chain: Pinned, last_width: f64) -> Watched<Option<Least>> {
        let Ok(first) = self.sample(chain.total(), chain) else { return self.watcher.check().map(|()| None) };
        let (is_wide, start) = (self.reach > NARROW, first.total);
        let step = if is_wide { self.reach as f64 / 4.0 } else { FINE_STEP };
        let mut lowest = first.clone();
        let mut shape = self.walk(first, step, last_width, &mut lowest).unwrap_or(Shape::Unknown);
        if lowest.total == start {
            // A lower point may lie before the first.
            shape = Shape::Unknown;
        } else if is_wide && shape != Shape::Unknown {
            let width = lowest.state.width();
            let beyond_a_period = (width - self.period as f64 - 2.0 * FINE_STEP).max(width / 2.0);
            if let Err(Lost::Unsettled) = self.walk(lowest.clone(), FINE_STEP, beyond_a_period, &mut lowest) {
                shape = Shape::Unknown;
            }
        }
        self.watcher.check().map(|()| Some(Least { epsilon: lowest.epsilon(), shape }))
    }

    /// Lowers `lowest` to any point from `first` on, until the undecoded part has shrunk to `last_width`.
    fn walk<'a>(
        &self,
        first: Sample<'a>,
        step: f64,
        last_width: f64,
        lowest: &mut Sample<'a>,
    ) -> Result<Shape, Lost> {
        let FixedPoint { epsilon: first_epsilon, worst_residual: first_residual, .. } = first.point;
        let (mut before, mut current) = (None::<Sample>, first);
        let (mut shape, mut last_trough, mut crest) = (Shape::Other, f64::INFINITY, 0.0_f64);
        while current.state.width() > last_width {
            let has_faded = current.point.worst_residual < FADED * first_residual;
            if has_faded && current.epsilon() > first_epsilon {
                break;
            }
            let next = match self.next(&current, if has_faded { f64::INFINITY } else { step }) {
                // A curve that is still falling at its end has its least e at the target, and not in a trough.
                Err(Lost::AtEnd) if current.state.is_real() && current.epsilon() > lowest.epsilon() => break,
                next => next?,
            };
            lowest.lower_to(&next);
            crest = crest.max(current.epsilon());
            let Some(before) = before.replace(current.clone()) else {
                current = next;
                continue;
            };
            let three = [before, std::mem::replace(&mut current, next.clone()), next];
            if three.iter().all(|sample| self.is_same(sample.epsilon(), lowest.epsilon())) {
                shape = Shape::Flat;
            } else if three.iter().all(|sample| three[1].epsilon() <= sample.epsilon()) {
                let trough = self.bottom(three, lowest.epsilon())?;
                lowest.lower_to(&trough);
                let is_again =
                    [last_trough, lowest.epsilon()].iter().all(|&e| self.is_same(e, trough.epsilon()));
                if is_again && crest - trough.epsilon() > self.tolerance {
                    return Ok(Shape::Repeats);
                }
                (last_trough, crest) = (trough.epsilon(), 0.0);
            }
        }
        Ok(shape)
    }

    /// Closes in on the bottom of a trough, unless it cannot come below the e `to_beat`.
    fn bottom<'a>(&self, mut trough: [Sample<'a>; 3], to_beat: f64) -> Result<Sample<'a>, Lost> {
        loop {
            let [before, middle, after] = trough;
            // A parabola would fall below the middle by an eighth of this at most.
            let rise = before.epsilon().max(after.epsilon()) - middle.epsilon();
            let is_done = rise < self.tolerance / 5.0 || middle.epsilon() - rise > to_beat;
            if is_done || before.total - after.total < 1e-9 * middle.total {
                return Ok(middle);
            }
            let between =
                |other: &Sample| self.sample(middle.total.midpoint(other.total), middle.state.clone());
            let (early, late) = (between(&before)?, between(&after)?);
            trough = if early.epsilon() < middle.epsilon().min(late.epsilon()) {
                [before, early, middle]
            } else if late.epsilon() < middle.epsilon() {
                [middle, late, after]
            } else {
                [early, middle, late]
            };
        }
    }

    /// The point where about so many more `positions` are decoded.
    fn next<'a>(&self, from: &Sample<'a>, positions: f64) -> Result<Sample<'a>, Lost> {
        let share = (positions / from.state.width()).min(MAX_SHARE);
        self.sample(from.total * (1.0 - share), from.state.clone())
    }

    fn sample<'a>(&self, total: f64, mut state: Pinned<'a>) -> Result<Sample<'a>, Lost> {
        match state.settle(total, self.tolerance / 40.0, || self.watcher.may_iterate()) {
            Settled::At(point) if point.worst_residual >= self.target => Ok(Sample { point, total, state }),
            Settled::At(_) | Settled::OutOfReach => Err(Lost::AtEnd),
            Settled::No => Err(Lost::Unsettled),
        }
    }
}
