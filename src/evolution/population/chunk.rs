//! How a population is stored, and how samples are drawn from it.
//!
//! A random draw for each sample would cost a cache miss each. So an input takes the chunks in a random order,
//! and turns each by a random number of samples. Every sample is then used exactly once, which also makes less
//! noise than drawing with replacement.

use fearless_simd::{Simd, prelude::*};

use crate::{
    model::{SAMPLES_IN_CHUNK, number::gcd},
    random::Random,
    soft::{LANES, Lanes, splat},
};

/// The vectors in a chunk.
pub const BLOCKS: usize = SAMPLES_IN_CHUNK / LANES;

/// Messages of `C` numbers each. The first vector is repeated at the end, so that a load never has to wrap.
#[derive(Clone)]
#[repr(align(64))]
pub struct Chunk<const C: usize>([[f32; SAMPLES_IN_CHUNK + LANES]; C]);

pub type Population<const C: usize> = Vec<Chunk<C>>;

impl<const C: usize> Chunk<C> {
    pub fn filled(value: f32) -> Self {
        Self([[value; SAMPLES_IN_CHUNK + LANES]; C])
    }

    pub fn unturned(&self) -> Turned<'_, C> {
        Turned { chunk: self, turn: 0 }
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, block: usize, messages: [Lanes<S>; C]) {
        for (plane, lanes) in self.0.iter_mut().zip(messages) {
            lanes.store_slice(&mut plane[block * LANES..][..LANES]);
            if block == 0 {
                lanes.store_slice(&mut plane[SAMPLES_IN_CHUNK..]);
            }
        }
    }
}

/// A chunk that is read from its sample `turn` on, round to the one before it.
#[derive(Clone, Copy)]
pub struct Turned<'a, const C: usize> {
    chunk: &'a Chunk<C>,
    turn: usize,
}

impl<const C: usize> Turned<'_, C> {
    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, block: usize) -> [Lanes<S>; C] {
        let first = (block * LANES + self.turn) % SAMPLES_IN_CHUNK;
        let mut messages = [splat(simd, 0.0); C];
        for (lanes, plane) in messages.iter_mut().zip(&self.chunk.0) {
            *lanes = Lanes::from_slice(simd, &plane[first..first + LANES]);
        }
        messages
    }
}

/// A population in a random order.
#[derive(Clone, Copy)]
pub struct Shuffled<'a, const C: usize> {
    population: &'a [Chunk<C>],
    /// The chunks are taken this far apart, from the `first` on.
    stride: usize,
    first: usize,
    turns: u64,
}

impl<'a, const C: usize> Shuffled<'a, C> {
    pub fn new(population: &'a [Chunk<C>], random: &mut Random) -> Self {
        let count = population.len();
        // Only a stride that shares no factor with the count comes to every chunk.
        let stride = (1 + random.below(count)..).find(|&stride| gcd(stride, count) == 1).unwrap_or(1);
        Self { population, stride, first: random.below(count), turns: random.word() }
    }

    pub fn chunk(&self, index: usize) -> Turned<'a, C> {
        let place = (self.first as u64 + index as u64 * self.stride as u64) % self.population.len() as u64;
        let turn = (self.turns.wrapping_mul(2 * index as u64 + 1) >> 56) as usize;
        Turned { chunk: &self.population[place as usize], turn }
    }
}
