//! Degree distributions, and the polynomials that they give.

use std::{collections::BTreeMap, fmt};

use super::{number, times};

pub const MAX_DEGREE: u32 = 1000;
/// Fractions rounded for print may miss a sum of 1 by this much.
const ROUNDING: f64 = 1e-3 + 1e-12;
/// The fewest edges that a node may have on average. Shares of edges are divided by it.
const LEAST_MEAN: f64 = 1e-9;

/// A polynomial as (exponent, coefficient) pairs, lowest exponent first.
#[derive(Clone, Debug)]
pub struct Polynomial(pub Vec<(u32, f64)>);

impl Polynomial {
    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().map(|&(exponent, coefficient)| coefficient * x.powi(exponent as i32)).sum()
    }

    /// At four points together, which takes little longer than at one.
    pub fn at_each(&self, x: [f64; 4]) -> [f64; 4] {
        let (mut sum, mut power, mut reached) = ([0.0; 4], [1.0; 4], 0);
        for &(exponent, coefficient) in &self.0 {
            // The power goes on from that of the last term, by squaring.
            let (mut gap, mut square) = (exponent - reached, x);
            while gap > 0 {
                if gap % 2 == 1 {
                    power = times(power, square);
                }
                (gap, square) = (gap / 2, times(square, square));
            }
            reached = exponent;
            sum = std::array::from_fn(|c| sum[c] + coefficient * power[c]);
        }
        sum
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().filter(|&&(exponent, _)| exponent > 0);
        Self(
            terms.map(|&(exponent, coefficient)| (exponent - 1, f64::from(exponent) * coefficient)).collect(),
        )
    }
}

/// What the shares of a distribution are shares of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Perspective {
    Edge,
    Node,
}

/// How the edges, or the nodes, are shared between the degrees.
///
/// The shares are kept as they were typed, so that saving and loading changes no bit.
#[derive(Clone, Debug, PartialEq)]
pub struct Degrees {
    shares: Vec<(u32, f64)>,
    /// `Node` only if some nodes have degree 0, which no share of the edges can say.
    perspective: Perspective,
}

impl Degrees {
    pub fn regular(degree: u32) -> Self {
        Self { shares: vec![(degree, 1.0)], perspective: Perspective::Edge }
    }

    /// From degrees and their shares of the edges, in any order.
    pub fn new(terms: impl IntoIterator<Item = (u32, f64)>) -> Result<Self, String> {
        Ok(Self { shares: checked(terms, 1)?, perspective: Perspective::Edge })
    }

    /// From degrees and their shares of the nodes, or their numbers of nodes.
    pub fn of_nodes(mut terms: Vec<(u32, f64)>) -> Result<Self, String> {
        let total: f64 = terms.iter().map(|&(_, share)| share).sum();
        if total > 1.0 && terms.iter().all(|(_, share)| share.fract() == 0.0) {
            terms.iter_mut().for_each(|(_, count)| *count /= total);
        }
        let nodes = Self { shares: checked(terms, 0)?, perspective: Perspective::Node };
        if nodes.mean() < LEAST_MEAN {
            return Err("hardly any node has an edge".into());
        }
        if nodes.has_idle_nodes() {
            return Ok(nodes);
        }
        let edges = nodes.edge_polynomial().0.into_iter();
        Self::new(edges.map(|(exponent, share)| (exponent + 1, number::tidy(share))))
    }

    /// Whether some nodes have no edge.
    pub fn has_idle_nodes(&self) -> bool {
        self.shares.first().is_some_and(|&(degree, _)| degree == 0)
    }

    /// λ or ρ: what a node sends along an edge.
    pub fn edge_polynomial(&self) -> Polynomial {
        let edges = |&(degree, share): &(u32, f64)| match self.perspective {
            Perspective::Edge => share,
            Perspective::Node => share * f64::from(degree),
        };
        let sum: f64 = self.shares.iter().map(edges).sum();
        let with_edges = self.shares.iter().filter(|&&(degree, _)| degree > 0);
        Polynomial(with_edges.map(|term| (term.0 - 1, edges(term) / sum)).collect())
    }

    /// The share of nodes of each degree.
    pub fn node_polynomial(&self) -> Polynomial {
        let nodes = |&(degree, share): &(u32, f64)| match self.perspective {
            Perspective::Edge => share / f64::from(degree),
            Perspective::Node => share,
        };
        let sum: f64 = self.shares.iter().map(nodes).sum();
        Polynomial(self.shares.iter().map(|term| (term.0, nodes(term) / sum)).collect())
    }

    pub fn share_of_nodes(&self, degree: u32) -> f64 {
        self.node_polynomial().0.into_iter().find(|term| term.0 == degree).map_or(0.0, |(_, share)| share)
    }

    /// Each degree with its share, as they were given.
    pub fn shares(&self) -> &[(u32, f64)] {
        &self.shares
    }

    pub fn largest(&self) -> u32 {
        self.shares.last().map_or(0, |&(degree, _)| degree)
    }

    /// The mean degree of a node.
    pub fn mean(&self) -> f64 {
        self.node_polynomial().0.iter().map(|&(degree, share)| f64::from(degree) * share).sum()
    }
}

/// The shares above 0, by ascending degree.
fn checked(
    terms: impl IntoIterator<Item = (u32, f64)>,
    least_degree: u32,
) -> Result<Vec<(u32, f64)>, String> {
    let mut shares = BTreeMap::new();
    for (degree, share) in terms {
        if !(least_degree..=MAX_DEGREE).contains(&degree) {
            return Err(format!("degree {degree} is outside {least_degree} to {MAX_DEGREE}"));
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
    Ok(shares.into_iter().filter(|&(_, share)| share > 0.0).collect())
}

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms =
            self.shares.iter().map(|&(degree, share)| format!("{degree}:{}", number::shortest(share)));
        if self.perspective == Perspective::Node {
            f.write_str("node:")?;
        }
        f.write_str(&terms.collect::<Vec<_>>().join(","))
    }
}
