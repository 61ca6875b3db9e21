//! The literal recursion as an engine, for the rare settings in which the fast form would be wrong.
//!
//! If the channel tells nothing of some bit, then knowing nothing of it is a fixed point. Checks of degree 2
//! can make that point unstable, so that the least knowledge grows without end. The fast form holds
//! knowledge as a difference from 1, and its rounding would be taken for knowledge. The literal one only
//! adds and multiplies probabilities, so its zeros stay zeros.

use super::{
    Literal, Signal,
    engine::{Conditions, Engine, paths_from_both_ends},
};
use crate::model::{Coupled, Distribution, Settings, Sites};

/// Knowledge below this would be swamped by rounding as it grows.
const UNHEARD: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct LiteralEngine {
    literal: Literal,
    conditions: Conditions,
    sites: Sites,
}

impl LiteralEngine {
    /// `None` if the fast form is safe.
    pub fn if_needed(settings: &Settings, ensemble: &Coupled, conditions: Conditions) -> Option<Self> {
        // Any two of A, B and A⊕B give the third.
        let unheard = conditions.channel.known()[..3].iter().filter(|&&known| known < UNHEARD).count() >= 2;
        let amplifies = || match ensemble {
            Coupled::Random(chain) => {
                let share_of_degree_2: f64 =
                    chain.rho.edge_polynomial().0.iter().filter(|term| term.0 == 1).map(|term| term.1).sum();
                let copies: f64 = chain
                    .lambda
                    .edge_polynomial()
                    .0
                    .iter()
                    .map(|&(others, share)| f64::from(others) * share)
                    .sum();
                share_of_degree_2 * copies > 1.0
            }
            Coupled::Protograph(chain) => {
                let mut degrees = vec![0_u64; chain.graph.rows()];
                chain.graph.edges().for_each(|edge| degrees[edge.row] += u64::from(edge.count));
                degrees.contains(&2)
            }
        };
        (unheard && amplifies()).then(|| Self {
            literal: Literal::new(settings),
            conditions,
            sites: ensemble.sites(),
        })
    }
}

impl Engine for LiteralEngine {
    fn step(&mut self) -> bool {
        let probabilities =
            |literal: &Literal| literal.messages().iter().flat_map(|message| message.0).collect::<Vec<_>>();
        let before = probabilities(&self.literal);
        self.literal.step();
        let moved = |(old, new): (f64, f64)| {
            (new - old).abs() > self.conditions.stillness || new > old * (1.0 + 1e-9)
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
