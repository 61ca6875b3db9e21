//! The nodes of a randomly coupled chain. Its halves are alike, so only one is kept.

use std::ops::Range;

use super::{
    classes::Classes,
    node::{Node, Port, Source, Wiring},
};
use crate::{
    evolution::engine::path_to_centre,
    model::{Polynomial, RandomChain},
    random::Random,
};

pub struct RandomWiring {
    chain: RandomChain,
    mixing: Classes,
    /// Each is `None` where all nodes have one degree.
    bits_sending: Option<Classes>,
    bits_deciding: Option<Classes>,
    checks_sending: Option<Classes>,
}

impl RandomWiring {
    pub fn new(chain: RandomChain, samples: usize, random: &mut Random) -> Self {
        let even_shares: Vec<_> =
            (0..chain.width as u32).map(|shift| (shift, 1.0 / chain.width as f64)).collect();
        let mixing = Classes::new(&even_shares, samples, random);
        let mut classes = |Polynomial(shares): Polynomial| {
            (shares.len() > 1).then(|| Classes::new(&shares, samples, random))
        };
        Self {
            bits_sending: classes(chain.lambda.edge_polynomial()),
            bits_deciding: classes(chain.lambda.node_polynomial()),
            checks_sending: classes(chain.rho.edge_polynomial()),
            mixing,
            chain,
        }
    }

    fn check_positions(&self) -> usize {
        self.chain.positions + self.chain.width - 1
    }
}

/// The node of a `position`, or of its mirror image, in a row of `count`.
fn mirrored(position: usize, count: usize) -> Option<Source> {
    (position < count).then(|| Source { node: position.min(count - 1 - position), port: 0 })
}

impl Wiring for RandomWiring {
    fn bit_count(&self) -> usize {
        self.chain.positions.div_ceil(2)
    }

    fn check_count(&self) -> usize {
        self.check_positions().div_ceil(2)
    }

    fn bit(&self, index: usize) -> Node<'_> {
        let sources = (0..self.chain.width).map(|shift| mirrored(index + shift, self.check_positions()));
        Node {
            ports: vec![Port { sources: sources.collect(), edges: self.chain.lambda.largest() as usize }],
            is_heard: true,
            mixing: Some(&self.mixing),
            sending: self.bits_sending.as_ref(),
            deciding: self.bits_deciding.as_ref(),
        }
    }

    fn check(&self, index: usize) -> Node<'_> {
        let sources =
            (0..self.chain.width).map(|shift| mirrored(index.checked_sub(shift)?, self.chain.positions));
        Node {
            ports: vec![Port { sources: sources.collect(), edges: self.chain.rho.largest() as usize }],
            mixing: Some(&self.mixing),
            sending: self.checks_sending.as_ref(),
            ..Node::default()
        }
    }

    fn bits_at(&self, site: usize) -> Range<usize> {
        let node = site.min(self.chain.positions - 1 - site);
        node..node + 1
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        path_to_centre(self.chain.positions)
    }
}
