//! What the window, folding and pinning need of a random chain.

use std::ops::Range;

use fearless_simd::dispatch;

use super::{Chain, expand, reduce};
use crate::{
    evolution::{
        folding::Strip,
        kernel::window_sum,
        messages::PHASES,
        pinned::{Totals, Tunable, factors},
        position::Position,
        sliding::Stage,
    },
    model::Distribution,
};

impl<const N: usize> Stage for Chain<N> {
    fn read(&self, position: usize) -> Position {
        Position {
            messages: self.to_check.get(self.margin + position)[..].into(),
            ignorance: self.ignorance(position),
            is_moving: self.is_moving(position..position + 1),
            wakes_below: self.wakes_below[position / PHASES],
        }
    }

    fn write(&mut self, states: &[Position]) {
        for (position, state) in states.iter().enumerate() {
            self.to_check.set(self.margin + position, &state.messages);
        }
        // The mirror images in the centre's column count when the engine asks whether that has moved.
        self.reflect();
    }

    fn send(&mut self, positions: Range<usize>, types: Distribution) {
        if !positions.is_empty() {
            self.to_check
                .fill(self.margin + positions.start..self.margin + positions.end, reduce(types.at_most()));
            self.reflect();
        }
    }

    fn wake(&mut self) {
        let columns = self.centre / PHASES + 1;
        self.wakes_below[..columns].fill(f64::INFINITY);
        self.moved.cover(columns);
    }

    fn duplicate_stage(&self) -> Box<dyn Stage> {
        Box::new(self.clone())
    }
}

impl<const N: usize> Strip for Chain<N> {
    fn ignorance(&self, position: usize) -> f64 {
        self.to_check.get(self.margin + position).iter().sum()
    }

    fn is_moving(&self, positions: Range<usize>) -> bool {
        self.moved.overlap(positions.start / PHASES..positions.end.div_ceil(PHASES))
    }

    fn level(&mut self, positions: Range<usize>, source: usize) {
        let messages = self.to_check.get(self.margin + source);
        self.to_check.fill(self.margin + positions.start..self.margin + positions.end, messages);
    }

    fn rebuilt(&self, half: &[&Position]) -> Box<dyn Strip> {
        let positions = 2 * half.len() - self.positions % 2;
        let mut chain = Self::of(self.nodes.clone(), positions, self.width, self.conditions);
        for (position, state) in half.iter().enumerate() {
            chain.to_check.set(chain.margin + position, &state.messages);
            chain.wakes_below[position / PHASES] = state.wakes_below;
        }
        chain.reflect();
        Box::new(chain)
    }

    fn duplicate_strip(&self) -> Box<dyn Strip> {
        Box::new(self.clone())
    }
}

impl<const N: usize> Tunable for Chain<N> {
    fn totals(&self, positions: usize) -> Totals {
        let sums = dispatch!(self.conditions.level, simd => window_sum(simd, &self.to_check, self.margin, positions));
        Totals { sent: expand(sums), unsent: [0.0; 4] }
    }

    fn retune(&mut self, channel: Distribution) {
        let factors = reduce(factors(self.conditions.channel, channel));
        dispatch!(self.conditions.level, _ => self.to_check.scale(factors));
        (self.conditions.channel, self.channel) = (channel, reduce(channel.at_most()));
        self.moved.cover(self.centre / PHASES + 1);
    }
}
