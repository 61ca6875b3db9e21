//! Turns posteriors into the five types that leave as much unknown.

use std::{f64::consts::LN_2, iter::Sum};

use fearless_simd::{Simd, prelude::*};

use super::{Lanes, lanes::ln, splat};
use crate::model::Distribution;

/// The entropies of A, B, A⊕B and the pair in nats, each summed over some posteriors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entropies {
    pub sums: [f64; 4],
    pub count: f64,
}

impl Entropies {
    /// Those of each lane's posterior over the four pairs.
    #[inline(always)]
    pub fn of_pairs<S: Simd>(simd: S, [p0, p1, p2, p3]: [Lanes<S>; 4]) -> [Lanes<S>; 4] {
        [
            term(simd, p0 + p2) + term(simd, p1 + p3),
            term(simd, p0 + p1) + term(simd, p2 + p3),
            term(simd, p0 + p3) + term(simd, p1 + p2),
            term(simd, p0) + term(simd, p1) + term(simd, p2) + term(simd, p3),
        ]
    }

    /// Those of a single bit, which like `bec` has only the types "none" and "both".
    #[inline(always)]
    pub fn of_bit<S: Simd>(simd: S, [p0, p1]: [Lanes<S>; 2]) -> [Lanes<S>; 4] {
        let entropy = term(simd, p0) + term(simd, p1);
        [entropy, entropy, entropy, entropy + entropy]
    }

    pub fn types(self) -> Distribution {
        let [a, b, xor, pair] = self.sums.map(|sum| sum / (self.count * LN_2));
        Distribution::matching([pair - b, pair - a, pair - xor], 2.0 * pair - a - b - xor)
    }
}

impl Sum for Entropies {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            sums: std::array::from_fn(|index| sum.sums[index] + part.sums[index]),
            count: sum.count + part.count,
        })
    }
}

/// −p ln p.
#[inline(always)]
fn term<S: Simd>(simd: S, p: Lanes<S>) -> Lanes<S> {
    let p = p.max(splat(simd, 1e-20));
    -p * ln(simd, p)
}
