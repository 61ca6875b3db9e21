//! Ensembles laid along their chains, and their design rates.

use std::{collections::HashSet, sync::Arc};

use super::{Degrees, Protograph};

/// An ensemble with its coupling. Only the engines, the potential and the sampler ask which kind it is.
#[derive(Clone, Debug)]
pub enum Coupled {
    Random(RandomChain),
    Protograph(ProtographChain),
}

/// Degree distributions coupled at random over a window. Regular ensembles are the one-degree case.
#[derive(Clone, Debug)]
pub struct RandomChain {
    pub lambda: Degrees,
    pub rho: Degrees,
    pub positions: usize,
    pub width: usize,
}

/// A protograph repeated at each of `positions`.
#[derive(Clone, Debug)]
pub struct ProtographChain {
    pub graph: Arc<Protograph>,
    pub positions: usize,
    /// For each column, whether it is never sent.
    pub punctured: Vec<bool>,
}

/// What a profile runs over: the positions of a chain, or the columns of a single protograph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sites {
    pub count: usize,
    /// The number by which users know site 0.
    pub first: i64,
    pub are_positions: bool,
}

impl Sites {
    pub fn positions(count: usize) -> Self {
        Self { count, first: -((count / 2) as i64), are_positions: true }
    }

    pub fn columns(count: usize) -> Self {
        Self { count, first: 1, are_positions: false }
    }

    pub fn noun(self) -> &'static str {
        if self.are_positions { "position" } else { "column" }
    }

    /// The site nearest to one as users number them.
    pub fn nearest(self, label: i64) -> usize {
        label.saturating_sub(self.first).clamp(0, self.count as i64 - 1) as usize
    }

    pub fn label(self, site: usize) -> i64 {
        self.first + site as i64
    }
}

impl Coupled {
    /// Message bits per bit sent, before random puncturing. A short chain's can be zero or less.
    pub fn design_rate(&self) -> f64 {
        match self {
            Self::Random(chain) => chain.design_rate(),
            Self::Protograph(chain) => chain.design_rate(),
        }
    }

    /// The design rate that a longer and longer chain approaches.
    pub fn endless_rate(&self) -> f64 {
        match self {
            Self::Random(chain) => 1.0 - chain.lambda.mean() / chain.rho.mean(),
            Self::Protograph(chain) => chain.endless_rate(),
        }
    }

    pub fn has_bits_below_degree(&self, least: u32) -> bool {
        match self {
            Self::Random(chain) => chain.lambda.node_polynomial().0.iter().any(|&(degree, _)| degree < least),
            Self::Protograph(chain) => {
                chain.graph.column_degrees().iter().any(|&degree| degree < least.into())
            }
        }
    }

    /// A single protograph has one.
    pub fn positions(&self) -> usize {
        match self {
            Self::Random(chain) => chain.positions,
            Self::Protograph(chain) => chain.positions,
        }
    }

    /// How many positions apart two bits of one check can be.
    pub fn reach(&self) -> usize {
        match self {
            Self::Random(chain) => chain.width - 1,
            Self::Protograph(chain) => chain.graph.memory(),
        }
    }

    /// Roughly what an iteration costs while every position moves, in updates of one position of a random chain.
    pub fn iteration_cost(&self) -> u64 {
        let updates = match self {
            Self::Random(chain) => chain.positions / 2,
            Self::Protograph(chain) => 3 * chain.graph.edges().count() * chain.positions,
        };
        40 + updates as u64
    }

    /// The least shift along the chain that leads from each bit to a like one that it is connected with.
    pub fn period(&self) -> usize {
        match self {
            Self::Random(_) => 1,
            Self::Protograph(chain) => chain.graph.period(),
        }
    }

    /// The chain as seen from its other end, if that is not plainly the same.
    pub fn reversed(&self) -> Option<Self> {
        let Self::Protograph(chain) = self else { return None };
        let graph = Some(Arc::new(chain.graph.reversed())).filter(|reversed| *reversed != chain.graph)?;
        Some(Self::Protograph(ProtographChain { graph, ..chain.clone() }))
    }

    /// The same ensemble along a chain of another length.
    pub fn with_positions(&self, positions: usize) -> Self {
        match self.clone() {
            Self::Random(chain) => Self::Random(RandomChain { positions, ..chain }),
            Self::Protograph(chain) => Self::Protograph(ProtographChain { positions, ..chain }),
        }
    }

    pub fn sites(&self) -> Sites {
        match self {
            Self::Random(chain) => Sites::positions(chain.positions),
            Self::Protograph(chain) => chain.sites(),
        }
    }
}

impl RandomChain {
    /// Counts the checks that have a real neighbour, which holds even when the window outgrows the chain.
    fn design_rate(&self) -> f64 {
        let (positions, width) = (self.positions, self.width);
        let by_degree = self.rho.node_polynomial();
        let connected = |inside: usize| 1.0 - by_degree.at(1.0 - inside as f64 / width as f64);
        let most_inside = positions.min(width);
        let ramps = 2.0 * (1..most_inside).map(connected).sum::<f64>();
        let plateau = (positions.abs_diff(width) + 1) as f64 * connected(most_inside);
        1.0 - self.lambda.mean() / self.rho.mean() * (ramps + plateau) / positions as f64
    }
}

impl ProtographChain {
    pub fn is_single(&self) -> bool {
        self.graph.memory() == 0
    }

    pub fn sites(&self) -> Sites {
        if self.is_single() { Sites::columns(self.graph.columns()) } else { Sites::positions(self.positions) }
    }

    fn design_rate(&self) -> f64 {
        // A row exists wherever one of its edges reaches it: a union of shifted copies of the chain.
        let mut covered_to = vec![0; self.graph.rows()];
        let mut checks = 0;
        for edge in self.graph.edges() {
            let end = edge.shift + self.positions;
            checks += end - covered_to[edge.row].max(edge.shift);
            covered_to[edge.row] = end;
        }
        let variables = self.graph.columns() * self.positions;
        (variables as f64 - checks as f64) / (self.sent_columns() * self.positions) as f64
    }

    fn endless_rate(&self) -> f64 {
        let rows_in_use: HashSet<_> = self.graph.edges().map(|edge| edge.row).collect();
        (self.graph.columns() as f64 - rows_in_use.len() as f64) / self.sent_columns() as f64
    }

    fn sent_columns(&self) -> usize {
        self.punctured.iter().filter(|&&punctured| !punctured).count()
    }
}
