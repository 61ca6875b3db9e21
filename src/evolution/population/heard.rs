//! The population of what the channel tells, as odds.
//!
//! It is drawn once, so its own error would shift a threshold for good. The samples therefore come from a
//! sequence that fills the cube of uniform numbers far more evenly than chance would.

use fearless_simd::{Level, dispatch, prelude::*};

use super::chunk::{BLOCKS, Chunk, Population};
use crate::{
    model::SAMPLES_IN_CHUNK,
    random::Random,
    soft::{LANES, Lanes, Radio, splat},
};

/// The first coordinate rises evenly. Each other one goes round its unit interval in steps of a half plus the
/// root of one of these. The first such step is the golden ratio.
const SQUARED_STEPS: [f64; Radio::MOST_UNIFORMS - 1] = [1.25, 2.0, 3.0, 7.0];

struct Sequence {
    count: f64,
    starts: [f64; Radio::MOST_UNIFORMS - 1],
}

impl Sequence {
    fn coordinate(&self, number: u32, axis: usize) -> f32 {
        let share = match axis.checked_sub(1) {
            None => (f64::from(number) + 0.5) / self.count,
            Some(axis) => self.starts[axis] + f64::from(number) * (SQUARED_STEPS[axis].sqrt() + 0.5),
        };
        (1.0 - share.fract()) as f32
    }
}

pub fn draw<const C: usize>(
    level: Level,
    radio: Radio,
    samples: usize,
    puncture: f64,
    random: &mut Random,
) -> Population<C> {
    let mut order: Vec<u32> = (0..samples as u32).collect();
    random.shuffle(&mut order);
    let sent = (samples as f64 * (1.0 - puncture)).round() as u32;
    // Each point serves twice, once with either scrambler.
    let sequence =
        Sequence { count: sent.div_ceil(2).max(1).into(), starts: SQUARED_STEPS.map(|_| random.fraction()) };

    let mut population = vec![Chunk::filled(1.0); samples / SAMPLES_IN_CHUNK];
    for (vector, numbers) in order.chunks(LANES).enumerate() {
        dispatch!(level, simd => {
            let each = |value: &dyn Fn(u32) -> f32| Lanes::from_fn(simd, |lane| value(numbers[lane]));
            let uniforms = std::array::from_fn(|axis| each(&|number| sequence.coordinate(number / 2, axis)));
            // Both bits are 0. What matters of the scramblers is whether they make the two signals alike.
            let one = splat(simd, 1.0);
            let scrambler = [one, each(&|number| if number % 2 == 0 { 1.0 } else { -1.0 })];
            let [right, a, b, both] = radio.hear(simd, [one; 2], scrambler, &uniforms);
            let mut odds = [(a + b) / (right + both); C];
            if let [of_a, of_b, of_both] = &mut odds[..] {
                (*of_a, *of_b, *of_both) = (a / right, b / right, both / right);
            }
            let is_sent = each(&|number| f32::from(number < sent)).simd_gt(0.0);
            population[vector / BLOCKS].store(vector % BLOCKS, odds.map(|odds| is_sent.select(odds, one)));
        });
    }
    population
}
