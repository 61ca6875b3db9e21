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
        let learnt = heard.map(|heard| heard.map(|heard| if heard { 0 } else { NEVER })).collect();
        let mut decoding = Decoding::new(code, decoder, learnt);
        while decoding.iterate() {}
        let missing = missing_by_iteration(decoder, &decoding.learnt, decoding.iteration);
        Self { decoder, learnt: decoding.learnt, missing }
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

/// The bits that miss the goal after each iteration from 0, until none do or the `last` is reached.
fn missing_by_iteration(decoder: Decoder, learnt: &[[u32; 3]], last: u32) -> Vec<u32> {
    let mut gained = vec![0; last as usize + 1];
    for times in learnt {
        let done_at = if decoder == Decoder::Df { times[A].max(times[B]) } else { times[XOR] };
        if done_at != NEVER {
            gained[done_at as usize] += 1;
        }
    }
    let (mut missing, mut left) = (Vec::new(), learnt.len() as u32);
    for gained in gained {
        left -= gained;
        missing.push(left);
        if left == 0 {
            break;
        }
    }
    missing
}

/// The bits of a check that are unknown in one plane.
#[derive(Clone, Copy, Default)]
struct Unknowns {
    count: u32,
    /// The XOR of their indices, which is the index itself once only one is left.
    sum: u32,
}

impl Unknowns {
    fn single(self) -> Option<u32> {
        (self.count == 1).then_some(self.sum)
    }
}

/// A decoding under way.
struct Decoding<'a> {
    code: &'a Code,
    /// Those of A, B and A⊕B that take part.
    planes: Range<usize>,
    learnt: Vec<[u32; 3]>,
    /// For each check and plane.
    unknowns: Vec<[Unknowns; 3]>,
    /// The bits and planes that checks will give in the next iteration.
    solved: Vec<(u32, usize)>,
    iteration: u32,
}

impl<'a> Decoding<'a> {
    fn new(code: &'a Code, decoder: Decoder, learnt: Vec<[u32; 3]>) -> Self {
        let first_plane = if decoder == Decoder::Cf { XOR } else { A };
        let planes = first_plane..XOR + 1;
        let mut unknowns = vec![[Unknowns::default(); 3]; code.checks.row_count()];
        let mut solved = Vec::new();
        for (of_check, bits) in unknowns.iter_mut().zip(code.checks.rows()) {
            for plane in planes.clone() {
                let unknowns = &mut of_check[plane];
                for &bit in bits.iter().filter(|&&bit| learnt[bit as usize][plane] == NEVER) {
                    unknowns.count += 1;
                    unknowns.sum ^= bit;
                }
                solved.extend(unknowns.single().map(|bit| (bit, plane)));
            }
        }
        Self { code, planes, learnt, unknowns, solved, iteration: 0 }
    }

    /// Runs an iteration, unless it would bring nothing. Says whether it did.
    fn iterate(&mut self) -> bool {
        if self.solved.iter().all(|&(bit, plane)| self.knows(bit, plane)) {
            return false;
        }
        self.iteration += 1;
        for (bit, news) in std::mem::take(&mut self.solved) {
            // Any two planes give the third.
            let gives_all = self.planes.clone().any(|plane| plane != news && self.knows(bit, plane));
            for plane in self.planes.clone() {
                if (plane == news || gives_all) && !self.knows(bit, plane) {
                    self.learn(bit, plane);
                }
            }
        }
        true
    }

    fn knows(&self, bit: u32, plane: usize) -> bool {
        self.learnt[bit as usize][plane] != NEVER
    }

    fn learn(&mut self, bit: u32, plane: usize) {
        self.learnt[bit as usize][plane] = self.iteration;
        for &check in self.code.bits.row(bit as usize) {
            let unknowns = &mut self.unknowns[check as usize][plane];
            unknowns.count -= 1;
            unknowns.sum ^= bit;
            self.solved.extend(unknowns.single().map(|last| (last, plane)));
        }
    }
}
