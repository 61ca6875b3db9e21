//! The potential of a pair of degree distributions.

use super::{entropy, pure_types};
use crate::model::{Distribution, Form, Polynomial, RandomChain, Settings, other_form, times};

const MAX_ITERATIONS: usize = 100_000;
const SETTLED: f64 = 1e-14;

pub struct RandomPotential {
    lambda: Polynomial,
    rho: Polynomial,
    variable_nodes: Polynomial,
    check_nodes: Polynomial,
    mean_dv: f64,
    mean_dc: f64,
}

/// Rounding must not carry a probability out of range, where it could grow without end.
fn apply(polynomial: &Polynomial, form: Form) -> Form {
    form.map(|x| polynomial.at(x.clamp(0.0, 1.0)))
}

impl RandomPotential {
    pub fn new(RandomChain { lambda, rho, .. }: &RandomChain) -> Self {
        Self {
            lambda: lambda.edge_polynomial(),
            rho: rho.edge_polynomial(),
            variable_nodes: lambda.node_polynomial(),
            check_nodes: rho.node_polynomial(),
            mean_dv: lambda.mean(),
            mean_dc: rho.mean(),
        }
    }

    /// Whether the fixed point of least potential, among those reached from the pure types, is decoded.
    pub fn predicts_success(&self, settings: &Settings) -> bool {
        let channel = settings.received().at_most();
        let fixed_points = pure_types().map(|start| self.evaluate(channel, self.settle(channel, start)));
        let lowest = fixed_points.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        lowest.is_some_and(|(_, output)| settings.decoder().residual(output) < settings.target())
    }

    /// Runs the uncoupled recursion from variable messages `x`, in the `known` form.
    fn settle(&self, channel: Form, mut x: Form) -> Form {
        for _ in 0..MAX_ITERATIONS {
            let to_variables = other_form(apply(&self.rho, x));
            let next = other_form(times(channel, apply(&self.lambda, to_variables)));
            let is_settled = x.iter().zip(next).all(|(old, new)| (old - new).abs() < SETTLED);
            x = next;
            if is_settled {
                break;
            }
        }
        x
    }

    /// The potential at `x`, and the decoder's output there.
    fn evaluate(&self, channel: Form, x: Form) -> (f64, Distribution) {
        let y = apply(&self.rho, x);
        let output = Distribution::from_at_most(times(channel, apply(&self.variable_nodes, other_form(y))));
        let per_edge =
            entropy(y) - entropy(times(x, y)) + entropy(apply(&self.check_nodes, x)) / self.mean_dc;
        (self.mean_dv * per_edge - output.entropy(), output)
    }
}
