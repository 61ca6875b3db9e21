//! The fast engine for protographs: one message for each edge, updated only at moving positions.

mod strip;

use std::{ops::Range, sync::Arc};

use fearless_simd::dispatch;

use super::{
    Signal,
    engine::{Conditions, Engine, paths_from_both_ends},
    node::{self, Pool, Product, Rule, Socket, faintness, scarce},
    stretches::Stretches,
};
use crate::model::{Distribution, Edge, Form, ProtographChain, Sites, other_form};

#[derive(Clone)]
struct Column {
    /// Whether it works as a [`Pool`], in the `known` form, and not as a product in the `at_most` form.
    ///
    /// Checks with two edges to columns that know next to nothing can amplify the least trace of knowledge.
    /// In the `at_most` form that trace would be lost, or swamped by rounding.
    pools: bool,
    /// In the column's form.
    channel: Form,
    sockets: Vec<Socket>,
}

impl Column {
    fn new(channel: Distribution, is_sent: bool) -> Self {
        // What is never heard stays at exactly 0 in either form.
        let is_faint = scarce(channel).is_some_and(|scarce| scarce.iter().any(|&known| known > 0.0));
        let (pools, channel) = match (is_sent, is_faint) {
            (false, _) => (true, Distribution::NONE.known()),
            (true, true) => (true, channel.known()),
            (true, false) => (false, channel.at_most()),
        };
        Self { pools, channel, sockets: Vec::new() }
    }

    /// Sends its messages to the checks. Returns a measure of what they do not know, which only ever falls.
    #[inline(always)]
    fn update(&self, inputs: &[Form], outputs: &mut [Form]) -> f64 {
        let (mut unknown, mut faint) = ([0.0; 4], 0.0);
        let mut count = |at_most: Form| unknown = std::array::from_fn(|c| unknown[c] + at_most[c]);
        if self.pools {
            node::update::<Pool>(self.channel, &self.sockets, (inputs, outputs), |_, known| {
                count(other_form(known));
                faint += faintness(known);
                known
            });
        } else {
            node::update::<Product>(self.channel, &self.sockets, (inputs, outputs), |_, at_most| {
                count(at_most);
                other_form(at_most)
            });
        }
        unknown.iter().sum::<f64>() + faint
    }

    /// The channel joined with all `inputs`.
    fn output(&self, inputs: &[Form]) -> Distribution {
        self.read(if self.pools { self.join_all::<Pool>(inputs) } else { self.join_all::<Product>(inputs) })
    }

    fn join_all<R: Rule>(&self, inputs: &[Form]) -> Form {
        let each = self.sockets.iter().map(|socket| R::repeat(inputs[socket.offset], socket.count));
        each.fold(self.channel, R::join)
    }

    /// What a message in the column's form means.
    fn read(&self, form: Form) -> Distribution {
        if self.pools { Distribution::from_known(form) } else { Distribution::from_at_most(form) }
    }
}

/// What does not change during a run.
#[derive(Clone)]
struct Wiring {
    memory: usize,
    edges: usize,
    rows: Vec<Vec<Socket>>,
    columns: Vec<Column>,
    /// What each edge of a position carries to its variable at first.
    nothing_known: Vec<Form>,
}

/// Messages lie by variable position, with `memory` positions of known bits beyond each end.
#[derive(Clone)]
pub(super) struct ProtographEngine {
    conditions: Conditions,
    wiring: Arc<Wiring>,
    positions: usize,
    /// In the `known` form, as the checks need it.
    to_check: Vec<Form>,
    /// In the form of the column that it goes to.
    to_variable: Vec<Form>,
    /// For each position, the sum of its messages below which it counts as having moved again.
    wakes_below: Vec<f64>,
    moved: Stretches,
    due: Stretches,
}

impl ProtographEngine {
    pub fn new(chain: &ProtographChain, conditions: Conditions) -> Self {
        let (edges, memory, positions) = (chain.graph.edges().count(), chain.graph.memory(), chain.positions);
        let mut columns: Vec<_> =
            chain.punctured.iter().map(|&unsent| Column::new(conditions.channel, !unsent)).collect();
        let mut rows = vec![Vec::new(); chain.graph.rows()];
        let mut nothing_known = Vec::with_capacity(edges);
        for (index, Edge { shift, row, column, count }) in chain.graph.edges().enumerate() {
            let pools = columns[column].pools;
            columns[column].sockets.push(Socket { offset: memory * edges + index, count, pools });
            rows[row].push(Socket { offset: (memory - shift) * edges + index, count, pools });
            nothing_known.push(if pools { Pool::NEUTRAL } else { Product::NEUTRAL });
        }
        let wiring = Arc::new(Wiring { memory, edges, rows, columns, nothing_known });
        let mut engine = Self::blank(wiring, positions, conditions);
        engine.update_variables();
        engine
    }

    /// A chain whose variables have yet to send anything.
    fn blank(wiring: Arc<Wiring>, positions: usize, conditions: Conditions) -> Self {
        let stored_positions = positions + 2 * wiring.memory;
        Self {
            conditions,
            to_check: vec![Distribution::BOTH.known(); stored_positions * wiring.edges],
            to_variable: wiring.nothing_known.repeat(stored_positions),
            wiring,
            positions,
            wakes_below: vec![f64::INFINITY; positions],
            moved: Stretches::whole(positions),
            due: Stretches::whole(positions),
        }
    }

    /// Where the messages of `position` lie.
    fn edges_of(&self, position: usize) -> Range<usize> {
        let Wiring { memory, edges, .. } = *self.wiring;
        (memory + position) * edges..(memory + position + 1) * edges
    }

    #[inline(always)]
    fn update_checks(&mut self) {
        for position in self.due.iter().flatten() {
            let base = position * self.wiring.edges;
            for sockets in &self.wiring.rows {
                let messages = (&self.to_check[base..], &mut self.to_variable[base..]);
                node::update::<Product>(Product::NEUTRAL, sockets, messages, |socket, known| {
                    if socket.pools { known } else { other_form(known) }
                });
            }
        }
    }

    #[inline(always)]
    fn update_variables(&mut self) {
        self.moved.clear();
        for position in self.due.iter().flatten() {
            let base = position * self.wiring.edges;
            let mut total = 0.0;
            for column in &self.wiring.columns {
                total += column.update(&self.to_variable[base..], &mut self.to_check[base..]);
            }
            if total < self.wakes_below[position] {
                self.wakes_below[position] = total - self.conditions.stillness;
                self.moved.add(position..position + 1);
            }
        }
    }

    /// The distribution at each column that `site` shows.
    fn columns_at(&self, site: usize, signal: Signal) -> impl Iterator<Item = Distribution> {
        let Wiring { memory, columns, edges, .. } = &*self.wiring;
        let (base, columns) =
            if *memory == 0 { (0, &columns[site..=site]) } else { (site * edges, &columns[..]) };
        columns.iter().map(move |column| {
            let mean = |messages: &[Form], read: &dyn Fn(Form) -> Distribution| {
                let weighted =
                    |socket: &Socket| (f64::from(socket.count), read(messages[base + socket.offset]));
                Distribution::mixture(column.sockets.iter().map(weighted))
            };
            self.conditions.decoder.sees(match signal {
                Signal::Output => column.output(&self.to_variable[base..]),
                Signal::ToCheck => mean(&self.to_check, &Distribution::from_known),
                Signal::ToVariable => mean(&self.to_variable, &|form| column.read(form)),
            })
        })
    }
}

impl Engine for ProtographEngine {
    fn step(&mut self) -> bool {
        let (memory, positions) = (self.wiring.memory, self.positions);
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
        let is_single = self.wiring.memory == 0;
        paths_from_both_ends(if is_single {
            Sites::columns(self.wiring.columns.len())
        } else {
            Sites::positions(self.positions)
        })
    }

    fn bytes(&self) -> usize {
        2 * size_of_val(&self.to_check[..]) + 3 * size_of_val(&self.wakes_below[..])
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
