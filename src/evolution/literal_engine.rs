//! The literal recursion as an engine, for the rare random ensembles on which the fast form would be wrong.
//!
//! Checks of degree 2 can make the least knowledge of a bit grow without end. The fast form holds knowledge
//! as a difference from 1, so where the channel gives next to none, they would amplify its rounding. The
//! literal form only adds and multiplies probabilities, and is accurate however small they are.

use std::ops::Range;

use super::{
    Literal, Signal,
    engine::{Conditions, Engine, paths_from_both_ends},
    node::{faintness, scarce},
    position::Position,
    sliding::Stage,
};
use crate::model::{Coupled, Distribution, RandomChain, Settings, Sites};

#[derive(Clone)]
pub(super) struct LiteralEngine {
    literal: Literal,
    conditions: Conditions,
    sites: Sites,
}

impl LiteralEngine {
    pub fn new(ensemble: Coupled, settings: &Settings, conditions: Conditions) -> Self {
        Self { sites: ensemble.sites(), literal: Literal::of(ensemble, settings), conditions }
    }

    /// Whether the fast engine for random chains could turn its rounding into knowledge. The running sums of
    /// its windows round, so even what is never heard does not stay at 0.
    pub fn is_needed(chain: &RandomChain, channel: Distribution) -> bool {
        scarce(channel).is_some() && growth_from_nothing(chain) > 1.0
    }
}

/// The factor by which an iteration multiplies a trace of knowledge: ρ'(0) λ'(1).
fn growth_from_nothing(chain: &RandomChain) -> f64 {
    let (lambda, rho) = (chain.lambda.edge_polynomial(), chain.rho.edge_polynomial());
    let passed_by_checks: f64 =
        rho.0.iter().filter(|&&(others, _)| others == 1).map(|&(_, share)| share).sum();
    let copied_by_bits: f64 = lambda.0.iter().map(|&(others, share)| f64::from(others) * share).sum();
    passed_by_checks * copied_by_bits
}

impl Engine for LiteralEngine {
    fn step(&mut self) -> bool {
        let probabilities =
            |literal: &Literal| literal.messages().iter().flat_map(|message| message.0).collect::<Vec<_>>();
        let before = probabilities(&self.literal);
        self.literal.step();
        let moved = |(old, new): (f64, f64)| {
            // Knowledge that is still too faint to count as a change may yet be on its way up.
            let is_growing = new > old * (1.0 + 1e-9);
            is_growing || (new - old).abs() > self.conditions.stillness
        };
        before.into_iter().zip(probabilities(&self.literal)).any(moved)
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.literal.distribution(site, signal)
    }

    fn residual(&self, site: usize) -> f64 {
        self.literal.residual(site)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        paths_from_both_ends(self.sites)
    }

    fn bytes(&self) -> usize {
        2 * size_of_val(self.literal.messages())
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

/// It is needed only for random chains, whose positions have one message each.
impl Stage for LiteralEngine {
    fn read(&self, position: usize) -> Position {
        let types = self.literal.sent(position..position + 1)[0];
        let ignorance = types.entropy() + faintness(types.known());
        Position { messages: types.0[..].into(), ignorance, is_moving: true, wakes_below: f64::INFINITY }
    }

    fn write(&mut self, states: &[Position]) {
        for (types, state) in self.literal.sent_mut(0..states.len()).iter_mut().zip(states) {
            types.0.copy_from_slice(&state.messages);
        }
    }

    fn send(&mut self, positions: Range<usize>, types: Distribution) {
        self.literal.sent_mut(positions).fill(types);
    }

    /// It updates every position anyway, and tells movement by what the checks sent before.
    fn wake(&mut self) {
        self.literal.forget_checks();
    }

    fn duplicate_stage(&self) -> Box<dyn Stage> {
        Box::new(self.clone())
    }
}
