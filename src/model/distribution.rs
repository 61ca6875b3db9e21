//! Distributions over the five message types, and the two forms in which nodes multiply them.

/// What a message of each type knows, in the paper's order.
pub const TYPE_NAMES: [&str; 5] = ["none", "A", "B", "A⊕B", "both"];

/// Four numbers that fix a distribution: its `known` form or its `at_most` form.
pub type Form = [f64; 4];

/// Turns the `known` form into the `at_most` form, and back.
///
/// The order of the subtractions matters. Where only one of A, B and A⊕B can be known, it leaves the other
/// types at exactly 0. Any rounding there would be knowledge, which a check of degree 2 can amplify.
#[inline(always)]
pub fn other_form([a, b, xor, last]: Form) -> Form {
    let [only_a, only_b, only_xor] = [a - last, b - last, xor - last];
    let other_last = (1.0 - last) - (only_a + only_b + only_xor);
    [only_a + other_last, only_b + other_last, only_xor + other_last, other_last]
}

#[inline(always)]
pub fn times(a: Form, b: Form) -> Form {
    std::array::from_fn(|c| a[c] * b[c])
}

/// The probabilities that a message knows nothing, A, B, A⊕B, or both bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distribution(pub(crate) [f64; 5]);

impl Distribution {
    pub(crate) const NONE: Self = Self([1.0, 0.0, 0.0, 0.0, 0.0]);
    pub(crate) const BOTH: Self = Self([0.0, 0.0, 0.0, 0.0, 1.0]);

    /// The five probabilities in the order none, A, B, A⊕B, both.
    pub fn probabilities(self) -> [f64; 5] {
        self.0
    }

    /// The form in which a check node multiplies its inputs.
    pub(crate) fn known(self) -> Form {
        let [_, a, b, xor, both] = self.0;
        [a + both, b + both, xor + both, both]
    }

    /// The form in which a variable node multiplies its inputs.
    pub(crate) fn at_most(self) -> Form {
        let [none, a, b, xor, both] = self.0;
        // A sum that should be 1 must not miss it by rounding, or the rest would count as knowledge.
        let with_none = |lone: f64, rest: f64| if rest == 0.0 { 1.0 } else { none + lone };
        [
            with_none(a, b + xor + both),
            with_none(b, a + xor + both),
            with_none(xor, a + b + both),
            with_none(0.0, a + b + xor + both),
        ]
    }

    pub(crate) fn from_at_most(at_most: Form) -> Self {
        let [a, b, xor, none] = at_most;
        let [.., both] = other_form(at_most);
        // Adding zero turns -0 into 0.
        Self([none, a - none, b - none, xor - none, both].map(|p| p.clamp(0.0, 1.0) + 0.0))
    }

    pub(crate) fn from_known(known: Form) -> Self {
        Self::from_at_most(other_form(known))
    }

    /// The types that leave as much unknown as some other message does.
    ///
    /// The three are the entropies of the pair `given` B, A and A⊕B. Their sum less the pair's own is `none`.
    pub(crate) fn matching(given: [f64; 3], none: f64) -> Self {
        let [given_b, given_a, given_xor] = given.map(|entropy| entropy.clamp(0.0, 1.0));
        // An error in `none` must not make a type negative, or give a chance to one that has none.
        let least = (given_b + (given_a - 1.0) + given_xor) / 2.0;
        let none = none.max(least).clamp(0.0, given_b.min(given_a).min(given_xor));
        let [only_a, only_b, only_xor] = [given_a - none, given_b - none, given_xor - none];
        let both = ((1.0 - given_a) - only_b - only_xor).max(0.0);
        let sum = none + only_a + only_b + only_xor + both;
        Self([none, only_a, only_b, only_xor, both].map(|p| p / sum))
    }

    /// How many of the two bits are unknown, on average.
    pub(crate) fn entropy(self) -> f64 {
        let [none, a, b, xor, _] = self.0;
        2.0 * none + a + b + xor
    }

    /// The same channel with a `share` of its bits left unsent.
    pub(crate) fn punctured(self, share: f64) -> Self {
        let mut scaled = self.0.map(|p| p * (1.0 - share));
        scaled[0] += share;
        Self(scaled)
    }

    /// The mixture of `parts`, each with its weight.
    pub(crate) fn mixture(parts: impl IntoIterator<Item = (f64, Self)>) -> Self {
        let (mut sum, mut total) = ([0.0; 5], 0.0);
        for (weight, part) in parts {
            total += weight;
            sum = std::array::from_fn(|i| sum[i] + weight * part.0[i]);
        }
        Self(sum.map(|p| p / total))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_map_turns_each_form_into_the_other() {
        let p = Distribution([0.5, 0.25, 0.125, 0.09375, 0.03125]);
        assert_eq!(other_form(p.known()), p.at_most());
        assert_eq!(other_form(p.at_most()), p.known());
        assert_eq!(Distribution::from_known(p.known()), p);
    }

    #[test]
    fn a_type_that_cannot_occur_stays_at_exactly_zero() {
        for step in 0..=1000 {
            let heard = (f64::from(step) / 1000.0).powi(7);
            for lone in 1..=3 {
                let mut p = [1.0 - heard, 0.0, 0.0, 0.0, 0.0];
                p[lone] = heard;
                let there_and_back = other_form(other_form(Distribution(p).punctured(0.1).at_most()));
                let mut found = Distribution::from_at_most(there_and_back).0;
                (found[0], found[lone]) = (0.0, 0.0);
                assert_eq!(found, [0.0; 5], "{p:?}");
            }
        }
    }
}
