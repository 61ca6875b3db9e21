//! The noisy channels and the two kinds of node as a textbook has them, one message at a time in doubles.
//!
//! The plain population dynamics and the plain decoder are made of these. They share nothing with the fast ones.

use std::f64::consts::TAU;

use rand::{Rng, RngExt};

use crate::model::{Decoder, NoiseKind, Settings};

/// The probabilities of the pairs A + 2B.
pub type Posterior = [f64; 4];

pub const NOTHING: Posterior = [0.25; 4];
pub const ZEROS: Posterior = [1.0, 0.0, 0.0, 0.0];

/// What the relay believes of a symbol whose code bits are both 0.
pub fn hear(settings: &Settings, sigma: f64, random: &mut impl Rng) -> Posterior {
    let channel = settings.channel().noisy().unwrap();
    if random.random::<f64>() < settings.puncture() {
        return NOTHING;
    }
    let mut complex = |deviation: f64| {
        let (length, angle) =
            ((-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt(), TAU * random.random::<f64>());
        [deviation * length * angle.cos(), deviation * length * angle.sin()]
    };
    let (noise, phase) = (complex(sigma), channel.phase.to_radians());
    let [a, b] = match channel.kind {
        NoiseKind::Gaussian => [[1.0, 0.0], [channel.gain * phase.cos(), channel.gain * phase.sin()]],
        NoiseKind::Rayleigh => [1.0, channel.gain].map(|gain| complex(gain / 2_f64.sqrt())),
        NoiseKind::Awgn => [[1.0, 0.0], [0.0; 2]],
    };
    let scrambler = random.random_range(0..4);
    let signal = |pair: usize| {
        let [sign_a, sign_b] = [1, 2].map(|bit| if (pair ^ scrambler) & bit == 0 { 1.0 } else { -1.0 });
        [0, 1].map(|axis| a[axis] * sign_a + b[axis] * sign_b)
    };
    let distance =
        |pair| (0..2).map(|axis| (signal(0)[axis] + noise[axis] - signal(pair)[axis]).powi(2)).sum::<f64>();
    let distances = [0, 1, 2, 3].map(distance);
    let nearest = distances.into_iter().fold(f64::INFINITY, f64::min);
    let [p0, p1, p2, p3] = distances.map(|distance| ((nearest - distance) / (2.0 * sigma * sigma)).exp());
    // Where only the XOR counts, the two pairs of each XOR are alike.
    normalised(match (channel.kind, settings.decoder()) {
        (NoiseKind::Awgn, _) => [p0, p1, p1, p0],
        (_, Decoder::Cf) => [p0 + p3, p1 + p2, p1 + p2, p0 + p3],
        _ => [p0, p1, p2, p3],
    })
}

fn normalised(weights: [f64; 4]) -> Posterior {
    let sum: f64 = weights.iter().sum();
    weights.map(|weight| (weight / sum).max(1e-30))
}

pub fn at_bit(one: Posterior, other: Posterior) -> Posterior {
    normalised([0, 1, 2, 3].map(|pair| one[pair] * other[pair]))
}

/// The posterior of the sum of two pairs.
pub fn at_check(one: Posterior, other: Posterior) -> Posterior {
    [0, 1, 2, 3].map(|sum| (0..4).map(|pair| one[pair] * other[pair ^ sum]).sum())
}

/// The likelier value of A⊕B, or those of A and of B as a pair.
pub fn decide([p0, p1, p2, p3]: Posterior, wants_pair: bool) -> u8 {
    if wants_pair {
        u8::from(p1 + p3 >= p0 + p2) + 2 * u8::from(p2 + p3 >= p0 + p1)
    } else {
        u8::from(p1 + p2 >= p0 + p3)
    }
}

/// Whether the goal is the pair, and not its XOR.
pub fn wants_pair(settings: &Settings) -> bool {
    settings.decoder() == Decoder::Df && settings.channel().noisy().unwrap().kind != NoiseKind::Awgn
}
