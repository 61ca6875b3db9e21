//! The whole curve of fixed points, for drawing.

use super::{FixedPoints, first_length, shortened};
use crate::{
    analysis::{Unfinished, Watched, Watcher, trial::Runner},
    evolution::{FixedPoint, Outcome, Pinned},
    model::{self, Settings, refuse},
};

/// A curve is drawn for at most this many ends of a long chain, with about this many points.
const DRAWN_ENDS: usize = 4;
const DRAWN_POINTS: usize = 400;
/// Runs carry the curve on to e = 1, in so many steps from 0, and with this limit.
const STALL_STEPS: u32 = 50;
const STALL_LIMIT: u64 = 5000;

/// The fixed points of a chain, in order from the least decoded.
pub struct Curve {
    /// Those of the chain that was followed. A longer one has more wiggles, and may reach lower.
    pub positions: usize,
    pub points: Vec<FixedPoint>,
    /// Where runs come to rest at each larger e than the first of those, from 1 downwards.
    pub stalls: Vec<FixedPoint>,
}

impl Curve {
    /// As far as it can be followed, which may be nowhere.
    pub fn of(settings: &Settings) -> model::Result<Self> {
        Self::watched(settings, &()).map_err(Unfinished::unwatched)
    }

    pub fn watched(settings: &Settings, watcher: &dyn Watcher) -> Watched<Self> {
        if settings.is_exact() {
            refuse!("a population never stands still, so only matched types have fixed points to follow");
        }
        let chain =
            shortened(&settings.at_steady_noise(), DRAWN_ENDS * first_length(&settings.coupled()) + 1)?;
        let mut curve =
            Self { positions: chain.positions().unwrap_or(1), points: Vec::new(), stalls: Vec::new() };
        let runner = Runner { watcher, every_iteration: false };
        if let Some(FixedPoints { start, tracer, .. }) = FixedPoints::new(&chain, 1e-6, runner)?
            && let Some(pinned) = Pinned::whole(&start)
        {
            let step = pinned.length() as f64 / DRAWN_POINTS as f64;
            curve.points = tracer.points(pinned, step.max(0.02))?;
        }
        if let Some(first) = curve.points.first() {
            curve.stalls = stalls(&chain, first.epsilon, runner)?;
        }
        Ok(curve)
    }

    /// The whole of it, in order.
    pub fn all(&self) -> impl Iterator<Item = &FixedPoint> + Clone {
        self.stalls.iter().chain(&self.points)
    }
}

fn stalls(chain: &Settings, above: f64, runner: Runner) -> Watched<Vec<FixedPoint>> {
    let chain = chain.edit().max_iter(STALL_LIMIT).build()?;
    let epsilons = (0..=STALL_STEPS).rev().map(|step| f64::from(step) / f64::from(STALL_STEPS));
    let mut stalls = Vec::new();
    for epsilon in epsilons.take_while(|&epsilon| epsilon > above) {
        let mut run = runner.start(&chain, epsilon)?;
        if runner.finish(&mut run)? == Outcome::Stuck {
            let sites = run.sites().count;
            let total: f64 = (0..sites).map(|site| run.worst_residual(site..site + 1)).sum();
            stalls.push(FixedPoint {
                epsilon,
                worst_residual: run.residual(),
                mean_residual: total / sites as f64,
            });
        }
    }
    Ok(stalls)
}
