//! The literal recursion as an engine, for the rare settings in which the fast form would be wrong.
//!
//! Checks of degree 2 can make the least knowledge of a bit grow without end. The fast form holds knowledge
//! as a difference from 1, so where the channel gives next to none, they would amplify its rounding. The
//! literal form only adds and multiplies probabilities, and is accurate however small they are.

use super::{
    Literal, Signal,
    engine::{Conditions, Engine, paths_from_both_ends},
};
use crate::model::{Coupled, Distribution, ProtographChain, RandomChain, Settings, Sites};

/// Knowledge below this would be swamped by rounding as it grows.
const FAINT: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct LiteralEngine {
    literal: Literal,
    conditions: Conditions,
    sites: Sites,
}

impl LiteralEngine {
    pub fn new(settings: &Settings, conditions: Conditions) -> Self {
        Self { literal: Literal::new(settings), conditions, sites: settings.coupled().sites() }
    }

    /// Whether the fast engines could turn their rounding into knowledge.
    pub fn is_needed(ensemble: &Coupled, channel: Distribution) -> bool {
        let [a, b, xor, _] = channel.known();
        let scarce: Vec<_> = [a, b, xor].into_iter().filter(|&known| known < FAINT).collect();
        // Any two of A, B and A⊕B give the third.
        if scarce.len() < 2 {
            return false;
        }
        match ensemble {
            // The running sums of a window round, so even what is never heard does not stay at 0.
            Coupled::Random(chain) => growth_from_nothing(chain) > 1.0,
            // Here it does, and only what is heard faintly is at risk.
            Coupled::Protograph(chain) => scarce.iter().any(|&known| known > 0.0) && has_short_check(chain),
        }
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

/// Whether a check has at most two edges anywhere. At the ends of a chain, checks lack some of theirs.
fn has_short_check(chain: &ProtographChain) -> bool {
    let graph = &chain.graph;
    let mut edges_by_row_and_shift = vec![vec![0_u64; graph.memory() + 1]; graph.rows()];
    for edge in graph.edges() {
        edges_by_row_and_shift[edge.row][edge.shift] += u64::from(edge.count);
    }
    // Beyond the memory, a longer chain only repeats its middle.
    let positions = chain.positions.min(graph.memory() + 1);
    edges_by_row_and_shift.iter().any(|by_shift| {
        let mut degree = 0;
        (0..positions + graph.memory()).any(|position| {
            degree += by_shift.get(position).unwrap_or(&0);
            degree -= position.checked_sub(positions).map_or(0, |passed| by_shift[passed]);
            (1..=2).contains(&degree)
        })
    })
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
        self.literal
            .columns_at(site, Signal::Output)
            .into_iter()
            .map(|p| self.conditions.decoder.residual(p))
            .fold(0.0, f64::max)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        paths_from_both_ends(self.sites)
    }

    fn bytes(&self) -> usize {
        size_of_val(self.literal.messages())
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_needed(components: &[[[u32; 2]; 2]], channel: [f64; 5]) -> bool {
        let settings = Settings::default().edit().protograph(components, &[]).build().unwrap();
        LiteralEngine::is_needed(&settings.coupled(), Distribution(channel))
    }

    #[test]
    fn a_protograph_needs_it_only_for_faint_knowledge_at_a_short_check() {
        let (never, faintly) = ([0.5, 0.0, 0.0, 0.5, 0.0], [0.5, 0.0, 0.0, 0.5, 1e-12]);
        let (short, long) = ([[1, 1], [2, 3]], [[2, 1], [2, 3]]);
        assert!(!is_needed(&[short], never) && !is_needed(&[long, long], faintly));
        assert!(is_needed(&[short], faintly));
        assert!(is_needed(&[short, long], faintly) && is_needed(&[long, short], faintly));
        assert!(!is_needed(&[long, short, long], faintly));
    }
}
