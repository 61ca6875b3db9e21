//! Sends one frame through the noise, into one lane.
//!
//! Each frame has a random stream of its own, so its lane, its thread and its shard play no part.

use fearless_simd::{Simd, i32x16, mask32x16, prelude::*};

use super::{
    graph::SoftLink,
    messages::{HIGH_HALF, Messages},
};
use crate::{
    finite::{erasures::GROUP, exchange::Exchange},
    random::{Purpose, Random},
    soft::{LANES, Lanes, Radio, splat},
};

/// A frame, with the messages of its group. Without those, both nodes send the all-zero codeword.
#[derive(Clone, Copy)]
pub struct Sent<'a> {
    pub frame: u64,
    pub exchange: Option<&'a Exchange<'a>>,
}

impl Sent<'_> {
    /// The code bits of A and B.
    #[inline(always)]
    pub fn pair(self, bit: usize) -> [bool; 2] {
        self.exchange.map_or([false; 2], |exchange| exchange.pair(bit, self.frame % GROUP))
    }

    /// Writes the relay's likelihoods for each bit to one `lane` of the `messages`, with its guesses for a tie.
    #[inline(always)]
    pub fn transmit<S: Simd, const K: usize, const C: usize>(
        self,
        simd: S,
        link: &SoftLink,
        messages: &mut Messages<K, C>,
        lane: usize,
    ) {
        let mut random = Random::new(link.settings.seed(), Purpose::Noise, self.frame);
        let (one, puncture) = (splat(simd, 1.0), link.settings.puncture() as f32);
        for (block, heard) in messages.heard.chunks_mut(LANES).enumerate() {
            let first = block * LANES;
            let mut ones = [0; 2];
            if self.exchange.is_some() {
                for index in 0..heard.len() {
                    let [a, b] = self.pair(first + index);
                    ones = [ones[0] | u64::from(a) << index, ones[1] | u64::from(b) << index];
                }
            }
            // Its quarters are the two scramblers, and the guesses at A and at B.
            let word = random.word();
            let in_lane = (1 | 1 << HIGH_HALF) << lane;
            for (index, guesses) in messages.guesses[first..][..heard.len()].iter_mut().enumerate() {
                let own = ((word >> (2 * LANES + index)) as u32) << lane;
                *guesses = (*guesses & !in_lane) | (own & in_lane);
            }
            let scrambler = [signs(simd, word), signs(simd, word >> LANES)];
            let mut uniforms = [one; Radio::MOST_UNIFORMS];
            for lanes in &mut uniforms[..link.radio.uniforms()] {
                *lanes = uniform(simd, &mut random);
            }
            let [p0, p1, p2, p3] =
                link.radio.hear(simd, [signs(simd, ones[0]), signs(simd, ones[1])], scrambler, &uniforms);
            let values = if K == 2 { [p0 + p3, p1 + p2, one, one] } else { [p0, p1, p2, p3] };
            let punctured =
                if puncture > 0.0 { uniform(simd, &mut random).simd_le(puncture).to_bitmask() } else { 0 };

            for (index, cells) in heard.iter_mut().enumerate() {
                let is_sent = !link.unsent[first + index] && punctured >> index & 1 == 0;
                for value in 0..K {
                    cells[value].0[lane] = if is_sent { values[value][index] } else { 1.0 };
                }
            }
        }
    }
}

/// 1 for each of the low `bits` that is 0, and −1 for each that is 1.
#[inline(always)]
fn signs<S: Simd>(simd: S, bits: u64) -> Lanes<S> {
    mask32x16::from_bitmask(simd, bits & 0xffff).select(splat(simd, -1.0), splat(simd, 1.0))
}

/// Above 0 and up to 1, from 31 bits. The noise then ends at √(2·32·ln 2) = 6.66 deviations.
#[inline(always)]
fn uniform<S: Simd>(simd: S, random: &mut Random) -> Lanes<S> {
    let mut wholes = [0; LANES];
    for pair in wholes.as_chunks_mut::<2>().0 {
        let word = random.word();
        *pair = [(word >> 33) as i32, (word as u32 >> 1) as i32];
    }
    (i32x16::load_array(simd, wholes).to_float::<Lanes<S>>() + 0.5) * (1.0 / (1_u32 << 31) as f32)
}
