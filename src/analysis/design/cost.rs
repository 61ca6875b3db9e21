//! What a climb lowers: the goal, against barriers that keep the unknowns where they belong.
//!
//! The unknowns are the shares of the degrees. All that is asked of them but decoding is linear, and
//! bars the way as a logarithm. Decoding bars it by its iterations, which grow without end as the path closes.

use ndarray::{Array1, Array2};

use super::{
    linear::add_outer,
    path::{Path, Slopes},
};

/// Unknowns that decode.
pub struct Point {
    pub unknowns: Array1<f64>,
    pub path: Path,
}

/// What is to be as high as it can, and what must stay above 0. Each is a weighted sum of the unknowns.
pub struct Demands {
    pub objective: Array1<f64>,
    pub barriers: Vec<Array1<f64>>,
}

/// What Newton's method lowers.
pub struct Cost<'a> {
    demands: &'a Demands,
    goal_weight: f64,
    decoding_weight: f64,
    limit: f64,
}

impl<'a> Cost<'a> {
    /// At its least, the barriers hold the goal back by about the share `held_back`.
    pub fn new(demands: &'a Demands, held_back: f64, limit: f64) -> Self {
        // Decoding weighs as much as the other barriers together, each of which weighs 1.
        let decoding_weight = demands.barriers.len() as f64;
        Self { demands, goal_weight: 2.0 * decoding_weight / held_back, decoding_weight, limit }
    }

    /// Each sum, with the weight of its logarithm.
    fn sums(&self) -> impl Iterator<Item = (&Array1<f64>, f64)> {
        let barriers = self.demands.barriers.iter().map(|sum| (sum, 1.0));
        barriers.chain([(&self.demands.objective, self.goal_weight)])
    }

    pub fn allows(&self, unknowns: &Array1<f64>) -> bool {
        self.sums().all(|(sum, _)| sum.dot(unknowns) > 0.0)
    }

    pub fn at(&self, point: &Point) -> f64 {
        let iterations = point.path.iterations;
        let of_sums: f64 = self.sums().map(|(sum, weight)| weight * sum.dot(&point.unknowns).ln()).sum();
        self.decoding_weight * ((iterations + 1.0) / (self.limit - iterations)).ln() - of_sums
    }

    /// Its gradient and its curvature, from those of the iterations.
    pub fn slopes(&self, point: &Point, of_iterations: Slopes) -> (Array1<f64>, Array2<f64>) {
        let (spent, left) = (point.path.iterations + 1.0, self.limit - point.path.iterations);
        let slope = self.decoding_weight * (1.0 / spent + 1.0 / left);
        let bend = self.decoding_weight * (left.powi(-2) - spent.powi(-2));
        let (mut gradient, mut curvature) =
            (&of_iterations.gradient * slope, of_iterations.curvature * slope);
        add_outer(&mut curvature, bend, &of_iterations.gradient);
        for (sum, weight) in self.sums() {
            let value = sum.dot(&point.unknowns);
            gradient.scaled_add(-weight / value, sum);
            add_outer(&mut curvature, weight / value.powi(2), sum);
        }
        (gradient, curvature)
    }
}
