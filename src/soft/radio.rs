//! Sixteen symbols on their way to the relay: scrambled, modulated, added up in noise, and weighed.

use fearless_simd::{Simd, prelude::*};

use super::{
    Lanes,
    lanes::{exp, ln, on_circle},
    splat,
};
use crate::model::{NoiseKind, Settings};

/// The largest log-likelihood ratio (LLR) between two pairs, since a likelihood of 0 could never recover.
const USUAL_MAX_LLR: f32 = 34.0;

type Complex<S> = [Lanes<S>; 2];

/// Amplitudes are in units of σ.
#[derive(Clone, Copy, Debug)]
pub struct Radio {
    kind: NoiseKind,
    a: f32,
    b: [f32; 2],
    max_llr: f32,
}

impl Radio {
    /// The most random numbers that a symbol takes.
    pub const MOST_UNIFORMS: usize = 5;

    /// `None` on an erasure channel.
    pub fn of(settings: &Settings) -> Option<Self> {
        let (channel, sigma) = (settings.channel().noisy()?, settings.sigma()?);
        let (sin, cos) = channel.phase.to_radians().sin_cos();
        let b = [cos, sin].map(|part| (channel.gain * part / sigma) as f32);
        Some(Self { kind: channel.kind, a: sigma.recip() as f32, b, max_llr: USUAL_MAX_LLR })
    }

    /// The same noise, of which no LLR passes `max_llr`.
    pub fn capped_at(self, max_llr: f32) -> Self {
        Self { max_llr, ..self }
    }

    /// How many random numbers it reads for each symbol.
    pub fn uniforms(self) -> usize {
        if self.kind == NoiseKind::Rayleigh { Self::MOST_UNIFORMS } else { 2 }
    }

    /// The likelihood of each pair of code bits, of which the largest is 1.
    ///
    /// The `bits` and the `scrambler` of A and B are 1 for a 0, and −1 for a 1. The `uniforms` lie above 0, up to 1.
    #[inline(always)]
    pub fn hear<S: Simd>(
        self,
        simd: S,
        bits: [Lanes<S>; 2],
        scrambler: [Lanes<S>; 2],
        uniforms: &[Lanes<S>; Self::MOST_UNIFORMS],
    ) -> [Lanes<S>; 4] {
        let noise = gaussian(simd, 2.0, uniforms[0], uniforms[1]);
        let (a, b) = match self.kind {
            NoiseKind::Awgn => {
                // The one sender sends the XOR.
                let heard = bits[0] * bits[1] * scrambler[0] * self.a + noise[0];
                let even = heard * scrambler[0] * self.a;
                return self.likelihoods(simd, [even, -even, -even, even]);
            }
            NoiseKind::Gaussian => (splat(simd, self.a), [splat(simd, self.b[0]), splat(simd, self.b[1])]),
            // The relay knows both fades, and turns what it hears until A's signal is real.
            NoiseKind::Rayleigh => {
                let [real, imaginary] = gaussian(simd, 1.0, uniforms[3], uniforms[4]);
                ((-ln(simd, uniforms[2])).sqrt() * self.a, [real * self.b[0], imaginary * self.b[0]])
            }
        };
        let sent = [bits[0] * scrambler[0], bits[1] * scrambler[1]];
        let heard = [a * sent[0] + b[0] * sent[1] + noise[0], b[1] * sent[1] + noise[1]];

        // −|heard − signals|²/2 has these three terms that depend on the bits.
        let for_a = heard[0] * a * scrambler[0];
        let for_b = (heard[0] * b[0] + heard[1] * b[1]) * scrambler[1];
        let for_xor = -(a * b[0] * scrambler[0] * scrambler[1]);
        let (alike, unlike) = (for_a + for_b, for_a - for_b);
        self.likelihoods(simd, [for_xor + alike, -for_xor - unlike, -for_xor + unlike, for_xor - alike])
    }

    #[inline(always)]
    fn likelihoods<S: Simd>(self, simd: S, mut logarithms: [Lanes<S>; 4]) -> [Lanes<S>; 4] {
        let largest = logarithms[0].max(logarithms[1]).max(logarithms[2].max(logarithms[3]));
        for value in &mut logarithms {
            *value = exp(simd, (*value - largest).max(splat(simd, -self.max_llr)));
        }
        logarithms
    }
}

/// A complex Gaussian of this `power`, after Box and Muller.
#[inline(always)]
fn gaussian<S: Simd>(simd: S, power: f32, for_length: Lanes<S>, for_angle: Lanes<S>) -> Complex<S> {
    let (length, [cos, sin]) = ((ln(simd, for_length) * -power).sqrt(), on_circle(simd, for_angle));
    [length * cos, length * sin]
}
