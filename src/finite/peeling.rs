//! Message passing on many frames at once, one in each bit of `W` words.
//!
//! The joint decoder is three erasure decoders, for A, B and A⊕B, and at each bit any two give the third.

use std::ops::Range;

use super::{
    Code,
    agenda::Agenda,
    erasures::{Erasures, GROUP},
    lanes::{and, and_not, any, or, xor},
};
use crate::{
    model::{Decoder, Settings},
    random::{Purpose, Random},
};

pub const A: usize = 0;
pub const B: usize = 1;
pub const XOR: usize = 2;

/// For each of A, B and A⊕B, `W` words for each bit of the code.
pub type Planes<const W: usize> = [Vec<[u64; W]>; 3];

/// What the relay knows of `W` groups of frames.
pub struct Frames<const W: usize> {
    pub unknown: Planes<W>,
    /// The bits themselves, 0 where unknown, if real bits were sent.
    pub values: Option<Planes<W>>,
    /// Whether A and B take part. If not, the plane of A⊕B alone decides.
    pub joint: bool,
    /// Whether the goal is both bits, and not just their sum.
    pub needs_both: bool,
}

impl<const W: usize> Frames<W> {
    /// Draws the channel for up to `W` `groups`. Words beyond them are left fully known.
    #[inline(always)]
    pub fn receive(code: &Code, settings: &Settings, groups: &[u64]) -> Self {
        let erasures = Erasures::new(settings.punctured());
        let mut unknown: Planes<W> = std::array::from_fn(|_| vec![[0; W]; code.n()]);
        for (word, &group) in groups.iter().enumerate() {
            let mut random = Random::new(settings.seed(), Purpose::Channel, group);
            for (bit, &unsent) in code.unsent.iter().enumerate() {
                let drawn = if unsent { [u64::MAX; 3] } else { erasures.draw(&mut random) };
                for plane in [A, B, XOR] {
                    unknown[plane][bit][word] = drawn[plane];
                }
            }
        }
        // Where A and B are never heard alone they cannot help the sum.
        let [_, only_a, only_b, only_xor, _] = settings.received().0;
        let needs_both = settings.decoder() == Decoder::Df && only_a + only_b + only_xor > 0.0;
        Self { unknown, values: None, joint: needs_both || only_a + only_b > 0.0, needs_both }
    }

    /// Decodes to a standstill.
    #[inline(always)]
    pub fn peel(&mut self, code: &Code) {
        let mut agenda = Agenda::new(code);
        while let Some(check) = agenda.take() {
            let bits = code.checks.row(check);
            for plane in self.planes() {
                let solvable = self.solvable(plane, bits);
                if !any(solvable) {
                    continue;
                }
                let parity = self.parity(plane, bits);
                for &bit in bits {
                    let gained = and(self.unknown[plane][bit as usize], solvable);
                    if any(gained) {
                        self.learn(plane, bit as usize, gained, parity);
                        agenda.add(code.bits.row(bit as usize));
                    }
                }
            }
        }
    }

    /// Those of A, B and A⊕B that take part.
    #[inline(always)]
    pub fn planes(&self) -> Range<usize> {
        (if self.joint { A } else { XOR })..XOR + 1
    }

    /// The frames in which just one of the `bits` of a check is unknown.
    #[inline(always)]
    pub fn solvable(&self, plane: usize, bits: &[u32]) -> [u64; W] {
        // The frames in which at least one is unknown, and at least two.
        let (mut once, mut twice) = ([0; W], [0; W]);
        for &bit in bits {
            let unknown = self.unknown[plane][bit as usize];
            twice = or(twice, and(once, unknown));
            once = or(once, unknown);
        }
        and_not(once, twice)
    }

    /// The sum of those `bits` that are known.
    #[inline(always)]
    pub fn parity(&self, plane: usize, bits: &[u32]) -> [u64; W] {
        self.values.as_ref().map_or([0; W], |values| {
            bits.iter().fold([0; W], |sum, &bit| xor(sum, values[plane][bit as usize]))
        })
    }

    /// Records `value` for one plane of `bit` in some `lanes`, and all that follows at that bit.
    #[inline(always)]
    pub fn learn(&mut self, plane: usize, bit: usize, lanes: [u64; W], value: [u64; W]) {
        self.set(plane, bit, lanes, value);
        if !self.joint {
            return;
        }
        let (second, third) = ((plane + 1) % 3, (plane + 2) % 3);
        let just_one = xor(self.unknown[second][bit], self.unknown[third][bit]);
        let sum = self
            .values
            .as_ref()
            .map_or([0; W], |values| xor(xor(values[A][bit], values[B][bit]), values[XOR][bit]));
        for other in [second, third] {
            self.set(other, bit, and(just_one, lanes), sum);
        }
    }

    #[inline(always)]
    fn set(&mut self, plane: usize, bit: usize, lanes: [u64; W], value: [u64; W]) {
        let unknown = self.unknown[plane][bit];
        self.unknown[plane][bit] = and_not(unknown, lanes);
        if let Some(values) = &mut self.values {
            let new = and(and(unknown, lanes), value);
            values[plane][bit] = or(values[plane][bit], new);
        }
    }

    /// For each frame of group `word`, the bits at which the goal is missed.
    #[inline(always)]
    pub fn erasures(&self, word: usize) -> [u32; GROUP as usize] {
        // Binary counters, a lane each: word d holds digit d of every count.
        let mut digits = [0_u64; 32];
        for (xor, a) in self.unknown[XOR].iter().zip(&self.unknown[A]) {
            let mut carry = xor[word] | if self.needs_both { a[word] } else { 0 };
            for digit in &mut digits {
                if carry == 0 {
                    break;
                }
                (*digit, carry) = (*digit ^ carry, *digit & carry);
            }
        }
        std::array::from_fn(|lane| {
            digits.iter().rev().fold(0, |count, digit| count << 1 | (digit >> lane & 1) as u32)
        })
    }
}
