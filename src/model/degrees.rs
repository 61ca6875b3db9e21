//! Degree distributions, and the polynomials that they give.

use std::{collections::BTreeMap, fmt};

use super::number;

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

/// What the shares of a distribution are shares of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Perspective {
    Edge,
    Node,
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

    /// From degrees and their shares of the nodes, or their numbers of nodes.
    pub fn of_nodes(mut terms: Vec<(u32, f64)>) -> Result<Self, String> {
        let total: f64 = terms.iter().map(|&(_, share)| share).sum();
        if total > 1.0 && terms.iter().all(|(_, share)| share.fract() == 0.0) {
            terms.iter_mut().for_each(|(_, count)| *count /= total);
        }
        let Self(nodes) = Self::new(terms)?;
        let edges = |&(degree, share): &(u32, f64)| f64::from(degree) * share;
        let all_edges: f64 = nodes.iter().map(edges).sum();
        Self::new(nodes.iter().map(|term| (term.0, number::tidy(edges(term) / all_edges))))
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

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.0.iter().map(|&(degree, share)| format!("{degree}:{}", number::shortest(share)));
        f.write_str(&terms.collect::<Vec<_>>().join(","))
    }
}
