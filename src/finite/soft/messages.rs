//! The messages of sixteen frames, and the two halves of an iteration. There is no logarithm and no tanh.
//!
//! A bit multiplies posteriors over `K` values: the four pairs, or the two of one bit. A check multiplies their
//! Walsh–Hadamard transforms, of which only the `C` = K − 1 entries after the first 1 are kept: the *spectrum*.
//! Nothing here depends on what was sent, so the all-zero codeword fares as any other does.

use std::ops::Range;

use fearless_simd::{Simd, mask32x16, prelude::*};

use super::graph::SoftLink;
use crate::soft::{LANES, Lanes, load, splat};

/// A probability of 0 could never recover. A spectrum near 1 cannot tell a smaller one than the first from it.
const LEAST_IN_MESSAGE: f32 = 1e-6;
const LEAST_IN_BELIEF: f32 = 1e-15;
/// A belief stays a normal float through so many messages, and is then scaled back.
const FACTORS_AT_ONCE: usize = 3;

/// One number of each frame.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Cell(pub [f32; LANES]);

/// A decision in each lane: of A⊕B in the low half, or of A there and of B in the high one.
pub type Decisions = u32;

pub struct Messages<const K: usize, const C: usize> {
    /// For each edge, what its check has sent.
    spectra: Vec<[Cell; C]>,
    /// For each bit, the channel's likelihoods, and their product with all that its checks have sent.
    pub heard: Vec<[Cell; K]>,
    pub beliefs: Vec<[Cell; K]>,
    pub decided: Vec<Decisions>,
    /// What a tie is decided as. These are random: a 0 would be right whenever the all-zero codeword is sent.
    pub guesses: Vec<Decisions>,
}

impl<const K: usize, const C: usize> Messages<K, C> {
    pub fn new(link: &SoftLink) -> Self {
        let even = vec![[Cell([1.0; LANES]); K]; link.bits()];
        let spectra = vec![[Cell([0.0; LANES]); C]; link.edge_count()];
        Self {
            spectra,
            heard: even.clone(),
            beliefs: even,
            decided: vec![0; link.bits()],
            guesses: vec![0; link.bits()],
        }
    }

    /// In the `fresh` lanes the `checks` send nothing, which clears those for a new frame.
    ///
    /// The bits before the `first` have left the window, and keep what they were sent.
    #[inline(always)]
    pub fn update_checks<S: Simd>(
        &mut self,
        simd: S,
        link: &SoftLink,
        checks: Range<usize>,
        first: usize,
        fresh: u16,
    ) {
        let one = splat(simd, 1.0);
        let start = mask32x16::from_bitmask(simd, fresh.into()).select(splat(simd, 0.0), one);
        // For each edge of a check: what comes in by it, and the product of what came in before.
        let mut inputs = Vec::new();
        for check in checks {
            let (bits, spectra) = (link.checks.row(check), &mut self.spectra[link.checks.span(check)]);
            if inputs.len() < bits.len() {
                inputs.resize(bits.len(), ([one; C], [one; C]));
            }
            let inputs = &mut inputs[..bits.len()];
            let mut before = [start; C];
            for edge in 0..bits.len() {
                let belief = read(simd, &self.beliefs[bits[edge] as usize]);
                let own = spectrum(without(belief, probabilities(simd, &spectra[edge])));
                inputs[edge] = (own, before);
                before = times(before, own);
            }
            let mut after = [one; C];
            for edge in (0..bits.len()).rev() {
                let (own, before) = inputs[edge];
                if bits[edge] as usize >= first {
                    write(times(before, after), &mut spectra[edge]);
                }
                after = times(after, own);
            }
        }
    }

    #[inline(always)]
    pub fn update_bits<S: Simd>(&mut self, simd: S, link: &SoftLink, bits: Range<usize>) {
        let wants_pair = link.wants_pair();
        for bit in bits {
            let mut belief = read(simd, &self.heard[bit]);
            for edges in link.edges.row(bit).chunks(FACTORS_AT_ONCE) {
                for &edge in edges {
                    belief = times(belief, probabilities(simd, &self.spectra[edge as usize]));
                }
                belief = normalised(belief);
            }
            write(belief, &mut self.beliefs[bit]);
            self.decided[bit] = decisions(belief, wants_pair, self.guesses[bit]);
        }
    }
}

#[inline(always)]
fn read<S: Simd, const N: usize>(simd: S, cells: &[Cell; N]) -> [Lanes<S>; N] {
    let mut values = [splat(simd, 0.0); N];
    for index in 0..N {
        values[index] = load(simd, &cells[index].0);
    }
    values
}

#[inline(always)]
fn write<S: Simd, const N: usize>(values: [Lanes<S>; N], cells: &mut [Cell; N]) {
    for index in 0..N {
        values[index].store_array(&mut cells[index].0);
    }
}

#[inline(always)]
fn times<S: Simd, const N: usize>(mut product: [Lanes<S>; N], factor: [Lanes<S>; N]) -> [Lanes<S>; N] {
    for index in 0..N {
        product[index] *= factor[index];
    }
    product
}

/// The posterior of a spectrum, times K.
#[inline(always)]
fn probabilities<S: Simd, const K: usize, const C: usize>(simd: S, spectrum: &[Cell; C]) -> [Lanes<S>; K] {
    let mut values = [splat(simd, 1.0); K];
    match (&mut values[..], &read(simd, spectrum)[..]) {
        ([p0, p1, p2, p3], &[a, b, xor]) => {
            let (b_is_0, b_is_1) = (1.0 + b, 1.0 - b);
            (*p0, *p1) = (b_is_0 + (a + xor), b_is_0 - (a + xor));
            (*p2, *p3) = (b_is_1 + (a - xor), b_is_1 - (a - xor));
        }
        ([p0, p1], &[xor]) => (*p0, *p1) = (1.0 + xor, 1.0 - xor),
        _ => unreachable!("a message has two values or four"),
    }
    for value in &mut values {
        *value = value.max(LEAST_IN_MESSAGE);
    }
    values
}

/// The spectrum of a posterior of any scale.
#[inline(always)]
fn spectrum<S: Simd, const K: usize, const C: usize>(weights: [Lanes<S>; K]) -> [Lanes<S>; C] {
    let mut entries = [weights[0]; C];
    match (&mut entries[..], &weights[..]) {
        ([a, b, xor], &[p0, p1, p2, p3]) => {
            let scale = 1.0 / ((p0 + p1) + (p2 + p3));
            *a = ((p0 - p1) + (p2 - p3)) * scale;
            *b = ((p0 + p1) - (p2 + p3)) * scale;
            *xor = ((p0 - p1) - (p2 - p3)) * scale;
        }
        ([xor], &[p0, p1]) => *xor = (p0 - p1) / (p0 + p1),
        _ => unreachable!("a message has two values or four"),
    }
    entries
}

/// A `belief` with one `message` taken out again. To scale, dividing by a value is multiplying by the others.
#[inline(always)]
fn without<S: Simd, const K: usize>(belief: [Lanes<S>; K], mut message: [Lanes<S>; K]) -> [Lanes<S>; K] {
    if let [m0, m1, m2, m3] = &mut message[..] {
        let (low, high) = (*m0 * *m1, *m2 * *m3);
        (*m0, *m1, *m2, *m3) = (*m1 * high, *m0 * high, *m3 * low, *m2 * low);
    } else {
        message.swap(0, 1);
    }
    times(belief, message)
}

#[inline(always)]
fn normalised<S: Simd, const K: usize>(mut belief: [Lanes<S>; K]) -> [Lanes<S>; K] {
    let sum = if let [p0, p1, p2, p3] = belief[..] { (p0 + p1) + (p2 + p3) } else { belief[0] + belief[1] };
    let scale = 1.0 / sum;
    for value in &mut belief {
        *value = (*value * scale).max(LEAST_IN_BELIEF);
    }
    belief
}

#[inline(always)]
fn decisions<S: Simd, const K: usize>(
    belief: [Lanes<S>; K],
    wants_pair: bool,
    guesses: Decisions,
) -> Decisions {
    match belief[..] {
        [p0, p1, p2, p3] if wants_pair => {
            ones(p0 + p2, p1 + p3, guesses) | ones(p0 + p1, p2 + p3, guesses >> LANES) << LANES
        }
        [p0, p1, p2, p3] => ones(p0 + p3, p1 + p2, guesses),
        _ => ones(belief[0], belief[1], guesses),
    }
}

/// The lanes in which a bit is decided as 1, from the probabilities of its values.
#[inline(always)]
fn ones<S: Simd>(of_0: Lanes<S>, of_1: Lanes<S>, guesses: u32) -> u32 {
    of_1.simd_gt(of_0).to_bitmask() as u32 | (of_1.simd_eq(of_0).to_bitmask() as u32 & guesses)
}
