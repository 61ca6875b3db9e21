//! The recursion as the paper prints it: the oracle for the fast engines, and their baseline.

use std::ops::Range;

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
    /// What the variables send: one for each position, or one for each protograph edge and position.
    to_check: Vec<Distribution>,
    /// The check outputs: one for each check position, or one for each protograph edge and position.
    to_variable: Vec<Distribution>,
}

impl Literal {
    /// It iterates on the whole chain, even if the `settings` have a window.
    #[cfg(test)]
    pub fn new(settings: &Settings) -> Self {
        Self::of(settings.coupled(), settings)
    }

    /// Under the channel and the decoder of `settings`.
    pub(super) fn of(ensemble: Coupled, settings: &Settings) -> Self {
        let (edges, messages) = match &ensemble {
            Coupled::Random(chain) => (Vec::new(), chain.positions + chain.width - 1),
            Coupled::Protograph(chain) => {
                (chain.graph.edges().collect(), chain.positions * chain.graph.edges().count())
            }
        };
        let mut literal = Self {
            settings: settings.clone(),
            to_check: vec![Distribution::NONE; ensemble.positions() * edges.len().max(1)],
            to_variable: vec![Distribution::NONE; messages],
            ensemble,
            edges,
        };
        literal.update_variables(0..literal.ensemble.positions());
        literal
    }

    pub fn step(&mut self) {
        self.iterate(0..self.ensemble.positions());
    }

    /// Updates every check that has a neighbour among `positions`, and then their variables.
    pub(super) fn iterate(&mut self, positions: Range<usize>) {
        self.update_checks(positions.clone());
        self.update_variables(positions);
    }

    fn update_checks(&mut self, positions: Range<usize>) {
        let first = self.messages_of(&positions).start;
        let sent: Vec<_> = match &self.ensemble {
            Coupled::Random(chain) => {
                let (rho, reach) = (chain.rho.edge_polynomial(), chain.width - 1);
                let from = |shifted: usize| self.sent_to_check(shifted.checked_sub(reach));
                let inputs: Vec<_> = (positions.start..positions.end + 2 * reach).map(from).collect();
                inputs.windows(chain.width).map(|w| node(&CHK, Distribution::BOTH, mean(w), &rho)).collect()
            }
            Coupled::Protograph(_) => {
                self.messages_of(&positions).map(|at| self.protograph_check(at)).collect()
            }
        };
        self.to_variable[first..][..sent.len()].copy_from_slice(&sent);
    }

    fn update_variables(&mut self, positions: Range<usize>) {
        let (messages, edges) = (self.messages_of(&positions), &self.edges);
        let sent: Vec<_> = match &self.ensemble {
            Coupled::Random(chain) => {
                let (channel, lambda) = (self.settings.received(), chain.lambda.edge_polynomial());
                let inputs = &self.to_variable[positions.start..positions.end + chain.width - 1];
                inputs.windows(chain.width).map(|w| node(&VAR, channel, mean(w), &lambda)).collect()
            }
            Coupled::Protograph(chain) => {
                let send = |at: usize| {
                    let (position, out) = (at / edges.len(), at % edges.len());
                    self.protograph_variable(chain, position, edges[out].column, Some(out))
                };
                messages.clone().map(send).collect()
            }
        };
        self.to_check[messages].copy_from_slice(&sent);
    }

    /// Where the messages of the variables at `positions` lie.
    fn messages_of(&self, positions: &Range<usize>) -> Range<usize> {
        let each = self.edges.len().max(1);
        positions.start * each..positions.end * each
    }

    /// Beyond either end of the chain, all is known.
    fn sent_to_check(&self, index: Option<usize>) -> Distribution {
        index.and_then(|index| self.to_check.get(index).copied()).unwrap_or(Distribution::BOTH)
    }

    /// What the variables at `positions` send.
    pub(super) fn sent(&self, positions: Range<usize>) -> &[Distribution] {
        &self.to_check[self.messages_of(&positions)]
    }

    pub(super) fn sent_mut(&mut self, positions: Range<usize>) -> &mut [Distribution] {
        let messages = self.messages_of(&positions);
        &mut self.to_check[messages]
    }

    /// Has the variables at `position` send what the channel gave them.
    #[cfg(test)]
    pub(super) fn send_channel(&mut self, position: usize) {
        let channel = self.settings.received();
        let sent: Vec<_> = match &self.ensemble {
            Coupled::Random(_) => vec![channel],
            Coupled::Protograph(chain) => {
                let heard =
                    |edge: &Edge| if chain.punctured[edge.column] { Distribution::NONE } else { channel };
                self.edges.iter().map(heard).collect()
            }
        };
        self.sent_mut(position..position + 1).copy_from_slice(&sent);
    }

    pub(super) fn forget_checks(&mut self) {
        self.to_variable.fill(Distribution::NONE);
    }

    /// 1 − P_dec of the least decoded variables at `site`.
    pub(super) fn residual(&self, site: usize) -> f64 {
        let columns = self.columns_at(site, Signal::Output).into_iter();
        columns.map(|types| self.settings.decoder().residual(types)).fold(0.0, f64::max)
    }

    pub(super) fn messages(&self) -> &[Distribution] {
        &self.to_variable
    }

    pub fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.settings.decoder().sees(mean(&self.columns_at(site, signal)))
    }

    /// The distribution at each kind of variable that `site` has.
    fn columns_at(&self, site: usize, signal: Signal) -> Vec<Distribution> {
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

    /// The message of this index that a check sends.
    fn protograph_check(&self, at: usize) -> Distribution {
        let edges = &self.edges;
        let (position, out) = (at / edges.len(), at % edges.len());
        let same_row = edges.iter().enumerate().filter(|(_, edge)| edge.row == edges[out].row);
        same_row.fold(Distribution::BOTH, |p, (index, edge)| {
            let from = (position + edges[out].shift).checked_sub(edge.shift);
            let input = self.sent_to_check(from.map(|from| from * edges.len() + index));
            absorb(&CHK, p, input, edge.count - u32::from(index == out))
        })
    }
}
