//! Degree distributions, and the polynomials that they give.

use std::{collections::BTreeMap, fmt};

use super::{
    number,
    text::{plain, quoted},
};

pub const MAX_DEGREE: u32 = 1000;
/// Fractions rounded for print may miss a sum of 1 by this much.
const ROUNDING: f64 = 1e-3 + 1e-12;

/// A polynomial as (exponent, coefficient) pairs, lowest exponent first.
#[derive(Clone, Debug)]
pub struct Polynomial(pub Vec<(u32, f64)>);

impl Polynomial {
    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().map(|&(exponent, coefficient)| coefficient * x.powi(exponent as i32)).sum()
    }
}

/// The share of edges that end at nodes of each degree.
///
/// The shares are kept as they were typed, so that saving and loading changes no bit.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees(Vec<(u32, f64)>);

impl Degrees {
    pub fn regular(degree: u32) -> Self {
        Self(vec![(degree, 1.0)])
    }

    /// Reads `2:0.4,3:0.6` or `0.4x+0.6x^2`.
    pub fn parse(source: &str) -> Result<Self, String> {
        let source: String = source.to_lowercase().chars().map(plain).collect();
        Self::new(if source.contains(':') { pairs(&source) } else { monomials(&source) }?)
    }

    /// From degrees and their shares of the edges, in any order.
    pub fn new(terms: impl IntoIterator<Item = (u32, f64)>) -> Result<Self, String> {
        let mut shares = BTreeMap::new();
        for (degree, share) in terms {
            if !(1..=MAX_DEGREE).contains(&degree) {
                return Err(format!("degree {degree} is outside 1 to {MAX_DEGREE}"));
            }
            if !(0.0..=1.0 + ROUNDING).contains(&share) {
                return Err(format!("the fraction of degree {degree} is outside 0 to 1"));
            }
            if shares.insert(degree, share).is_some() {
                return Err(format!("degree {degree} is given twice"));
            }
        }
        let sum: f64 = shares.values().sum();
        if (sum - 1.0).abs() > ROUNDING {
            return Err(format!("the fractions sum to {}, not 1", number::tidy(sum) + 0.0));
        }
        Ok(Self(shares.into_iter().filter(|&(_, share)| share > 0.0).collect()))
    }

    /// λ or ρ: what a node sends along an edge.
    pub fn edge_polynomial(&self) -> Polynomial {
        let sum: f64 = self.0.iter().map(|&(_, share)| share).sum();
        Polynomial(self.0.iter().map(|&(degree, share)| (degree - 1, share / sum)).collect())
    }

    /// The share of nodes of each degree.
    pub fn node_polynomial(&self) -> Polynomial {
        let nodes = |&(degree, share): &(u32, f64)| share / f64::from(degree);
        let sum: f64 = self.0.iter().map(nodes).sum();
        Polynomial(self.0.iter().map(|term| (term.0, nodes(term) / sum)).collect())
    }

    pub fn largest(&self) -> u32 {
        self.0.last().map_or(0, |&(degree, _)| degree)
    }

    /// The mean degree of a node.
    pub fn mean(&self) -> f64 {
        self.node_polynomial().0.iter().map(|&(degree, share)| f64::from(degree) * share).sum()
    }
}

fn pairs(source: &str) -> Result<Vec<(u32, f64)>, String> {
    let source = source.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let pair = |term: &str| {
        let (degree, share) = term.split_once(':').ok_or_else(|| {
            format!("{} is not degree:fraction, as in 3:0.6 (with no decimal comma)", quoted(term))
        })?;
        let degree = number::whole(degree, 1, MAX_DEGREE.into()).map_err(|why| format!("degree {why}"))?;
        Ok((degree as u32, number::real(share)?))
    };
    source.split([',', ';', ' ', '\n']).filter(|term| !term.is_empty()).map(pair).collect()
}

fn monomials(source: &str) -> Result<Vec<(u32, f64)>, String> {
    let source = source.replace("**", "^").replace('²', "^2").replace('³', "^3").replace("e+", "e");
    let monomial = |term: &str| {
        let (share, exponent) = match term.split_once('x').map(|(share, power)| (share, power.trim())) {
            None => (term, 0),
            Some((share, "")) => (share, 1),
            Some((share, power)) => {
                let power = power.strip_prefix('^').ok_or_else(|| {
                    format!("{} is not a term such as 0.6x^2; join terms with +", quoted(term))
                })?;
                let exponent =
                    number::whole(power.trim_matches(['{', '}', ' ']), 0, u64::from(MAX_DEGREE) - 1);
                (share, exponent.map_err(|why| format!("exponent {why}"))? as u32)
            }
        };
        let share = share.trim().trim_end_matches('*');
        Ok((exponent + 1, if share.is_empty() && term.contains('x') { 1.0 } else { number::real(share)? }))
    };
    source.split('+').map(monomial).collect()
}

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.0.iter().map(|&(degree, share)| format!("{degree}:{}", number::shortest(share)));
        f.write_str(&terms.collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_agree() {
        for source in ["0.4x+0.6x^2", "0.6*X**2 + .4 x", "3 : 0.6; 2:0.4", "0.4x+0.6x^{2}"] {
            assert_eq!(Degrees::parse(source).unwrap().to_string(), "2:0.4,3:0.6");
        }
        assert_eq!(Degrees::parse("x^5"), Ok(Degrees::regular(6)));
    }

    #[test]
    fn rounded_fractions_are_normalised_and_others_refused() {
        let rounded = Degrees::parse("2:0.333,3:0.333,4:0.333").unwrap();
        assert!((rounded.edge_polynomial().at(1.0) - 1.0).abs() < 1e-15);
        let cases = [
            ("2:0.5,3:0.498", "sum to 0.998"),
            ("2:0.5,2:0.5", "twice"),
            ("1001:1", "1000"),
            ("2:-1,3:2", "outside"),
        ];
        for (source, cause) in cases {
            assert!(Degrees::parse(source).unwrap_err().contains(cause), "{source}");
        }
    }
}
