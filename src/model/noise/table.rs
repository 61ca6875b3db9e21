//! A costly smooth function of a positive number, interpolated on a logarithmic scale.

use std::{fmt, sync::OnceLock};

/// Nodes for each factor of e. With six at a time, that leaves errors near 1e-8.
const DENSITY: f64 = 24.0;
const NODES_USED: usize = 6;

/// A node is computed when it is first needed, since most uses stay within a short range.
pub(super) struct Table {
    ln_least: f64,
    nodes: Box<[OnceLock<f64>]>,
}

impl Table {
    pub fn new(least: f64, most: f64) -> Self {
        let count = ((most / least).ln() * DENSITY) as usize + NODES_USED + 1;
        Self { ln_least: least.ln(), nodes: vec![OnceLock::new(); count].into() }
    }

    /// `x` must lie in the table's range, and `exact` must be the same function at every call.
    pub fn at(&self, x: f64, exact: impl Fn(f64) -> f64) -> f64 {
        // Two nodes lie below the range, so that x is always between the middle two of the six.
        const BELOW: f64 = 2.0;
        let steps = (x.ln() - self.ln_least) * DENSITY;
        let first = steps as usize;
        let place = steps - first as f64 + BELOW;
        let term = |(node, weight): (usize, f64)| {
            let argument = || (self.ln_least + ((first + node) as f64 - BELOW) / DENSITY).exp();
            self.nodes[first + node].get_or_init(|| exact(argument())) * weight
        };
        lagrange_weights(place).into_iter().enumerate().map(term).sum()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").finish_non_exhaustive()
    }
}

/// For each node, the polynomial that is 1 there and 0 at the other nodes.
fn lagrange_weights(place: f64) -> [f64; NODES_USED] {
    // The inverse of the product of each node's distances from the others.
    let mut weights = [-1.0 / 120.0, 1.0 / 24.0, -1.0 / 12.0, 1.0 / 12.0, -1.0 / 24.0, 1.0 / 120.0];
    let (mut from_below, mut from_above) = (1.0, 1.0);
    for low in 0..NODES_USED {
        let high = NODES_USED - 1 - low;
        weights[low] *= from_below;
        weights[high] *= from_above;
        from_below *= place - low as f64;
        from_above *= place - high as f64;
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_its_function_to_both_ends() {
        let (table, function) = (Table::new(0.01, 100.0), |x: f64| (-x * x).exp());
        for x in (0..=400).map(|step| 10_f64.powf(f64::from(step) / 100.0 - 2.0)) {
            assert!((table.at(x, function) - function(x)).abs() < 5e-8, "at {x}");
        }
    }
}
