//! The information-theoretic rate bounds of a channel.

use super::{Decoder, Distribution};

/// The rates that each strategy can reach on one channel, in bits per channel use.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// R_CF: compute-and-forward.
    pub cf: f64,
    /// R_DF: decode-and-forward with a different code at each node.
    pub df: f64,
    /// R'_DF: decode-and-forward with the same code at both nodes.
    pub df_same_code: f64,
    /// The larger of R_CF and R_DF.
    pub jcf: f64,
}

impl Rates {
    /// The bounds of a channel before puncturing.
    pub fn of(channel: Distribution) -> Self {
        let [_, a, b, xor, both] = channel.0;
        let cf = xor + both;
        let df = ((a + b + xor + 2.0 * both) / 2.0).min(a + cf).min(b + cf);
        Self { cf, df, df_same_code: df.min(a + b + both), jcf: cf.max(df) }
    }

    /// The bound that `decoder` is measured against.
    pub fn bound(self, decoder: Decoder) -> f64 {
        match decoder {
            Decoder::Jcf => self.jcf,
            Decoder::Cf => self.cf,
            Decoder::Df => self.df_same_code,
        }
    }
}
