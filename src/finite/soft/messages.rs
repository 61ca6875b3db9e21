//! The messages of sixteen frames, and the two halves of an iteration. There is no logarithm and no tanh.
//!
//! A bit multiplies posteriors over `K` values: the four pairs, or the two of one bit. A check multiplies their
//! Walsh–Hadamard transforms, of which only the `C` = K − 1 entries after the first 1 matter: the *spectrum*.
//! Nothing here depends on what was sent, so the all-zero codeword fares as any other does.

use std::ops::Range;

use fearless_simd::{Simd, f32x16, mask32x16, prelude::*};

use super::graph::SoftLink;

/// The frames that are decoded side by side.
pub const SIDE_BY_SIDE: usize = 16;
/// Where the decisions of B begin.
pub const HIGH_HALF: usize = 16;

type Lanes<S> = f32x16<S>;

/// A probability of 0 could never recover. A spectrum near 1 cannot tell a smaller one than the first from it,
/// so a check's message has a log-likelihood ratio (LLR) of at most 14.5, or 15.2 about a pair.
const LEAST_IN_MESSAGE: f32 = 1e-6;
const LEAST_IN_BELIEF: f32 = 1e-15;
/// The largest LLR of the channel that a single check can overrule, with room for its rounding. Two checks
/// overrule any: the noise ends at 6.66σ, so a wrong LLR is at most 6.66²/2 = 22.2.
pub const MAX_LLR_AGAINST_ONE_CHECK: f32 = 12.0;
/// A belief stays a normal float through so many messages, and is then scaled back.
const FACTORS_AT_ONCE: usize = 3;

/// One number of each frame.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Cell(pub [f32; SIDE_BY_SIDE]);

/// A decision in each lane: of A⊕B in the low half, or of A there and of B in the high one.
pub type Decisions = u32;

pub struct Messages<const K: usize, const C: usize> {
    /// For each edge, the posterior that its check has sent, times K.
    sent: Vec<[Cell; K]>,
    /// For each bit, the channel's likelihoods, and their product with all that its checks have sent.
    pub heard: Vec<[Cell; K]>,
    pub beliefs: Vec<[Cell; K]>,
    pub decided: Vec<Decisions>,
    /// What a tie is decided as. These are random: a 0 would be right whenever the all-zero codeword is sent.
    pub guesses: Vec<Decisions>,
}

/// What comes in by one edge of a check.
#[derive(Clone, Copy)]
struct Input<S: Simd, const C: usize> {
    /// Its spectrum, which at first is still to be divided by the `sum` of its weights.
    own: [Lanes<S>; C],
    sum: Lanes<S>,
    /// The product of the spectra of the edges before it.
    before: [Lanes<S>; C],
}

impl<const K: usize, const C: usize> Messages<K, C> {
    pub fn new(link: &SoftLink) -> Self {
        let even = vec![[Cell([1.0; SIDE_BY_SIDE]); K]; link.bits()];
        let sent = vec![[Cell([1.0; SIDE_BY_SIDE]); K]; link.edge_count()];
        Self {
            sent,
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
        let one = Lanes::splat(simd, 1.0);
        let start = mask32x16::from_bitmask(simd, fresh.into()).select(Lanes::splat(simd, 0.0), one);
        let mut inputs = Vec::new();
        for check in checks {
            let (bits, sent) = (link.checks.row(check), &mut self.sent[link.checks.span(check)]);
            if inputs.len() < bits.len() {
                inputs.resize(bits.len(), Input { own: [one; C], sum: one, before: [one; C] });
            }
            let inputs = &mut inputs[..bits.len()];
            // In one loop the steps would wait on each other. Apart, those of many edges overlap.
            for edge in 0..bits.len() {
                let belief = read(simd, &self.beliefs[bits[edge] as usize]);
                (inputs[edge].sum, inputs[edge].own) = transform(without(belief, read(simd, &sent[edge])));
            }
            let mut before = [start; C];
            for input in &mut *inputs {
                input.own = times(input.own, [1.0 / input.sum; C]);
                input.before = before;
                before = times(before, input.own);
            }
            let mut after = [one; C];
            for edge in (0..bits.len()).rev() {
                let Input { own, before, .. } = inputs[edge];
                if bits[edge] as usize >= first {
                    write(probabilities(simd, times(before, after)), &mut sent[edge]);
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
                    belief = times(belief, read(simd, &self.sent[edge as usize]));
                }
                belief = rescaled(belief);
            }
            write(belief, &mut self.beliefs[bit]);
            self.decided[bit] = decisions(belief, wants_pair, self.guesses[bit]);
        }
    }
}

#[inline(always)]
fn read<S: Simd, const N: usize>(simd: S, cells: &[Cell; N]) -> [Lanes<S>; N] {
    let mut values = [Lanes::splat(simd, 0.0); N];
    for index in 0..N {
        values[index] = Lanes::load_array_ref(simd, &cells[index].0);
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
fn probabilities<S: Simd, const K: usize, const C: usize>(simd: S, spectrum: [Lanes<S>; C]) -> [Lanes<S>; K] {
    let mut values = [Lanes::splat(simd, 1.0); K];
    match (&mut values[..], &spectrum[..]) {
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

/// The Walsh–Hadamard transform: the sum of the `weights`, and the other entries.
#[inline(always)]
fn transform<S: Simd, const K: usize, const C: usize>(weights: [Lanes<S>; K]) -> (Lanes<S>, [Lanes<S>; C]) {
    let mut entries = [weights[0]; C];
    let sum = match (&mut entries[..], &weights[..]) {
        ([a, b, xor], &[p0, p1, p2, p3]) => {
            (*a, *xor) = ((p0 - p1) + (p2 - p3), (p0 - p1) - (p2 - p3));
            *b = (p0 + p1) - (p2 + p3);
            (p0 + p1) + (p2 + p3)
        }
        ([xor], &[p0, p1]) => {
            *xor = p0 - p1;
            p0 + p1
        }
        _ => unreachable!("a message has two values or four"),
    };
    (sum, entries)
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

/// Brings the largest value near 1.
#[inline(always)]
fn rescaled<S: Simd, const K: usize>(mut belief: [Lanes<S>; K]) -> [Lanes<S>; K] {
    let largest =
        if let [p0, p1, p2, p3] = belief[..] { p0.max(p1).max(p2.max(p3)) } else { belief[0].max(belief[1]) };
    // The bits of a float go as its logarithm, so a subtraction gives its inverse to within an eighth.
    let scale = Lanes::from_bits(2 * 1_f32.to_bits() - largest.to_bits());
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
            ones(p0 + p2, p1 + p3, guesses) | ones(p0 + p1, p2 + p3, guesses >> HIGH_HALF) << HIGH_HALF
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
