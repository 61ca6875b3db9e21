//! The whole exchange with real bits: both nodes encode, the relay decodes, both nodes recover.

use super::{
    Code,
    elimination::{Solver, Triangle},
    erasures::GROUP,
    peeling::{A, B, Frames, XOR},
};
use crate::{
    model::{Result, refuse},
    random::{Purpose, Random},
};

/// Setting up an encoder may take this many word operations: some minutes.
const MAX_WORK: f64 = 2e12;

/// A systematic encoder: the message bits appear unchanged in the codeword.
pub struct Encoder<'a> {
    solver: Solver<'a>,
    n: usize,
}

impl<'a> Encoder<'a> {
    pub fn new(code: &'a Code) -> Result<Self> {
        Ok(Self { solver: Self::peel(code)?.into_solver(), n: code.n() })
    }

    /// Refuses the codes that [`new`](Self::new) refuses, without its long elimination.
    pub fn check(code: &'a Code) -> Result<()> {
        Self::peel(code).map(drop)
    }

    fn peel(code: &'a Code) -> Result<Triangle<'a>> {
        let triangle = Triangle::new(&code.checks, &code.bits);
        if triangle.dense_work() > MAX_WORK {
            refuse!(
                "a code of {} bits is too long to encode; the error rates are the same without --real-bits",
                code.n()
            );
        }
        Ok(triangle)
    }

    /// Where the message bits lie in a codeword.
    pub fn message_bits(&self) -> impl ExactSizeIterator<Item = usize> {
        self.solver.free().iter().map(|&bit| bit as usize)
    }

    /// Encodes 64 messages, one in each lane.
    pub fn encode(&self, messages: &[u64]) -> Vec<u64> {
        let mut codewords = vec![0; self.n];
        self.message_bits().zip(messages).for_each(|(bit, &word)| codewords[bit] = word);
        self.solver.solve(&mut codewords, None);
        codewords
    }
}

/// What the two nodes hold in one group of frames.
pub struct Exchange<'a> {
    encoder: &'a Encoder<'a>,
    messages: [Vec<u64>; 2],
    codewords: [Vec<u64>; 2],
}

impl<'a> Exchange<'a> {
    pub fn new(encoder: &'a Encoder, seed: u64, group: u64) -> Self {
        let mut random = Random::new(seed, Purpose::Messages, group);
        let messages = [A, B].map(|_| encoder.message_bits().map(|_| random.word()).collect::<Vec<_>>());
        Self { encoder, codewords: messages.each_ref().map(|message| encoder.encode(message)), messages }
    }

    fn sent(&self, plane: usize, bit: usize) -> u64 {
        if plane == XOR {
            self.codewords[A][bit] ^ self.codewords[B][bit]
        } else {
            self.codewords[plane][bit]
        }
    }

    /// The code bits of A and B in one frame.
    pub fn pair(&self, bit: usize, lane: u64) -> [bool; 2] {
        [A, B].map(|node| self.codewords[node][bit] >> lane & 1 == 1)
    }

    /// The bits of each other's message that the two nodes get wrong in one frame, from what the relay `broadcast`.
    pub fn wrongly_recovered(&self, lane: u64, broadcast: impl Fn(usize) -> bool) -> u32 {
        let mut wrong = 0;
        for (index, bit) in self.encoder.message_bits().enumerate() {
            let message = |node: usize| self.messages[node][index] >> lane & 1 == 1;
            for (node, other) in [(A, B), (B, A)] {
                wrong += u32::from(broadcast(bit) ^ message(node) != message(other));
            }
        }
        wrong
    }

    /// Gives the relay the bits that the channel let through.
    pub fn transmit(&self, frames: &mut Frames<1>) {
        let heard = |plane: usize| {
            let unknown = frames.unknown[plane].iter().enumerate();
            unknown.map(|(bit, [unknown])| [self.sent(plane, bit) & !unknown]).collect()
        };
        frames.values = Some([A, B, XOR].map(heard));
    }

    /// For each frame, the bits that the relay decoded wrongly, and those that a node recovered wrongly.
    pub fn wrong_bits(&self, frames: &Frames<1>) -> [u32; GROUP as usize] {
        let mut counts = [0; GROUP as usize];
        let mut count = |wrong: u64| {
            if wrong != 0 {
                counts.iter_mut().enumerate().for_each(|(lane, count)| *count += (wrong >> lane & 1) as u32);
            }
        };
        let Some(values) = &frames.values else { return counts };
        for plane in [A, B, XOR] {
            for (bit, ([value], [unknown])) in values[plane].iter().zip(&frames.unknown[plane]).enumerate() {
                count((value ^ self.sent(plane, bit)) & !unknown);
            }
        }
        for (index, bit) in self.encoder.message_bits().enumerate() {
            let ([broadcast], [unknown]) = (values[XOR][bit], frames.unknown[XOR][bit]);
            for (node, other) in [(A, B), (B, A)] {
                let recovered = broadcast ^ self.messages[node][index];
                count((recovered ^ self.messages[other][index]) & !unknown);
            }
        }
        counts
    }
}
