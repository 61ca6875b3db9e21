//! One frame decoded iteration by iteration, on the schedule that the evolution assumes.

use std::ops::Range;

use super::{
    Code,
    chained::ChainedCode,
    erasures::GROUP,
    peeling::{A, B, Frames, XOR},
    stepping::{self, NEVER, Times},
};
use crate::model::{Decoder, Distribution, Result, Settings};

/// The whole course of a decoding, so that any iteration can be read without replay.
#[derive(Clone, Debug)]
pub struct Flooding {
    decoder: Decoder,
    /// For each bit.
    learnt: Vec<Times>,
    /// The iterations at which the bits met the goal, in order.
    done_at: Vec<u64>,
    iterations: u64,
}

impl Flooding {
    /// Decodes the frame that a simulation with these settings numbers `frame`, from 0.
    pub fn of_frame(code: &Code, settings: &Settings, frame: u64) -> Result<Self> {
        let frames = Frames::<1>::receive(code, settings, &[frame / GROUP]);
        let heard =
            |bit: usize| frames.unknown.each_ref().map(|plane| plane[bit][0] >> (frame % GROUP) & 1 == 0);
        Self::new(code, settings, (0..code.n()).map(heard))
    }

    /// Decodes from whether A, B and A⊕B were `heard` at each bit.
    pub fn new(code: &Code, settings: &Settings, heard: impl Iterator<Item = [bool; 3]>) -> Result<Self> {
        let decoder = settings.decoder();
        let heard = heard.map(|heard| heard.map(|heard| if heard { 0 } else { NEVER })).collect();
        let learnt = match ChainedCode::of(code, settings)? {
            Some(chained) => stepping::slide(&chained, decoder, heard),
            None => stepping::flood(code, decoder, heard),
        };
        let goal = |times: &Times| if decoder == Decoder::Df { times[A].max(times[B]) } else { times[XOR] };
        let mut done_at: Vec<_> = learnt.iter().map(goal).collect();
        done_at.sort_unstable();
        let last_news = || learnt.iter().flatten().copied().filter(|&time| time != NEVER).max().unwrap_or(0);
        let iterations = match (settings.window(), done_at.last()) {
            (Some(window), _) => window.total_iterations(),
            (None, Some(&last)) if last != NEVER => last,
            (None, _) => last_news(),
        };
        Ok(Self { decoder, learnt, done_at, iterations })
    }

    /// The iteration that met the goal everywhere, or else the last that brought anything. A window runs all of its own.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The share of bits at which the goal is missed after `iteration`.
    pub fn residual(&self, iteration: u64) -> f64 {
        let done = self.done_at.partition_point(|&time| time <= iteration.min(self.iterations));
        (self.bits() - done) as f64 / self.bits() as f64
    }

    pub fn bits(&self) -> usize {
        self.learnt.len()
    }

    /// The share of each type among `bits` after `iteration`.
    pub fn shares(&self, bits: Range<usize>, iteration: u64) -> Distribution {
        let iteration = iteration.min(NEVER - 1);
        let mut counts = [0_u32; 5];
        for times in &self.learnt[bits.clone()] {
            let message_type = match times.map(|time| time <= iteration) {
                [false, false, false] => 0,
                [true, false, false] => 1,
                [false, true, false] => 2,
                [false, false, true] => 3,
                _ => 4,
            };
            counts[message_type] += 1;
        }
        self.decoder.sees(Distribution(counts.map(|count| f64::from(count) / bits.len() as f64)))
    }
}
