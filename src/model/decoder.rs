//! The relay's three ways of decoding.

use std::fmt;

use super::Distribution;

/// How the relay decodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decoder {
    /// Joint compute-and-forward: uses all that is known of A and B, and needs only A⊕B.
    Jcf,
    /// Compute-and-forward: uses only what is known of A⊕B.
    Cf,
    /// Decode-and-forward: needs both A and B.
    Df,
}

impl Decoder {
    /// Every decoder.
    pub const ALL: &'static [Self] = &[Self::Jcf, Self::Cf, Self::Df];

    /// The name used by flags and presets.
    pub fn name(self) -> &'static str {
        match self {
            Self::Jcf => "jcf",
            Self::Cf => "cf",
            Self::Df => "df",
        }
    }

    /// The probability that this decoder's goal is missed: 1 − P_dec.
    pub fn residual(self, output: Distribution) -> f64 {
        let [none, a, b, xor, _] = output.0;
        (none + a + b + if self == Self::Df { xor } else { 0.0 }).min(1.0)
    }

    /// What this decoder can tell apart in a distribution.
    pub(crate) fn sees(self, distribution: Distribution) -> Distribution {
        let [none, a, b, xor, both] = distribution.0;
        match self {
            Self::Cf => Distribution([none + a + b, 0.0, 0.0, xor + both, 0.0]),
            Self::Jcf | Self::Df => distribution,
        }
    }
}

impl fmt::Display for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
