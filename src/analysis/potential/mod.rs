//! The potential of the uncoupled system, which predicts what a long, widely coupled chain does: it ends in
//! the fixed point of least potential.

mod protograph;
mod random;

pub(super) use protograph::ProtographPotential;
pub(super) use random::RandomPotential;

use crate::model::{Distribution, Form};

/// A pure type can be an unstable fixed point, which no chain stays at. Starting with this share of the
/// messages erased leaves it for certain, where rounding would do so by chance.
const DISTURBANCE: f64 = 1e-9;

/// Where the search for fixed points starts, in the `known` form.
fn pure_types() -> [Form; 5] {
    let pure = |index| Distribution(std::array::from_fn(|i| f64::from(i == index)));
    std::array::from_fn(|index| pure(index).punctured(DISTURBANCE).known())
}

fn entropy(known: Form) -> f64 {
    Distribution::from_known(known).entropy()
}
