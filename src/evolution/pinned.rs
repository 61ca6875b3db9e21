//! Finds fixed points by pinning what is undecoded.
//!
//! At a given e a front runs on or gets stuck, and the nearer e is to the threshold, the longer it takes to
//! tell. Here each iteration chooses the e that keeps the total residual as it is. The front then stays put,
//! and e settles, in a few hundred iterations, where it would stay by itself.

use std::ops::RangeInclusive;

use fearless_simd::Level;

use super::{folding::Strip, node::scarce, position::Position, selection};
use crate::model::{Coupled, Decoder, Distribution, Form, Settings};

/// The most iterations at the first e, where the chain gets stuck before anything is pinned.
const WARM_UP: usize = 300;
/// The chain is compared with itself after this many iterations.
const LOOK_EVERY: usize = 12;
const MAX_LOOKS: usize = 600;
/// After so many looks a slow drift is all that is left, and is hurried on by up to this share of the state.
const HURRY_EVERY: usize = 16;
const MAX_HURRY: f64 = 0.04;
/// The most that e changes in one iteration.
const MAX_STEP: f64 = 0.02;
/// At 0 and 1 themselves, most channels lose some of their types.
const RANGE: RangeInclusive<f64> = 1e-6..=1.0 - 1e-6;

/// The sum of some variables' messages, in the `at_most` form.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// Each component of these is proportional to the channel's.
    pub sent: Form,
    pub unsent: Form,
}

/// An engine whose channel can be changed in mid-run.
pub trait Tunable {
    /// Of the first so many `positions`.
    fn totals(&self, positions: usize) -> Totals;
    /// Makes the messages what they would be if the last iteration had had `channel`, and goes on with it.
    fn retune(&mut self, channel: Distribution);
}

/// What each component of a sent variable's message is multiplied by when the channel changes.
pub fn factors(old: Distribution, new: Distribution) -> Form {
    let (old, new) = (old.at_most(), new.at_most());
    std::array::from_fn(|c| if old[c] > 0.0 { new[c] / old[c] } else { 0.0 })
}

/// A state that iterating does not change. Decoding from nothing never gets past it.
#[derive(Clone, Copy, Debug)]
pub struct FixedPoint {
    pub epsilon: f64,
    /// 1 − P_dec: the largest, and the mean along the chain.
    pub worst_residual: f64,
    pub mean_residual: f64,
}

pub enum Settled {
    At(FixedPoint),
    /// No e gives that total, or a larger e does not give a larger one.
    OutOfReach,
    /// It was still moving when it was given up, or stopped.
    No,
}

#[derive(Clone)]
pub struct Pinned<'a> {
    settings: &'a Settings,
    strip: Box<dyn Strip>,
    /// The positions that count.
    length: usize,
    /// So many after those copy the last of them, as if the chain went on.
    open_end: usize,
    /// The sites that show those positions. A single protograph has one for each column.
    sites: usize,
    epsilon: f64,
    channel: Distribution,
}

impl<'a> Pinned<'a> {
    /// The chain of `settings`, which starts at their e. `None` if that channel is too faint to tune.
    pub fn whole(settings: &'a Settings) -> Option<Self> {
        match settings.coupled() {
            Coupled::Random(chain) => {
                let half = chain.positions.div_ceil(2);
                Self::new(settings, &Coupled::Random(chain), [half, 0, half])
            }
            Coupled::Protograph(chain) => {
                let counts = [chain.positions, 0, chain.sites().count];
                Self::new(settings, &Coupled::Protograph(chain), counts)
            }
        }
    }

    /// The first `length` positions of a long chain of `ensemble`, which hold one front.
    pub fn end_of(settings: &'a Settings, ensemble: &Coupled, length: usize) -> Option<Self> {
        let (positions, open_end) = match ensemble {
            Coupled::Random(_) => (2 * length, 0),
            Coupled::Protograph(_) => (length + ensemble.reach(), ensemble.reach()),
        };
        Self::new(settings, &ensemble.with_positions(positions), [length, open_end, length])
    }

    fn new(
        settings: &'a Settings,
        ensemble: &Coupled,
        [length, open_end, sites]: [usize; 3],
    ) -> Option<Self> {
        let conditions = selection::conditions(settings, Level::new());
        if scarce(conditions.channel).is_some() {
            return None;
        }
        let (strip, epsilon) = (selection::strip(ensemble, conditions), settings.epsilon());
        let mut pinned =
            Self { settings, strip, length, open_end, sites, epsilon, channel: conditions.channel };
        for _ in 0..WARM_UP {
            if !pinned.step() {
                break;
            }
        }
        Some(pinned)
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// Whether it is a chain that could be built, and not one that is cut open.
    pub fn is_real(&self) -> bool {
        self.open_end == 0
    }

    /// What is pinned: a measure of what the messages lack.
    pub fn total(&self) -> f64 {
        self.total_with(self.strip.totals(self.length), self.channel)
    }

    /// How many positions like the least decoded one would make up the undecoded part.
    pub fn width(&self) -> f64 {
        let FixedPoint { worst_residual, mean_residual, .. } = self.state();
        (self.length as f64 * mean_residual / worst_residual).max(1.0)
    }

    /// Iterates with the `total` pinned, while `go_on` allows, until e is good to about `accuracy`.
    pub fn settle(&mut self, total: f64, accuracy: f64, go_on: impl Fn() -> bool) -> Settled {
        let (mut before, mut last_change) = (self.ignorance(), Vec::new());
        for look in 1..=MAX_LOOKS {
            let earlier = (look > HURRY_EVERY && look.is_multiple_of(HURRY_EVERY)).then(|| self.positions());
            for _ in 0..LOOK_EVERY {
                if !go_on() {
                    return Settled::No;
                }
                self.step();
                if self.hold(total).is_none() {
                    return Settled::OutOfReach;
                }
            }
            // A state that changes by some share is a fixed point of a channel that differs by about as much.
            let now = self.ignorance();
            let change: Vec<_> = now.iter().zip(&before).map(|(now, before)| now - before).collect();
            let share = largest(&change) / largest(&now);
            if share <= accuracy {
                let is_inside = self.epsilon > *RANGE.start() && self.epsilon < *RANGE.end();
                return if is_inside { Settled::At(self.state()) } else { Settled::OutOfReach };
            }
            if let Some(earlier) = earlier {
                let looks = looks_to_go(&last_change, &change).min(MAX_HURRY / share);
                self.extrapolate(&earlier, looks);
            }
            (before, last_change) = (self.ignorance(), change);
        }
        Settled::No
    }

    /// Goes on from `earlier` through the present state, `times` as far again.
    ///
    /// Two unlike fronts trade ground until each has found its place, which can take millions of iterations.
    fn extrapolate(&mut self, earlier: &[Position], times: f64) {
        let further = |(earlier, now): (&Position, Position)| earlier.towards(&now, 1.0 + times);
        let positions: Vec<_> = earlier.iter().zip(self.positions()).map(further).collect();
        self.strip = self.strip.rebuilt(&positions.iter().collect::<Vec<_>>());
    }

    fn positions(&self) -> Vec<Position> {
        (0..self.length + self.open_end).map(|position| self.strip.read(position)).collect()
    }

    fn step(&mut self) -> bool {
        let moved = self.strip.step();
        self.strip.level(self.length..self.length + self.open_end, self.length - 1);
        moved
    }

    /// Takes a step of Newton's method to the e at which the new messages have `total`.
    fn hold(&mut self, total: f64) -> Option<()> {
        let totals = self.strip.totals(self.length);
        let (now, lower) = (self.total_with(totals, self.channel), self.epsilon * (1.0 - 1e-6));
        let slope = (now - self.total_with(totals, self.channel_at(lower)?)) / (self.epsilon - lower);
        let step = ((total - now) / slope).clamp(-MAX_STEP, MAX_STEP);
        if slope.is_nan() || slope <= 0.0 {
            return None;
        }
        self.epsilon = (self.epsilon + step).max(self.epsilon / 2.0).clamp(*RANGE.start(), *RANGE.end());
        self.channel = self.channel_at(self.epsilon)?;
        self.strip.retune(self.channel);
        Some(())
    }

    /// `None` if it is not one that the engine can go on with.
    fn channel_at(&self, epsilon: f64) -> Option<Distribution> {
        let channel = selection::evolved(self.settings.decoder(), self.settings.received_at(epsilon).ok()?);
        let occurs = |channel: Distribution| channel.at_most().map(|p| p > 0.0);
        let is_same_kind = selection::components(channel) == selection::components(self.channel);
        (is_same_kind && occurs(channel) == occurs(self.channel)).then_some(channel)
    }

    /// The total that the last iteration would have given with another `channel`.
    fn total_with(&self, Totals { sent, unsent }: Totals, channel: Distribution) -> f64 {
        let factors = factors(self.channel, channel);
        let [a, b, xor, none] = std::array::from_fn(|c| sent[c] * factors[c] + unsent[c]);
        let without_xor = a + b - none;
        // The residual of `df` alone can fall as e rises. The number of unknown bits does not.
        if self.settings.decoder() == Decoder::Df { without_xor + xor } else { without_xor }
    }

    fn ignorance(&self) -> Vec<f64> {
        (0..self.length).map(|position| self.strip.ignorance(position)).collect()
    }

    fn state(&self) -> FixedPoint {
        let residuals: Vec<_> = (0..self.sites).map(|site| self.strip.residual(site)).collect();
        FixedPoint {
            epsilon: self.epsilon,
            worst_residual: residuals.iter().copied().fold(0.0, f64::max),
            mean_residual: residuals.iter().sum::<f64>() / self.sites as f64,
        }
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The sum of all changes to come, in units of the `latest`, if they go on shrinking as they have since the `last`.
fn looks_to_go(last: &[f64], latest: &[f64]) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let ratio = dot(last, latest) / dot(last, last);
    if ratio >= 1.0 { f64::INFINITY } else { (ratio / (1.0 - ratio)).max(0.0) }
}
