//! The arithmetic on one chunk. A message is relative to the pair that was sent, and has one of two forms.
//!
//! A bit multiplies *odds*: the probabilities that only A, only B or both are wrong, over that of neither.
//! A check combines *doubts*: twice the probabilities that A, B and A⊕B are wrong. Those are 1 less the
//! Walsh–Hadamard transform, and unlike it they keep the digits of a small error. With `C` = 1 there is one bit.

use fearless_simd::{Level, Simd, dispatch, mask32x16, prelude::*};

use super::{
    chunk::{BLOCKS, Chunk, Turned},
    classes::{Classes, Members},
};
use crate::{
    model::{Decoder, SAMPLES_IN_CHUNK},
    soft::{Entropies, Lanes, splat, total},
};

/// No error is less likely than this. The right pair's probability is a difference from 1, and has a higher floor.
const LEAST_WRONG: f32 = 1e-15;
const LEAST_RIGHT: f32 = 1e-7;
/// A product of odds stays between this and its inverse, so that one more factor cannot leave the normal floats.
const LEAST_ODDS: f32 = 1e-20;

/// What the samples of one chunk are made of.
#[derive(Clone, Copy)]
pub struct Ingredients<'a, const C: usize> {
    /// The chunk's place in its population.
    pub index: usize,
    pub inputs: &'a [Turned<'a, C>],
    /// In a product, how many of the inputs each sample takes; without classes, all. In a mixture, which one.
    pub classes: Option<&'a Classes>,
}

/// Gives each sample that of the input which its class names.
pub fn mix<const C: usize>(level: Level, from: Ingredients<C>, out: &mut Chunk<C>) {
    let Some(classes) = from.classes else { return };
    dispatch!(level, simd => for block in 0..BLOCKS {
        let mut mixed = [splat(simd, 0.0); C];
        for &Members { class, lanes } in classes.in_vector(from.index * BLOCKS + block) {
            blend(simd, &mut mixed, lanes, from.inputs[usize::from(class)].load(simd, block));
        }
        out.store(block, mixed);
    });
}

/// From doubts to odds.
pub fn at_check<const C: usize>(level: Level, from: Ingredients<C>, out: &mut Chunk<C>) {
    dispatch!(level, simd => for block in 0..BLOCKS {
        let doubts = product::<_, Check, C>(simd, from, block, [splat(simd, 0.0); C]);
        out.store(block, odds_of(simd, doubts));
    });
}

/// From odds to doubts, with the odds that were `heard`.
pub fn at_bit<const C: usize>(
    level: Level,
    heard: Option<Turned<C>>,
    from: Ingredients<C>,
    out: &mut Chunk<C>,
) {
    dispatch!(level, simd => for block in 0..BLOCKS {
        let start = match heard {
            Some(heard) => heard.load(simd, block),
            None => [splat(simd, 1.0); C],
        };
        out.store(block, doubts_of(product::<_, Bit, C>(simd, from, block, start)));
    });
}

/// The posteriors of missing the `decoder`'s goal, summed over a chunk of `doubts`.
pub fn residuals<const C: usize>(level: Level, decoder: Decoder, doubts: &Chunk<C>) -> f64 {
    dispatch!(level, simd => {
        let mut sum = splat(simd, 0.0);
        for block in 0..BLOCKS {
            sum += match doubts.unturned().load(simd, block)[..] {
                [a, b, xor] if decoder == Decoder::Df => (a + b + xor) * 0.25,
                [.., xor] => xor * 0.5,
                [] => sum,
            };
        }
        total(sum)
    })
}

pub fn entropies<const C: usize>(level: Level, doubts: &Chunk<C>) -> Entropies {
    dispatch!(level, simd => {
        let mut sums = [splat(simd, 0.0); 4];
        for block in 0..BLOCKS {
            let (right, wrong) = posterior(simd, doubts.unturned().load(simd, block));
            let terms = match wrong[..] {
                [a, b, both] => Entropies::of_pairs(simd, [right, a, b, both]),
                _ => Entropies::of_bit(simd, [right, wrong[0]]),
            };
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += term;
            }
        }
        Entropies { sums: sums.map(total), count: SAMPLES_IN_CHUNK as f64 }
    })
}

/// How a node takes in one more input.
trait Rule {
    fn absorb<S: Simd>(so_far: Lanes<S>, input: Lanes<S>) -> Lanes<S>;
}

struct Check;
struct Bit;

impl Rule for Check {
    #[inline(always)]
    fn absorb<S: Simd>(so_far: Lanes<S>, input: Lanes<S>) -> Lanes<S> {
        so_far + input - so_far * input
    }
}

impl Rule for Bit {
    #[inline(always)]
    fn absorb<S: Simd>(so_far: Lanes<S>, input: Lanes<S>) -> Lanes<S> {
        (so_far * input).max(LEAST_ODDS).min(1.0 / LEAST_ODDS)
    }
}

/// All lanes take in the same inputs, and each is read off when it has had its number.
#[inline(always)]
fn product<S: Simd, R: Rule, const C: usize>(
    simd: S,
    from: Ingredients<C>,
    block: usize,
    start: [Lanes<S>; C],
) -> [Lanes<S>; C] {
    let mut running = start;
    let Some(classes) = from.classes else {
        absorb_all::<S, R, C>(simd, &mut running, from.inputs, block);
        return running;
    };
    let (mut result, mut taken) = (start, 0);
    for &Members { class, lanes } in classes.in_vector(from.index * BLOCKS + block) {
        absorb_all::<S, R, C>(simd, &mut running, &from.inputs[taken..class.into()], block);
        blend(simd, &mut result, lanes, running);
        taken = class.into();
    }
    result
}

#[inline(always)]
fn absorb_all<S: Simd, R: Rule, const C: usize>(
    simd: S,
    running: &mut [Lanes<S>; C],
    inputs: &[Turned<C>],
    block: usize,
) {
    for input in inputs {
        for (so_far, input) in running.iter_mut().zip(input.load(simd, block)) {
            *so_far = R::absorb(*so_far, input);
        }
    }
}

#[inline(always)]
fn blend<S: Simd, const C: usize>(simd: S, old: &mut [Lanes<S>; C], lanes: u16, new: [Lanes<S>; C]) {
    let mask = mask32x16::from_bitmask(simd, lanes.into());
    for (old, new) in old.iter_mut().zip(new) {
        *old = mask.select(new, *old);
    }
}

/// The probability of the right pair, and those of the wrong ones.
#[inline(always)]
fn posterior<S: Simd, const C: usize>(simd: S, doubts: [Lanes<S>; C]) -> (Lanes<S>, [Lanes<S>; C]) {
    let mut wrong = doubts;
    if let [of_a, of_b, of_xor] = doubts[..] {
        // Where A⊕B is nearly sure and the bits are not, the rounding of their difference must not hide that.
        let (lean, wrong_xor) = (of_a - of_b, of_xor * 0.5);
        let only_a = ((of_xor + lean) * 0.25).min(wrong_xor);
        let only_b = ((of_xor - lean) * 0.25).min(wrong_xor);
        wrong.copy_from_slice(&[only_a, only_b, (of_a + of_b - of_xor) * 0.25]);
    } else {
        wrong[0] *= 0.5;
    }
    let mut right = splat(simd, 1.0);
    for p in &mut wrong {
        *p = p.max(LEAST_WRONG);
        right -= *p;
    }
    (right.max(LEAST_RIGHT), wrong)
}

#[inline(always)]
fn odds_of<S: Simd, const C: usize>(simd: S, doubts: [Lanes<S>; C]) -> [Lanes<S>; C] {
    let (right, mut odds) = posterior(simd, doubts);
    let scale = splat(simd, 1.0) / right;
    for p in &mut odds {
        *p *= scale;
    }
    odds
}

#[inline(always)]
fn doubts_of<S: Simd, const C: usize>(odds: [Lanes<S>; C]) -> [Lanes<S>; C] {
    let (mut doubts, mut sum) = (odds, odds[0] + 1.0);
    if let [only_a, only_b, both] = odds[..] {
        sum += only_b + both;
        doubts.copy_from_slice(&[only_a + both, only_b + both, only_a + only_b]);
    }
    let scale = 2.0 / sum;
    for doubt in &mut doubts {
        *doubt = (*doubt * scale).max(LEAST_WRONG);
    }
    doubts
}
