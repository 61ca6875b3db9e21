//! One frame decoded iteration by iteration, all checks at once, as the evolution assumes.

use std::ops::Range;

use super::{
    Code,
    noise::GROUP,
    peeling::{A, B, Frames, XOR},
};
use crate::model::{Decoder, Distribution, Settings};

const NEVER: u32 = u32::MAX;

/// The whole course of a decoding, so that any iteration can be read without replay.
#[derive(Clone, Debug)]
pub struct Flooding {
    decoder: Decoder,
    /// For each bit, the iterations at which A, B and A⊕B became known.
    learnt: Vec<[u32; 3]>,
    /// After each iteration, from 0, the bits at which the goal is still missed.
    missing: Vec<u32>,
}

impl Flooding {
    /// Decodes the frame that a simulation with these settings numbers `frame`, from 0.
    pub fn of_frame(code: &Code, settings: &Settings, frame: u64) -> Self {
        let frames = Frames::<1>::receive(code, settings, &[frame / GROUP]);
        let heard =
            |bit: usize| frames.unknown.each_ref().map(|plane| plane[bit][0] >> (frame % GROUP) & 1 == 0);
        Self::new(code, settings.decoder(), (0..code.n()).map(heard))
    }

    /// Decodes to a standstill from whether A, B and A⊕B were `heard` at each bit.
    pub fn new(code: &Code, decoder: Decoder, heard: impl Iterator<Item = [bool; 3]>) -> Self {
        let planes = if decoder == Decoder::Cf { XOR } else { A }..XOR + 1;
        let mut learnt: Vec<_> =
            heard.map(|heard| heard.map(|heard| if heard { 0 } else { NEVER })).collect();
        // For each check and plane: how many bits are unknown, and the XOR of their indices.
        let mut open = vec![[(0_u32, 0_u32); 3]; code.checks.row_count()];
        let mut solved = Vec::new();
        for (open, bits) in open.iter_mut().zip(code.checks.rows()) {
            for plane in planes.clone() {
                let unknown = bits.iter().filter(|&&bit| learnt[bit as usize][plane] == NEVER);
                open[plane] = unknown.fold((0, 0), |(count, sum), bit| (count + 1, sum ^ bit));
                solved.extend((open[plane].0 == 1).then_some((open[plane].1, plane)));
            }
        }
        let mut iterations = 0;
        let mut next = Vec::new();
        while solved.iter().any(|&(bit, plane)| learnt[bit as usize][plane] == NEVER) {
            iterations += 1;
            for (bit, news) in solved.drain(..) {
                let times = &mut learnt[bit as usize];
                let completes = planes.clone().any(|plane| plane != news && times[plane] != NEVER);
                for plane in planes.clone() {
                    if times[plane] == NEVER && (plane == news || completes) {
                        times[plane] = iterations;
                        for &check in code.bits.row(bit as usize) {
                            let (count, sum) = &mut open[check as usize][plane];
                            (*count, *sum) = (*count - 1, *sum ^ bit);
                            next.extend((*count == 1).then_some((*sum, plane)));
                        }
                    }
                }
            }
            std::mem::swap(&mut solved, &mut next);
        }
        let done_at =
            |times: &[u32; 3]| if decoder == Decoder::Df { times[A].max(times[B]) } else { times[XOR] };
        let mut gained = vec![0; iterations as usize + 1];
        learnt.iter().map(done_at).filter(|&time| time != NEVER).for_each(|time| gained[time as usize] += 1);
        let mut missing = Vec::new();
        for gained in gained {
            missing.push(missing.last().unwrap_or(&(learnt.len() as u32)) - gained);
            if missing.last() == Some(&0) {
                break;
            }
        }
        Self { decoder, learnt, missing }
    }

    /// The iteration that met the goal everywhere, or else the last that brought anything.
    pub fn iterations(&self) -> u64 {
        self.missing.len() as u64 - 1
    }

    /// The share of bits at which the goal is missed after `iteration`.
    pub fn residual(&self, iteration: u64) -> f64 {
        f64::from(self.missing[iteration.min(self.iterations()) as usize]) / self.bits() as f64
    }

    pub fn bits(&self) -> usize {
        self.learnt.len()
    }

    /// The share of each type among `bits` after `iteration`.
    pub fn shares(&self, bits: Range<usize>, iteration: u64) -> Distribution {
        let iteration = iteration.min(u64::from(NEVER) - 1) as u32;
        let mut counts = [0_u32; 5];
        for times in &self.learnt[bits.clone()] {
            let [a, b, xor] = [A, B, XOR].map(|plane| usize::from(times[plane] <= iteration));
            counts[(a + 2 * b + 3 * xor).min(4)] += 1;
        }
        self.decoder.sees(Distribution(counts.map(|count| f64::from(count) / bits.len() as f64)))
    }
}
