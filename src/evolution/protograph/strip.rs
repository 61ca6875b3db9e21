//! What the window, folding and pinning need of a protograph chain.

use std::{ops::Range, sync::Arc};

use super::{ProtographEngine, Wiring};
use crate::{
    evolution::{
        folding::Strip,
        node::{Product, Rule, Socket, faintness},
        pinned::{Totals, Tunable, factors},
        position::Position,
        sliding::Stage,
    },
    model::{Distribution, other_form},
};

impl Stage for ProtographEngine {
    fn read(&self, position: usize) -> Position {
        Position {
            messages: self.to_check[self.edges_of(position)].as_flattened().into(),
            ignorance: self.ignorance(position),
            is_moving: self.is_moving(position..position + 1),
            wakes_below: self.wakes_below[position],
        }
    }

    fn write(&mut self, states: &[Position]) {
        for (position, state) in states.iter().enumerate() {
            let edges = self.edges_of(position);
            self.to_check[edges].as_flattened_mut().copy_from_slice(&state.messages);
        }
    }

    fn send(&mut self, positions: Range<usize>, types: Distribution) {
        let edges = self.edges_of(positions.start).start..self.edges_of(positions.end).start;
        self.to_check[edges].fill(types.known());
    }

    fn wake(&mut self) {
        self.wakes_below.fill(f64::INFINITY);
        self.moved.cover(self.positions);
    }

    fn duplicate_stage(&self) -> Box<dyn Stage> {
        Box::new(self.clone())
    }
}

impl Strip for ProtographEngine {
    fn ignorance(&self, position: usize) -> f64 {
        let messages = &self.to_check[position * self.wiring.edges..];
        let of_edge = |socket: &Socket| {
            let known = messages[socket.offset];
            other_form(known).iter().sum::<f64>() + if socket.pools { faintness(known) } else { 0.0 }
        };
        self.wiring.columns.iter().flat_map(|column| &column.sockets).map(of_edge).sum()
    }

    fn is_moving(&self, positions: Range<usize>) -> bool {
        self.moved.overlap(positions)
    }

    fn level(&mut self, positions: Range<usize>, source: usize) {
        for position in positions {
            let (from, to) = (self.edges_of(source), self.edges_of(position));
            self.to_check.copy_within(from, to.start);
        }
    }

    fn rebuilt(&self, positions: &[&Position]) -> Box<dyn Strip> {
        let mut chain = Self::blank(self.wiring.clone(), positions.len(), self.conditions);
        for (position, state) in positions.iter().enumerate() {
            let edges = chain.edges_of(position);
            chain.to_check[edges].as_flattened_mut().copy_from_slice(&state.messages);
            chain.wakes_below[position] = state.wakes_below;
        }
        Box::new(chain)
    }

    fn duplicate_strip(&self) -> Box<dyn Strip> {
        Box::new(self.clone())
    }
}

/// On a channel that is not faint, the columns that pool are just the unsent ones.
impl Tunable for ProtographEngine {
    fn totals(&self, positions: usize) -> Totals {
        let mut totals = Totals::default();
        for column in &self.wiring.columns {
            let total = if column.pools { &mut totals.unsent } else { &mut totals.sent };
            for socket in &column.sockets {
                for &known in self.to_check[socket.offset..].iter().step_by(self.wiring.edges).take(positions)
                {
                    let at_most = other_form(known);
                    *total = std::array::from_fn(|c| total[c] + at_most[c]);
                }
            }
        }
        totals
    }

    fn retune(&mut self, channel: Distribution) {
        let factors = factors(self.conditions.channel, channel);
        let Wiring { columns, edges, .. } = Arc::make_mut(&mut self.wiring);
        for column in columns.iter_mut().filter(|column| !column.pools) {
            column.channel = channel.at_most();
            for socket in &column.sockets {
                for known in self.to_check[socket.offset..].iter_mut().step_by(*edges).take(self.positions) {
                    *known = other_form(Product::join(other_form(*known), factors));
                }
            }
        }
        self.conditions.channel = channel;
        self.moved.cover(self.positions);
    }
}
