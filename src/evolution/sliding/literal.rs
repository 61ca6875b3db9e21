//! The window as it is defined, on the literal recursion of the whole chain: the oracle, and the baseline.

use crate::{
    evolution::{Literal, Signal},
    model::{Distribution, Settings, Window},
};

pub struct LiteralWindow {
    settings: Settings,
    window: Window,
    literal: Literal,
    iteration: u64,
    /// For each position that has left, what it showed last of each of [`Signal::ALL`].
    departed: Vec<[Distribution; 3]>,
    has_missed: bool,
}

impl LiteralWindow {
    pub fn new(settings: &Settings) -> Self {
        let (window, mut literal) = (settings.window().unwrap(), Literal::new(settings));
        literal.sent_mut(window.length..window.chain).fill(Distribution::NONE);
        Self {
            settings: settings.clone(),
            window,
            literal,
            iteration: 0,
            departed: Vec::new(),
            has_missed: false,
        }
    }

    pub fn step(&mut self) {
        let (first, Window { chain, length, iterations }) = (self.departed.len(), self.window);
        if first == chain {
            return;
        }
        let end = (first + length).min(chain);
        if self.iteration.is_multiple_of(iterations) && end == first + length {
            self.literal.send_channel(end - 1);
        }
        self.literal.iterate(first..end);
        self.iteration += 1;
        if self.iteration.is_multiple_of(iterations) {
            self.departed.push(Signal::ALL.map(|signal| self.literal.distribution(first, signal)));
            self.has_missed |= self.literal.residual(first) >= self.settings.target();
        }
    }

    /// Runs until a position misses the target, or all have met it.
    pub fn decodes(mut self) -> bool {
        while !self.has_missed && self.departed.len() < self.window.chain {
            self.step();
        }
        !self.has_missed
    }

    pub fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        if let Some(signals) = self.departed.get(site) {
            signals[signal as usize]
        } else if site < self.window.covered(self.window.placement_at(self.iteration)).end {
            self.literal.distribution(site, signal)
        } else if signal == Signal::Output {
            Literal::new(&self.settings).distribution(site, signal)
        } else {
            Distribution::NONE
        }
    }
}
