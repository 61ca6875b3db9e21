//! What the ordinary run and the ordinary search make of a designed code.

use super::{
    bounds::bound_at,
    stability::{EDGE_OF_STABILITY, stability},
};
use crate::{
    analysis::{Search, Threshold, Watched, Watcher, grid::evenly_down, trial::Runner},
    evolution::{Evolution, Outcome},
    model::{Coupled, Error, Settings},
};

/// In noise, stability goes by the Bhattacharyya parameter. Near rate 1/2 the matched erasure is about this share of it.
const SAFE_IN_NOISE: f64 = 0.75;

/// From this stability on, short cycles through bits of degree 2 spoil a good share of a real code's frames.
const HIGH_FLOOR: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Verdict {
    /// Those of the run at the code's own e.
    pub outcome: Outcome,
    pub iterations: u64,
    pub rate_bound: f64,
    pub threshold: Threshold,
    /// A smaller e at which the code fails, if one is found. It is the nearest of those that are tried.
    pub also_fails_at: Option<f64>,
    /// The share of the bits that have degree 2, and the [`stability`]. A chain has neither.
    pub degree_2_share: Option<f64>,
    pub stability: Option<f64>,
}

impl Verdict {
    pub fn of(code: &Settings, watcher: &dyn Watcher) -> Watched<Self> {
        let mut run = Evolution::new(code);
        let runner = Runner { watcher, every_iteration: false };
        let outcome = runner.finish(&mut run)?;
        let mut threshold = Search::default().watched(code, watcher)?;
        // The code may decode only between two points of the search's grid.
        if outcome == Outcome::Decoded && threshold.threshold < Some(code.epsilon()) {
            (threshold.threshold, threshold.sigma) = (Some(code.epsilon()), code.sigma());
            threshold.fails_at = threshold.fails_at.filter(|&fails| fails > code.epsilon());
            threshold.unlimited = threshold.unlimited.map(|unlimited| unlimited.max(code.epsilon()));
        }
        let uncoupled = match code.coupled() {
            Coupled::Random(chain) if chain.positions == 1 => Some(chain),
            _ => None,
        };
        Ok(Self {
            outcome,
            iterations: run.iteration(),
            rate_bound: bound_at(code, code.epsilon())?,
            threshold,
            also_fails_at: failure_below(code, runner)?,
            degree_2_share: uncoupled.as_ref().map(|ensemble| ensemble.lambda.share_of_nodes(2)),
            stability: uncoupled.map(|ensemble| stability(&ensemble, code)),
        })
    }

    pub fn check(&self) -> Result<(), Error> {
        match self.outcome {
            Outcome::Decoded => Ok(()),
            _ => Err(Error::Invalid(
                "the code does not pass its last check, which is a bug in relaywave".into(),
            )),
        }
    }

    /// Bits of degree 2 are less stable in noise than among its matched types.
    pub fn is_flattered_by_matching(&self, code: &Settings) -> bool {
        code.is_noisy() && self.stability.is_some_and(|stability| stability > SAFE_IN_NOISE)
    }

    pub fn has_high_floor(&self) -> bool {
        self.stability.is_some_and(|stability| stability >= HIGH_FLOOR)
    }

    pub fn is_at_edge_of_stability(&self) -> bool {
        self.stability.is_some_and(|stability| stability >= EDGE_OF_STABILITY)
    }
}

/// A code that needs the lone bits of a fading channel fails where too few of them are heard.
fn failure_below(code: &Settings, runner: Runner) -> Watched<Option<f64>> {
    let own = code.epsilon();
    let near = [1e-4, 1e-3, 3e-3, 0.01, 0.02].map(|distance| ((own - distance) * 1e4).round() / 1e4);
    let far = evenly_down(25).filter(|&epsilon| epsilon < own - 0.02);
    for epsilon in near.into_iter().filter(|&epsilon| epsilon >= 0.0).chain(far) {
        if !runner.decodes(code, epsilon)? {
            return Ok(Some(epsilon));
        }
    }
    Ok(None)
}
