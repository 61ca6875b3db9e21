//! The recursion as the paper prints it: the oracle for the fast engines, and their baseline.

use std::iter::repeat_n;

use crate::model::{Distribution, Edge, Ensemble, Polynomial, ProtographChain, RandomChain, Settings};

/// The type that a node sends for each pair of input types, counted from 0.
pub type Table = [[usize; 5]; 5];

pub const VAR: Table = [[0, 1, 2, 3, 4], [1, 1, 4, 4, 4], [2, 4, 2, 4, 4], [3, 4, 4, 3, 4], [4, 4, 4, 4, 4]];
pub const CHK: Table = [[0, 0, 0, 0, 0], [0, 1, 0, 0, 1], [0, 0, 2, 0, 2], [0, 0, 0, 3, 3], [0, 1, 2, 3, 4]];

/// The transition matrix of a node with one more input: entry (i, j) is P(j → i).
fn transitions(table: &Table, input: Distribution) -> [[f64; 5]; 5] {
    let mut matrix = [[0.0; 5]; 5];
    for (row, p) in table.iter().zip(input.0) {
        for (from, &to) in row.iter().enumerate() {
            matrix[to][from] += p;
        }
    }
    matrix
}

/// Applies the matrix of `input` to `start`, `times` over.
fn absorb(table: &Table, start: Distribution, input: Distribution, times: u32) -> Distribution {
    let matrix = transitions(table, input);
    let product = (0..times).fold(start.0, |p, _| matrix.map(|row| (0..5).map(|j| row[j] * p[j]).sum()));
    // Rounding in the total mass is raised to a power in each iteration, and would soon be all there is.
    let mass: f64 = product.iter().sum();
    Distribution(product.map(|p| p / mass))
}

fn node(table: &Table, start: Distribution, input: Distribution, inputs: &Polynomial) -> Distribution {
    Distribution::mixture(inputs.0.iter().map(|&(times, share)| (share, absorb(table, start, input, times))))
}

fn mean(window: &[Distribution]) -> Distribution {
    Distribution::mixture(window.iter().map(|&part| (1.0, part)))
}

/// The literal recursion on any ensemble.
pub struct Literal {
    settings: Settings,
    ensemble: Ensemble,
    /// The check outputs: one for each check position, or one for each protograph edge and position.
    to_variable: Vec<Distribution>,
}

impl Literal {
    pub fn new(settings: &Settings) -> Self {
        let ensemble = settings.ensemble();
        let messages = match &ensemble {
            Ensemble::Random(chain) => chain.positions() + chain.width - 1,
            Ensemble::Protograph(chain) => chain.positions * chain.graph.edges().count(),
        };
        Self { settings: settings.clone(), ensemble, to_variable: vec![Distribution::NONE; messages] }
    }

    pub fn step(&mut self) {
        self.to_variable = match &self.ensemble {
            Ensemble::Random(chain) => {
                let outside = || repeat_n(Distribution::BOTH, chain.width - 1);
                let inside = self.chain_variables(chain, &chain.lambda.edge_polynomial());
                let to_check: Vec<_> = outside().chain(inside).chain(outside()).collect();
                let rho = chain.rho.edge_polynomial();
                to_check.windows(chain.width).map(|w| node(&CHK, Distribution::BOTH, mean(w), &rho)).collect()
            }
            Ensemble::Protograph(chain) => self.protograph_checks(chain),
        };
    }

    /// P_out at each site.
    pub fn profile(&self) -> Vec<Distribution> {
        let outputs = match &self.ensemble {
            Ensemble::Random(chain) => self.chain_variables(chain, &chain.lambda.node_polynomial()),
            Ensemble::Protograph(chain) => {
                let (edges, columns): (Vec<_>, _) = (chain.graph.edges().collect(), chain.graph.columns());
                let all: Vec<_> = (0..chain.positions * columns)
                    .map(|at| self.protograph_variable(chain, &edges, at / columns, at % columns, None))
                    .collect();
                all.chunks(if chain.is_single() { 1 } else { columns }).map(mean).collect()
            }
        };
        outputs.into_iter().map(|output| self.settings.decoder().sees(output)).collect()
    }

    fn chain_variables(&self, chain: &RandomChain, inputs: &Polynomial) -> Vec<Distribution> {
        let channel = self.settings.received();
        self.to_variable
            .windows(chain.width)
            .map(|window| node(&VAR, channel, mean(window), inputs))
            .collect()
    }

    /// What a variable knows from the channel and all its edges, one copy of `except` aside.
    fn protograph_variable(
        &self,
        chain: &ProtographChain,
        edges: &[Edge],
        position: usize,
        column: usize,
        except: Option<usize>,
    ) -> Distribution {
        let channel = if chain.punctured[column] { Distribution::NONE } else { self.settings.received() };
        edges.iter().enumerate().filter(|(_, edge)| edge.column == column).fold(
            channel,
            |p, (index, edge)| {
                let times = edge.count - u32::from(except == Some(index));
                absorb(&VAR, p, self.to_variable[position * edges.len() + index], times)
            },
        )
    }

    fn protograph_checks(&self, chain: &ProtographChain) -> Vec<Distribution> {
        let edges: Vec<_> = chain.graph.edges().collect();
        let messages = || (0..self.to_variable.len()).map(|at| (at / edges.len(), at % edges.len()));
        let to_check: Vec<_> = messages()
            .map(|(position, out)| {
                self.protograph_variable(chain, &edges, position, edges[out].column, Some(out))
            })
            .collect();
        let check = |(position, out): (usize, usize)| {
            let same_row = edges.iter().enumerate().filter(|(_, edge)| edge.row == edges[out].row);
            same_row.fold(Distribution::BOTH, |p, (index, edge)| {
                let from = (position + edges[out].shift).checked_sub(edge.shift);
                let input = from.and_then(|from| to_check.get(from * edges.len() + index));
                absorb(&CHK, p, *input.unwrap_or(&Distribution::BOTH), edge.count - u32::from(index == out))
            })
        };
        messages().map(check).collect()
    }
}
