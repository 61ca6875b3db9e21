//! Distributions over the five message types, and the two forms in which nodes multiply them.

/// What a message of each type knows, in the paper's order.
pub const TYPE_NAMES: [&str; 5] = ["none", "A", "B", "A⊕B", "both"];

/// Four numbers that fix a distribution: its `known` form or its `at_most` form.
pub type Form = [f64; 4];

/// Turns the `known` form into the `at_most` form, and back.
#[inline(always)]
pub fn other_form([a, b, xor, last]: Form) -> Form {
    let other_last = 1.0 - (a + b) - (xor - 2.0 * last);
    let shift = other_last - last;
    [a + shift, b + shift, xor + shift, other_last]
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
        let [none, a, b, xor, _] = self.0;
        [none + a, none + b, none + xor, none]
    }

    pub(crate) fn from_at_most([a, b, xor, none]: Form) -> Self {
        let both = 1.0 - (a + b + xor - 2.0 * none);
        Self([none, a - none, b - none, xor - none, both].map(|p| p.clamp(0.0, 1.0) + 0.0))
    }

    pub(crate) fn from_known(known: Form) -> Self {
        Self::from_at_most(other_form(known))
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
}
