//! All that a seed gives. Users keep their seeds, so no value drawn here may ever change.
//!
//! The generators are fixed by their published definitions. Ranges and shuffles are not, and the `rand`
//! crate may change its own in any minor version, so ours are spelt out here.

use rand_xoshiro::{
    SplitMix64, Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

#[derive(Clone, Copy)]
pub enum Purpose {
    Graph = 1,
    Channel = 2,
    Messages = 3,
    /// Trial solutions of a linear system, which show in no count.
    Probes = 4,
    /// What a population keeps from one iteration to the next, and the draws of each of its nodes.
    Population = 5,
    Node = 6,
    /// All that happens to one frame on a noisy channel.
    Noise = 7,
}

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Each group of frames has streams of its own, so it does not matter who draws it, or when.
    pub fn new(seed: u64, purpose: Purpose, group: u64) -> Self {
        let mix = |state: u64| SplitMix64::seed_from_u64(state).next_u64();
        let of_purpose = mix(mix(seed) ^ purpose as u64);
        Self(Xoshiro256PlusPlus::seed_from_u64(mix(of_purpose ^ group)))
    }

    /// A design has only one stream.
    pub fn of_design(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// 64 random bits.
    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number from 0 to just below 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A number from 0 to just below `bound`, which is from 1 to 2^32 − 1.
    ///
    /// It is the whole part of `bound` times a random fraction. The fraction gets 32 binary digits, and 32
    /// more only if they could carry into the whole part.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        const ONE: u64 = 1 << 32;
        let bound = bound as u64;
        let mut scaled = bound * (self.word() >> 32);
        if scaled % ONE + bound > ONE {
            scaled += bound * (self.word() >> 32) / ONE;
        }
        (scaled / ONE) as usize
    }

    /// Fisher and Yates's shuffle: each item in turn trades places with itself or one before it.
    ///
    /// While the choices are few, one number holds those of several items, as digits of a mixed radix.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let mut next = 1;
        while next < items.len() {
            let (count, combinations) = choices_in_32_bits(next);
            let mut digits = self.below(combinations) as u32;
            for item in next..items.len().min(next + count) {
                let choices = item as u32 + 1;
                items.swap(item, (digits % choices) as usize);
                digits /= choices;
            }
            next += count;
        }
    }
}

/// For how many items from `first` on the choices fit in 32 bits together, and how many those are.
fn choices_in_32_bits(first: usize) -> (usize, usize) {
    let mut count = 1;
    let mut combinations = first as u32 + 1;
    while let Some(more) = combinations.checked_mul((first + count + 1) as u32) {
        combinations = more;
        count += 1;
    }
    (count, combinations as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Bounds this large take the second draw most of the time, which sampled codes seldom do.
    #[test]
    fn draws_are_those_that_the_first_release_took_from_rand() {
        let mut random = Random::new(1, Purpose::Graph, 0);
        let bounds = [1, 2, 1000, 3_000_000_000, 4_000_000_000, 4_294_967_295, 2_147_483_649, 7];
        assert_eq!(
            bounds.map(|bound| random.below(bound)),
            [0, 0, 221, 275982268, 3034388109, 3773402640, 694147934, 2]
        );
        let mut items: Vec<u8> = (0..24).collect();
        random.shuffle(&mut items);
        assert_eq!(
            items,
            [14, 16, 19, 12, 9, 4, 3, 7, 18, 22, 13, 11, 15, 21, 6, 8, 17, 1, 5, 0, 10, 2, 23, 20]
        );
    }
}
