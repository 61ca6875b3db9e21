//! The five-state channel, drawn for 64 frames at once.

use crate::{model::Distribution, random::Random};

/// Frames are drawn in groups of this many, one in each bit of a word.
pub const GROUP: u64 = 64;

/// Compares a uniform number in each lane with the cumulative probabilities, one binary digit at a time.
///
/// Half the open lanes are decided by each digit, so a word takes about nine random words, and the
/// probabilities are met to 2^-64.
pub struct Erasures {
    /// For each digit, from the first: all ones where a cumulative probability has a 1 there.
    digits: [[u64; 4]; 64],
    /// All ones where a cumulative probability is 1, and where it is strictly between 0 and 1.
    certain: [u64; 4],
    uncertain: [u64; 4],
}

impl Erasures {
    pub fn new(Distribution(p): Distribution) -> Self {
        let mask = |set: bool| if set { u64::MAX } else { 0 };
        // Going by the rest being impossible, rounding cannot give a type of probability 0 a chance.
        let certain = [0, 1, 2, 3].map(|last| mask(p[last + 1..].iter().all(|&p| p == 0.0)));
        // The cumulative probabilities as binary fractions of 64 digits.
        let bounds = [0, 1, 2, 3].map(|last| (p[..=last].iter().sum::<f64>() * 2f64.powi(64)) as u64);
        let has_digit = |bound: u64, digit: usize| bound >> (63 - digit) & 1 == 1;
        Self {
            digits: std::array::from_fn(|digit| bounds.map(|bound| mask(has_digit(bound, digit)))),
            certain,
            uncertain: std::array::from_fn(|i| !certain[i] & mask(bounds[i] > 0)),
        }
    }

    /// The lanes in which A, B and A⊕B are unknown.
    #[inline(always)]
    pub fn draw(&self, random: &mut Random) -> [u64; 3] {
        let (mut below, mut open) = (self.certain, self.uncertain);
        for digit in &self.digits {
            let bits = random.word();
            for i in 0..4 {
                below[i] |= open[i] & digit[i] & !bits;
                open[i] &= !(digit[i] ^ bits);
            }
            if open == [0; 4] {
                break;
            }
        }
        let [only_a, only_b] = [below[1] & !below[0], below[2] & !below[1]];
        [below[3] & !only_a, below[3] & !only_b, below[2]]
    }
}
