//! The potential of a base matrix. That of a chain is the sum of its components.

use std::collections::BTreeMap;

use super::{entropy, pure_types};
use crate::{
    analysis::{Watched, Watcher},
    evolution::node::{self, Product, Rule, Socket},
    model::{Distribution, Form, ProtographChain, Settings, other_form},
};

const MAX_ITERATIONS: usize = 20_000;
const SETTLED: f64 = 1e-11;
/// Partly decoded states are looked for at this many smaller values of e.
const RUNGS: u32 = 48;

/// What the variables send along each edge, in the `known` form.
type Messages = Vec<Form>;

pub struct ProtographPotential<'a> {
    edges: usize,
    rows: Vec<Vec<Socket>>,
    columns: Vec<Vec<Socket>>,
    punctured: &'a [bool],
    watcher: &'a dyn Watcher,
}

/// A fixed point's potential, and whether it meets the decoder's goal.
struct Level {
    potential: f64,
    is_decoded: bool,
}

impl<'a> ProtographPotential<'a> {
    pub fn new(
        ProtographChain { graph, punctured, .. }: &'a ProtographChain,
        watcher: &'a dyn Watcher,
    ) -> Self {
        let mut counts = BTreeMap::new();
        for edge in graph.edges() {
            *counts.entry((edge.row, edge.column)).or_insert(0) += edge.count;
        }
        let (mut rows, mut columns) = (vec![Vec::new(); graph.rows()], vec![Vec::new(); graph.columns()]);
        for (offset, (&(row, column), &count)) in counts.iter().enumerate() {
            let socket = Socket { offset, count, pools: false };
            rows[row].push(socket);
            columns[column].push(socket);
        }
        Self { edges: counts.len(), rows, columns, punctured, watcher }
    }

    /// Whether the fixed point of least potential, among those reached from the pure types, is decoded.
    pub fn predicts_success(&self, settings: &Settings) -> Watched<bool> {
        Ok(self.lowest_pure(settings)?.is_decoded)
    }

    /// The same, among more of them. One part of a matrix can hold out after the rest has decoded. Such states
    /// show as e falls and the parts give way one by one.
    pub fn predicts_success_of_every_part(&self, settings: &Settings) -> Watched<bool> {
        let lowest = self.lowest_pure(settings)?;
        if !lowest.is_decoded {
            return Ok(false);
        }
        let mut stuck = vec![Distribution::NONE.known(); self.edges];
        for rung in (0..RUNGS).rev() {
            let epsilon = settings.epsilon() * f64::from(rung) / f64::from(RUNGS);
            stuck = self.settle(settings.received_at(epsilon)?, stuck)?;
            let level = self.level_from(settings, stuck.clone())?;
            if level.is_decoded {
                break;
            } else if level.potential < lowest.potential {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn lowest_pure(&self, settings: &Settings) -> Watched<Level> {
        let level = |start| self.level_from(settings, vec![start; self.edges]);
        let [others @ .., all_known] = pure_types();
        let mut lowest = level(all_known)?;
        // No fixed point knows more than that one, so if it is not decoded, it does not matter which is lowest.
        if !lowest.is_decoded {
            return Ok(lowest);
        }
        for start in others {
            let level = level(start)?;
            if level.potential < lowest.potential {
                lowest = level;
            }
        }
        Ok(lowest)
    }

    /// What each column starts from, in the `at_most` form.
    fn heard(&self, channel: Distribution) -> impl Iterator<Item = Form> {
        self.punctured.iter().map(move |&unsent| if unsent { Distribution::NONE } else { channel }.at_most())
    }

    /// What the checks answer, in the `at_most` form.
    fn answers(&self, messages: &Messages) -> Vec<Form> {
        let mut answers = vec![Product::NEUTRAL; self.edges];
        for row in &self.rows {
            node::update::<Product>(Product::NEUTRAL, row, (messages, &mut answers), |_, known| {
                converted(known)
            });
        }
        answers
    }

    /// Runs the uncoupled recursion to a fixed point.
    fn settle(&self, channel: Distribution, mut messages: Messages) -> Watched<Messages> {
        let mut next = messages.clone();
        for _ in 0..MAX_ITERATIONS {
            self.watcher.check()?;
            let answers = self.answers(&messages);
            for (column, heard) in self.columns.iter().zip(self.heard(channel)) {
                node::update::<Product>(heard, column, (&answers, &mut next), |_, at_most| {
                    converted(at_most)
                });
            }
            std::mem::swap(&mut messages, &mut next);
            if messages.as_flattened().iter().zip(next.as_flattened()).all(|(a, b)| (a - b).abs() < SETTLED) {
                break;
            }
        }
        Ok(messages)
    }

    /// That of the fixed point which `start` leads to.
    fn level_from(&self, settings: &Settings, start: Messages) -> Watched<Level> {
        let messages = self.settle(settings.received(), start)?;
        let answers = self.answers(&messages);
        let joined = |start: Form, sockets: &[Socket], inputs: &[Form]| {
            let each = sockets.iter().map(|socket| Product::repeat(inputs[socket.offset], socket.count));
            each.fold(start, Product::join)
        };
        let mut level = Level { potential: 0.0, is_decoded: true };
        for row in &self.rows {
            let of_row = entropy(joined(Product::NEUTRAL, row, &messages));
            level.potential += of_row;
            for socket in row {
                let of_answer = Distribution::from_at_most(answers[socket.offset]).entropy();
                level.potential += f64::from(socket.count) * (of_answer - of_row);
            }
        }
        for (column, heard) in self.columns.iter().zip(self.heard(settings.received())) {
            let output = Distribution::from_at_most(joined(heard, column, &answers));
            level.potential -= output.entropy();
            level.is_decoded &= settings.decoder().residual(output) < settings.target();
        }
        Ok(level)
    }
}

/// Rounding must not carry a probability out of range, where it could grow without end.
fn converted(form: Form) -> Form {
    other_form(form).map(|x| x.clamp(0.0, 1.0))
}
