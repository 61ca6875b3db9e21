//! The threshold without an iteration limit, from the fixed points of a short chain.
//!
//! A fixed point proves that decoding fails at its e. That nothing stops it below the least one found is not
//! proved, so the result is given only if the potential or a real run bears it out.

mod curve;
mod tracer;

pub use self::curve::Curve;
use self::tracer::{Least, Shape, Tracer};
use super::{
    bracket::Bracket,
    grid::Grid,
    trial::{Runner, cheapest},
};
use crate::{
    analysis::Watched,
    evolution::Pinned,
    model::{Coupled, Settings},
};

/// The limit of the runs that look for an e to start from.
const SCAN_LIMIT: u64 = 2000;
/// The end of a long chain is doubled up to this many times, until its length no longer matters.
const MAX_DOUBLINGS: u32 = 4;
/// The first run that bears the result out is made this share below it. All have this limit.
const CHECK_BELOW: f64 = 4e-4;
const CHECK_LIMIT: u64 = 2_000_000;
const SHORT_RUN: f64 = 5000.0;

pub(super) struct FixedPoints<'a> {
    /// At an e where they fail, just above the highest e that was seen to decode.
    start: Settings,
    runner: Runner<'a>,
    tracer: Tracer<'a>,
}

impl<'a> FixedPoints<'a> {
    /// `None` if there is no e to start from.
    pub fn new(settings: &Settings, tolerance: f64, runner: Runner<'a>) -> Watched<Option<Self>> {
        let ensemble = settings.coupled();
        let short = shortened(settings, 2 * first_length(&ensemble))?.edit().max_iter(SCAN_LIMIT).build()?;
        let Some(stuck) = Bracket::scan(&short, Grid::new(settings, tolerance), runner)?.lowest_stuck()
        else {
            return Ok(None);
        };
        // At round values of e, and at 1 above all, a channel may have fewer types than it has elsewhere.
        let start = cheapest(settings.edit().epsilon((stuck + 0.010_713).min(0.999_713)).build()?)?;
        let tracer = Tracer {
            watcher: runner.watcher,
            tolerance,
            target: settings.target(),
            reach: ensemble.reach(),
            period: ensemble.period(),
        };
        Ok(Some(Self { start, runner, tracer }))
    }

    /// A chain of about the length that is pinned.
    pub fn usual_chain(settings: &Settings) -> Coupled {
        let ensemble = settings.coupled();
        ensemble.with_positions(settings.positions().unwrap_or(1).min(2 * first_length(&ensemble)))
    }

    /// The least e at which a fixed point blocks decoding, if it can be trusted.
    pub fn threshold(&self, saturated: Option<f64>) -> Watched<Option<f64>> {
        let ensemble = self.start.coupled();
        let (mut best, mut longest, mut unsure) = (0.0_f64, 0, 0.0_f64);
        // One front that gets through is enough.
        for end in [Some(ensemble.clone()), ensemble.reversed()].into_iter().flatten() {
            match self.of_long_chain(&end, saturated)? {
                Front::Saturates(epsilon) => return Ok(Some(epsilon)),
                Front::Stops { epsilon, length } => {
                    (best, longest) = (best.max(epsilon), longest.max(length))
                }
                Front::StopsBy(epsilon) => unsure = unsure.max(epsilon),
                Front::HasNoRoom => return self.of_whole_chain(),
            }
        }
        if unsure >= best {
            return Ok(None);
        }
        // A short chain cannot show a failure that needs much room, but the potential does.
        if saturated.is_none_or(|saturated| best > saturated + self.tracer.tolerance) {
            return Ok(None);
        }
        self.borne_out(best, &shortened(&self.start, 2 * longest)?)
    }

    fn of_whole_chain(&self) -> Watched<Option<f64>> {
        let Some(chain) = Pinned::whole(&self.start) else { return Ok(None) };
        match self.tracer.least_of_whole(chain)? {
            Some(Least { epsilon, shape }) if shape != Shape::Unknown => self.borne_out(epsilon, &self.start),
            _ => Ok(None),
        }
    }

    fn of_long_chain(&self, end: &Coupled, saturated: Option<f64>) -> Watched<Front> {
        let has_room =
            |length: usize| self.start.positions().is_some_and(|positions| 2 * length <= positions);
        let mut shorter: Option<(f64, usize)> = None;
        for length in (0..=MAX_DOUBLINGS).map(|doublings| first_length(end) << doublings) {
            // An end that is too long for the chain can still confirm the one before it. That is worth its cost
            // for a protograph, whose two fronts settle slowly when they are pinned together.
            let confirms = shorter.filter(|_| matches!(end, Coupled::Protograph(_)));
            if !has_room(confirms.map_or(length, |(_, length)| length)) {
                return Ok(Front::HasNoRoom);
            }
            let Some(pinned) = Pinned::end_of(&self.start, end, length) else { break };
            let Some(Least { epsilon, shape }) = self.tracer.least_of_end(pinned)? else { break };
            let is_same = |other: f64| self.tracer.is_same(epsilon, other);
            let saturates = shape == Shape::Flat && saturated.is_some_and(is_same);
            let is_final = has_room(length) && (saturates || shape == Shape::Repeats);
            let confirmed = shorter.filter(|&(before, _)| is_same(before)).map(|(_, length)| length);
            match confirmed.or(is_final.then_some(length)) {
                _ if shape == Shape::Unknown => return Ok(Front::StopsBy(epsilon)),
                Some(_) if saturates => return Ok(Front::Saturates(epsilon)),
                Some(length) => return Ok(Front::Stops { epsilon, length }),
                None => shorter = Some((epsilon, length)),
            }
        }
        Ok(Front::StopsBy(1.0))
    }

    /// `least`, if `chain` decodes just below it. The runs come nearer for as long as they are short.
    fn borne_out(&self, least: f64, chain: &Settings) -> Watched<Option<f64>> {
        let chain = chain.edit().max_iter(CHECK_LIMIT).build()?;
        let mut below = (CHECK_BELOW * least).max(self.tracer.tolerance / 4.0).min(least);
        loop {
            let trial = self.runner.trial(&chain, least - below)?;
            below /= 8.0;
            match trial.iterations.filter(|_| trial.decoded()) {
                None => return Ok(None),
                Some(iterations) if iterations > SHORT_RUN || below < self.tracer.tolerance / 4.0 => {
                    return Ok(Some(least));
                }
                Some(_) => {}
            }
        }
    }
}

/// What the front from one end of a long chain does.
enum Front {
    /// It travels up to the e that the potential predicts.
    Saturates(f64),
    /// It stops at this e, in any chain with room for two ends of this length.
    Stops { epsilon: f64, length: usize },
    /// It stops at this e, and may do so sooner.
    StopsBy(f64),
    /// The chain has no room for two such ends.
    HasNoRoom,
}

/// Room for a front and its tails, unless they are long.
fn first_length(ensemble: &Coupled) -> usize {
    5 * ensemble.reach() + 8
}

/// `settings` with at most so many `positions`. Fixed points are those of the whole chain, not of a window.
fn shortened(settings: &Settings, positions: usize) -> Watched<Settings> {
    Ok(settings.flooded().edit().positions(settings.positions().unwrap_or(1).min(positions)).build()?)
}
