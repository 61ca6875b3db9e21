//! Walks along a chain's curve of fixed points, to find its least e.
//!
//! Lowering the pinned total slides the fronts inwards. On the way e wiggles, with a period of one position,
//! and a front gets through only below the deepest trough.

use crate::{
    analysis::{Unfinished, Watcher},
    evolution::{FixedPoint, Pinned, Settled},
};

/// Steps in each position, which are enough to see every trough.
const FINE_STEP: f64 = 1.0 / 6.0;
/// The most by which one step lowers the total.
const MAX_SHARE: f64 = 0.1;
/// Once the fronts have met, a curve that has risen so far above its start is on its way out.
const MAX_RISE: f64 = 0.02;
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

    fn lower(self, other: Self) -> Self {
        if other.epsilon() < self.epsilon() { other } else { self }
    }
}

/// The least e of a curve.
#[derive(Clone, Copy)]
pub(super) struct Least {
    pub epsilon: f64,
    /// Whether the curve was seen to repeat itself, so that a longer chain would have the same.
    pub repeats: bool,
}

/// Why a walk along the curve has no result.
enum Lost {
    Unsettled,
    /// Its first point is its lowest, so that a lower one may lie before it.
    AtStart,
    /// The curve has no more points that would block decoding.
    AtEnd,
}

pub(super) struct Tracer<'a> {
    pub watcher: &'a dyn Watcher,
    /// Of e.
    pub accuracy: f64,
    /// A fixed point with a smaller residual counts as decoded.
    pub target: f64,
    pub reach: usize,
    pub period: usize,
}

impl Tracer<'_> {
    /// The least e along the whole curve of `chain`.
    pub fn least_of_whole(&self, chain: Pinned) -> Result<Option<Least>, Unfinished> {
        self.least(chain, 0.0)
    }

    /// The least e as the front leaves the end of a long chain, and travels some way.
    pub fn least_of_end(&self, end: Pinned) -> Result<Option<Least>, Unfinished> {
        let last_width = LAST_WIDTH * end.length() as f64;
        self.least(end, last_width)
    }

    /// The whole curve, in steps of so many `positions`, as far as it can be followed.
    pub fn points(&self, chain: Pinned, positions: f64) -> Result<Vec<FixedPoint>, Unfinished> {
        let first = self.sample(chain.total(), chain).ok();
        let samples = std::iter::successors(first, |sample| self.next(sample, positions).ok());
        let points = samples.map(|sample| sample.point).collect();
        self.watcher.check().map(|()| points)
    }

    fn least(&self, chain: Pinned, last_width: f64) -> Result<Option<Least>, Unfinished> {
        let least = self.sample(chain.total(), chain).and_then(|first| {
            let is_narrow = self.reach <= NARROW;
            let step = if is_narrow { FINE_STEP } else { self.reach as f64 / 4.0 };
            let (start, (coarse, repeats)) = (first.total, self.lowest(first, step, last_width)?);
            if coarse.total == start {
                return Err(Lost::AtStart);
            } else if is_narrow {
                return Ok((coarse, repeats));
            }
            let width = coarse.state.width();
            let beyond_a_period = width - (self.period as f64 + 2.0 * FINE_STEP);
            match self.lowest(coarse.clone(), FINE_STEP, beyond_a_period.max(width / 2.0)) {
                Err(Lost::AtEnd) => Ok((coarse, false)),
                fine => fine,
            }
        });
        self.watcher.check()?;
        Ok(least.ok().map(|(sample, repeats)| Least { epsilon: sample.point.epsilon, repeats }))
    }

    /// The lowest point from `first` on, until the undecoded part has shrunk to `last_width`. It stops sooner,
    /// and says so, if the lowest trough comes twice.
    fn lowest<'a>(&self, first: Sample<'a>, step: f64, last_width: f64) -> Result<(Sample<'a>, bool), Lost> {
        let (mut lowest, mut before, mut current) = (first.clone(), None, first);
        let (mut last_trough, ceiling) = (f64::INFINITY, current.epsilon() + MAX_RISE);
        let is_leaving =
            |sample: &Sample| sample.epsilon() > ceiling && sample.state.width() < self.reach as f64;
        while current.state.width() > last_width && !is_leaving(&current) {
            let next = match self.next(&current, step) {
                // A curve that is still falling at its end has its least e at the target, and not in a trough.
                Err(Lost::AtEnd) if last_width == 0.0 && current.epsilon() > lowest.epsilon() => break,
                next => next?,
            };
            if let Some(before) = before.replace(current.clone())
                && current.epsilon() <= before.epsilon().min(next.epsilon())
            {
                let is_deep = before.epsilon().max(next.epsilon()) - current.epsilon() > 40.0 * self.accuracy;
                let trough = self.bottom([before, current, next.clone()], lowest.epsilon())?;
                let is_same = |other: f64| (trough.epsilon() - other).abs() < 4.0 * self.accuracy;
                let repeats = is_deep && is_same(last_trough) && is_same(lowest.epsilon());
                last_trough = trough.epsilon();
                lowest = lowest.lower(trough);
                if repeats {
                    return Ok((lowest, true));
                }
            }
            lowest = lowest.lower(next.clone());
            current = next;
        }
        Ok((lowest, false))
    }

    /// Closes in on the bottom of a trough, unless it cannot come below the e `to_beat`.
    fn bottom<'a>(&self, mut trough: [Sample<'a>; 3], to_beat: f64) -> Result<Sample<'a>, Lost> {
        loop {
            let [before, middle, after] = trough;
            // A parabola would fall below the middle by an eighth of this at most.
            let rise = before.epsilon().max(after.epsilon()) - middle.epsilon();
            let is_done = rise < 4.0 * self.accuracy || middle.epsilon() - rise > to_beat;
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
        match state.settle(total, self.accuracy, || self.watcher.may_iterate()) {
            Settled::At(point) if point.worst_residual >= self.target => Ok(Sample { point, total, state }),
            Settled::At(_) | Settled::OutOfReach => Err(Lost::AtEnd),
            Settled::No => Err(Lost::Unsettled),
        }
    }
}
