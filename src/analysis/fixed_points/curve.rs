//! The whole curve of fixed points, for drawing.

use super::{FixedPoints, Result, first_length, shortened};
use crate::{
    analysis::{Unfinished, Watcher, trial::Runner},
    evolution::{FixedPoint, Pinned},
    model::{self, Settings},
};

/// A curve is drawn for at most this many ends of a long chain, with about this many points.
const DRAWN_ENDS: usize = 4;
const DRAWN_POINTS: usize = 400;

/// The fixed points of a chain, in order from the least decoded.
pub struct Curve {
    /// Those of the chain that was followed. A longer one has more wiggles, and may reach lower.
    pub positions: usize,
    pub points: Vec<FixedPoint>,
}

impl Curve {
    /// As far as it can be followed, which may be nowhere.
    pub fn of(settings: &Settings) -> model::Result<Self> {
        Self::watched(settings, &()).map_err(Unfinished::unwatched)
    }

    pub fn watched(settings: &Settings, watcher: &dyn Watcher) -> Result<Self> {
        let chain = shortened(settings, DRAWN_ENDS * first_length(&settings.coupled()) + 1)?;
        let mut curve = Self { positions: chain.positions().unwrap_or(1), points: Vec::new() };
        let runner = Runner { watcher, every_iteration: false };
        if let Some(FixedPoints { start, tracer, .. }) = FixedPoints::new(&chain, 1e-6, runner)?
            && let Some(pinned) = Pinned::whole(&start)
        {
            let step = pinned.length() as f64 / DRAWN_POINTS as f64;
            curve.points = tracer.points(pinned, step.max(0.02))?;
        }
        Ok(curve)
    }
}
