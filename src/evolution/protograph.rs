//! The fast engine for protographs: one message for each edge, updated only at moving positions.

use std::sync::Arc;

use fearless_simd::dispatch;

use super::{
    Signal,
    engine::{Conditions, Engine, paths_from_both_ends},
    stretches::Stretches,
};
use crate::model::{Distribution, Edge, Form, ProtographChain, other_form};

const ONE: Form = [1.0; 4];

#[inline(always)]
fn times(a: Form, b: Form) -> Form {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]]
}

#[inline(always)]
fn power(base: Form, exponent: u32) -> Form {
    (0..exponent).fold(ONE, |product, _| times(product, base))
}

/// A node's edge: where its messages lie, counted from those of the node's position.
#[derive(Clone, Copy)]
struct Socket {
    offset: usize,
    count: u32,
}

/// Sends along each socket the product of `start` and all the other inputs, in the other form.
///
/// Returns the sum of all that was sent, before the change of form.
#[inline(always)]
fn update_node(start: Form, sockets: &[Socket], inputs: &[Form], outputs: &mut [Form]) -> f64 {
    let mut before = start;
    for &Socket { offset, count } in sockets {
        let others = times(before, power(inputs[offset], count - 1));
        outputs[offset] = others;
        before = times(others, inputs[offset]);
    }
    let (mut after, mut total) = (ONE, [0.0; 4]);
    for &Socket { offset, count } in sockets.iter().rev() {
        let sent = times(outputs[offset], after);
        outputs[offset] = other_form(sent);
        total = std::array::from_fn(|c| total[c] + sent[c]);
        after = times(after, times(inputs[offset], power(inputs[offset], count - 1)));
    }
    total.iter().sum()
}

/// What does not change during a run.
struct Wiring {
    chain: ProtographChain,
    edges: usize,
    rows: Vec<Vec<Socket>>,
    /// Each column's channel, in the `at_most` form, and its edges.
    columns: Vec<(Form, Vec<Socket>)>,
}

/// Messages lie by variable position, with `memory` positions of known bits beyond each end.
#[derive(Clone)]
pub(super) struct ProtographEngine {
    conditions: Conditions,
    wiring: Arc<Wiring>,
    /// In the `known` form, as the checks need it.
    to_check: Vec<Form>,
    /// In the `at_most` form, as the variables need it.
    to_variable: Vec<Form>,
    /// For each position, the sum of its messages below which it counts as having moved again.
    wakes_below: Vec<f64>,
    moved: Stretches,
    due: Stretches,
}

impl ProtographEngine {
    pub fn new(chain: ProtographChain, conditions: Conditions) -> Self {
        let (edges, memory, positions) = (chain.graph.edges().count(), chain.graph.memory(), chain.positions);
        let channel = |&unsent: &bool| if unsent { Distribution::NONE } else { conditions.channel };
        let mut columns: Vec<_> =
            chain.punctured.iter().map(|p| (channel(p).at_most(), Vec::new())).collect();
        let mut rows = vec![Vec::new(); chain.graph.rows()];
        for (index, Edge { shift, row, column, count }) in chain.graph.edges().enumerate() {
            columns[column].1.push(Socket { offset: memory * edges + index, count });
            rows[row].push(Socket { offset: (memory - shift) * edges + index, count });
        }
        let messages = (positions + 2 * memory) * edges;
        let mut engine = Self {
            conditions,
            wiring: Arc::new(Wiring { chain, edges, rows, columns }),
            to_check: vec![Distribution::BOTH.known(); messages],
            to_variable: vec![Distribution::NONE.at_most(); messages],
            wakes_below: vec![f64::INFINITY; positions],
            moved: Stretches::default(),
            due: Stretches::whole(positions),
        };
        engine.update_variables();
        engine
    }

    #[inline(always)]
    fn update_checks(&mut self) {
        for position in self.due.iter().flatten() {
            let base = position * self.wiring.edges;
            for sockets in &self.wiring.rows {
                update_node(ONE, sockets, &self.to_check[base..], &mut self.to_variable[base..]);
            }
        }
    }

    #[inline(always)]
    fn update_variables(&mut self) {
        self.moved.clear();
        for position in self.due.iter().flatten() {
            let base = position * self.wiring.edges;
            let mut total = 0.0;
            for (channel, sockets) in &self.wiring.columns {
                total +=
                    update_node(*channel, sockets, &self.to_variable[base..], &mut self.to_check[base..]);
            }
            if total < self.wakes_below[position] {
                self.wakes_below[position] = total - self.conditions.stillness;
                self.moved.add(position..position + 1);
            }
        }
    }

    /// The distribution at each column that `site` shows.
    fn columns_at(&self, site: usize, signal: Signal) -> impl Iterator<Item = Distribution> {
        let Wiring { chain, columns, edges, .. } = &*self.wiring;
        let (base, columns) =
            if chain.is_single() { (0, &columns[site..=site]) } else { (site * edges, &columns[..]) };
        columns.iter().map(move |(channel, sockets)| {
            let mean = |messages: &[Form], read: fn(Form) -> Distribution| {
                Distribution::mixture(
                    sockets.iter().map(|s| (f64::from(s.count), read(messages[base + s.offset]))),
                )
            };
            self.conditions.decoder.sees(match signal {
                Signal::Output => {
                    Distribution::from_at_most(sockets.iter().fold(*channel, |product, socket| {
                        times(product, power(self.to_variable[base + socket.offset], socket.count))
                    }))
                }
                Signal::ToCheck => mean(&self.to_check, Distribution::from_known),
                Signal::ToVariable => mean(&self.to_variable, Distribution::from_at_most),
            })
        })
    }
}

impl Engine for ProtographEngine {
    fn step(&mut self) -> bool {
        let (memory, positions) = (self.wiring.chain.graph.memory(), self.wiring.chain.positions);
        dispatch!(self.conditions.level, _ => {
            self.due.spread_from(&self.moved, 0, memory, positions + memory);
            self.update_checks();
            self.due.spread_from(&self.moved, memory, memory, positions);
            self.update_variables();
        });
        !self.moved.is_empty()
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        Distribution::mixture(self.columns_at(site, signal).map(|column| (1.0, column)))
    }

    fn residual(&self, site: usize) -> f64 {
        self.columns_at(site, Signal::Output).map(|p| self.conditions.decoder.residual(p)).fold(0.0, f64::max)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        paths_from_both_ends(self.wiring.chain.sites())
    }

    fn bytes(&self) -> usize {
        2 * size_of_val(&self.to_check[..]) + 3 * size_of_val(&self.wakes_below[..])
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
