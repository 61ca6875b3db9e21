//! The recursion as the paper prints it: the oracle for the fast engines, and their baseline.

use std::iter::repeat_n;

use super::Signal;
use crate::model::{Coupled, Distribution, Edge, Polynomial, ProtographChain, Settings};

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
#[derive(Clone)]
pub struct Literal {
    settings: Settings,
    ensemble: Coupled,
    /// Those of a protograph.
    edges: Vec<Edge>,
    /// The check outputs: one for each check position, or one for each protograph edge and position.
    to_variable: Vec<Distribution>,
}

impl Literal {
    pub fn new(settings: &Settings) -> Self {
        let ensemble = settings.coupled();
        let (edges, messages) = match &ensemble {
            Coupled::Random(chain) => (Vec::new(), chain.positions + chain.width - 1),
            Coupled::Protograph(chain) => {
                (chain.graph.edges().collect(), chain.positions * chain.graph.edges().count())
            }
        };
        Self { settings: settings.clone(), ensemble, edges, to_variable: vec![Distribution::NONE; messages] }
    }

    pub fn step(&mut self) {
        self.to_variable = match &self.ensemble {
            Coupled::Random(chain) => {
                let (channel, lambda, rho) =
                    (self.settings.received(), chain.lambda.edge_polynomial(), chain.rho.edge_polynomial());
                let outside = || repeat_n(Distribution::BOTH, chain.width - 1);
                let inside =
                    self.to_variable.windows(chain.width).map(|w| node(&VAR, channel, mean(w), &lambda));
                let to_check: Vec<_> = outside().chain(inside).chain(outside()).collect();
                to_check.windows(chain.width).map(|w| node(&CHK, Distribution::BOTH, mean(w), &rho)).collect()
            }
            Coupled::Protograph(chain) => self.protograph_checks(chain),
        };
    }

    pub(super) fn messages(&self) -> &[Distribution] {
        &self.to_variable
    }

    pub fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.settings.decoder().sees(mean(&self.columns_at(site, signal)))
    }

    /// The distribution at each kind of variable that `site` has.
    pub(super) fn columns_at(&self, site: usize, signal: Signal) -> Vec<Distribution> {
        let chain = match &self.ensemble {
            Coupled::Protograph(chain) => chain,
            Coupled::Random(chain) => {
                let (channel, arriving) =
                    (self.settings.received(), mean(&self.to_variable[site..site + chain.width]));
                return vec![match signal {
                    Signal::Output => node(&VAR, channel, arriving, &chain.lambda.node_polynomial()),
                    Signal::ToCheck => node(&VAR, channel, arriving, &chain.lambda.edge_polynomial()),
                    Signal::ToVariable => arriving,
                }];
            }
        };
        let (position, columns) =
            if chain.is_single() { (0, site..site + 1) } else { (site, 0..chain.graph.columns()) };
        let at_column = |column: usize| {
            let over_edges = |message: &dyn Fn(usize) -> Distribution| {
                let own = self.edges.iter().enumerate().filter(|(_, edge)| edge.column == column);
                Distribution::mixture(own.map(|(index, edge)| (f64::from(edge.count), message(index))))
            };
            match signal {
                Signal::Output => self.protograph_variable(chain, position, column, None),
                Signal::ToCheck => {
                    over_edges(&|edge| self.protograph_variable(chain, position, column, Some(edge)))
                }
                Signal::ToVariable => {
                    over_edges(&|edge| self.to_variable[position * self.edges.len() + edge])
                }
            }
        };
        columns.map(at_column).collect()
    }

    /// What a variable knows from the channel and all its edges, one copy of `except` aside.
    fn protograph_variable(
        &self,
        chain: &ProtographChain,
        position: usize,
        column: usize,
        except: Option<usize>,
    ) -> Distribution {
        let edges = &self.edges;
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
        let edges = &self.edges;
        let messages = || (0..self.to_variable.len()).map(|at| (at / edges.len(), at % edges.len()));
        let to_check: Vec<_> = messages()
            .map(|(position, out)| self.protograph_variable(chain, position, edges[out].column, Some(out)))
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
