//! The iterations that an uncoupled ensemble takes to decode, and how they change with λ.
//!
//! A run is a path of small steps. Going back along it tells by what share a change slows each of them, and a
//! step that is slowed by the share s takes the time 1 / (1 − s). That gives the exact slope of the iterations,
//! and a curvature that foresees where the path would close.

use ndarray::{Array1, Array2};

use super::linear::add_outer;
use crate::model::{Decoder, Form, Polynomial, other_form, times};

/// A run whose messages change by less than this in an iteration is stuck.
const STILL: f64 = 1e-14;
/// The curvature takes the steps in so many groups.
const GROUPS: usize = 400;

/// A polynomial with a coefficient for each power, from 0.
struct Dense(Vec<f64>);

impl Dense {
    fn new(terms: impl Iterator<Item = (u32, f64)>) -> Self {
        let mut coefficients = Vec::new();
        for (power, coefficient) in terms {
            coefficients.resize(power as usize, 0.0);
            coefficients.push(coefficient);
        }
        Self(coefficients)
    }

    fn at(&self, x: Form) -> Form {
        self.0.iter().rev().fold([0.0; 4], |sum, coefficient| times(sum, x).map(|term| term + coefficient))
    }

    fn derivative(&self) -> Self {
        Self((1..).zip(&self.0[1..]).map(|(power, coefficient)| f64::from(power) * coefficient).collect())
    }
}

fn plus(a: Form, b: Form) -> Form {
    std::array::from_fn(|c| a[c] + b[c])
}

fn dot(a: Form, b: Form) -> f64 {
    times(a, b).iter().sum()
}

/// Turns slopes against [`other_form`] of a form into slopes against that form.
fn through_other_form([a, b, xor, last]: Form) -> Form {
    let all = a + b + xor + last;
    [a - all, b - all, xor - all, all + last]
}

/// An ensemble on a channel. All forms here are `at_most` forms.
pub struct Recursion<'a> {
    /// Those of the bits in ascending order, and the share of the edges that each has.
    pub degrees: &'a [u32],
    pub lambda: &'a [f64],
    pub rho: &'a Polynomial,
    pub channel: Form,
    pub decoder: Decoder,
    pub target: f64,
}

/// A run that has decoded.
pub struct Path {
    /// What the checks sent in each iteration. In iteration 0 that is nothing.
    arriving: Vec<Form>,
    /// The residuals before and after the last iteration.
    last_residuals: [f64; 2],
    /// With the fraction that makes them a smooth function.
    pub iterations: f64,
}

/// Against the share of each degree.
pub struct Slopes {
    pub gradient: Array1<f64>,
    pub curvature: Array2<f64>,
}

impl Recursion<'_> {
    /// `None` if it does not decode in so many iterations.
    pub fn run(&self, limit: f64) -> Option<Path> {
        let (edges, nodes, weights) =
            (self.edge_polynomial(), self.node_polynomial(), self.residual_weights());
        let (mut sent, mut arriving) = (self.channel, vec![[1.0; 4]]);
        let mut residuals = [1.0, weights.iter().sum::<f64>()];
        while residuals[1] >= self.target {
            let from_checks = other_form(self.rho.at_each(other_form(sent)));
            let before = std::mem::replace(&mut sent, times(self.channel, edges.at(from_checks)));
            residuals = [residuals[1], dot(weights, nodes.at(from_checks))];
            arriving.push(from_checks);
            let is_moving = before.iter().sum::<f64>() - sent.iter().sum::<f64>() > STILL;
            if (arriving.len() - 2) as f64 >= limit || !(is_moving || residuals[1] < self.target) {
                return None;
            }
        }
        // The residual falls about geometrically, which places the crossing within the iteration.
        let [before, after] = residuals.map(|residual| residual.max(f64::MIN_POSITIVE));
        let early = (self.target / after).ln() / (before / after).ln();
        let iterations = ((arriving.len() - 1) as f64 - early).max(0.0);
        (iterations < limit).then_some(Path { arriving, last_residuals: [before, after], iterations })
    }

    pub fn slopes(&self, path: &Path) -> Slopes {
        let unknowns = self.degrees.len();
        let mut slopes =
            Slopes { gradient: Array1::zeros(unknowns), curvature: Array2::zeros((unknowns, unknowns)) };
        let last = path.arriving.len() - 1;
        if last == 0 {
            return slopes;
        }
        let (edges, nodes) = (self.edge_polynomial(), self.node_polynomial());
        let (edge_slope, node_slope, rho_slope) =
            (edges.derivative(), nodes.derivative(), self.rho.derivative());
        let (group_size, mut group) = (path.arriving.len().div_ceil(GROUPS), Array1::zeros(unknowns));
        let by_residual = self.slopes_against_residuals(path);

        // The slope of the iterations against what the bits send in the iteration at hand.
        let mut by_sent = [0.0; 4];
        for (iteration, &arriving) in path.arriving.iter().enumerate().rev() {
            self.add_slopes(&mut group, Mixture::Edges(&edges), by_sent, arriving);
            let mut by_arriving = times(by_sent, edge_slope.at(arriving));
            if let Some(&weight) = by_residual.get(last - iteration) {
                let by_output = self.decoder_weights().map(|share| weight * share);
                self.add_slopes(&mut group, Mixture::Nodes(&nodes), by_output, arriving);
                by_arriving = plus(by_arriving, times(by_output, node_slope.at(arriving)));
            }
            if iteration.is_multiple_of(group_size) {
                slopes.gradient += &group;
                add_outer(&mut slopes.curvature, 2.0 / group_size as f64, &group);
                group.fill(0.0);
            }
            if let Some(&earlier) = path.arriving[..iteration].last() {
                let known = other_form(times(self.channel, edges.at(earlier)));
                let by_checks = through_other_form(times(self.channel, by_arriving));
                by_sent = through_other_form(times(by_checks, rho_slope.at_each(known)));
            }
        }
        slopes
    }

    /// The slopes of the iterations against the last residual, and against the one before it.
    fn slopes_against_residuals(&self, path: &Path) -> [f64; 2] {
        let [before, after] = path.last_residuals;
        let fall = (before / after).ln();
        let early = (self.target / after).ln() / fall;
        // A residual of exactly 0 stays so.
        let against_last = if after > f64::MIN_POSITIVE { (1.0 - early) / fall / after } else { 0.0 };
        [against_last, early / fall / before]
    }

    /// Adds to `sum` the slopes through one `mixture` of the degrees, against which the slope is `by_mixture`.
    fn add_slopes(&self, sum: &mut Array1<f64>, mixture: Mixture, by_mixture: Form, arriving: Form) {
        let (Mixture::Edges(polynomial) | Mixture::Nodes(polynomial)) = mixture;
        let (mixed, weights) = (polynomial.at(arriving), times(by_mixture, self.channel));

        // A share grows at the cost of all the others, and so counts by how its degree differs from the mixture.
        let of_mixture = dot(weights, mixed);
        let (mut weighted, mut power) = (weights, 0);
        for (slope, &degree) in sum.iter_mut().zip(self.degrees) {
            let (inputs, scale) = match mixture {
                Mixture::Edges(_) => (degree - 1, 1.0),
                Mixture::Nodes(_) => (degree, 1.0 / (f64::from(degree) * self.nodes_per_edge())),
            };
            while power < inputs {
                (weighted, power) = (times(weighted, arriving), power + 1);
            }
            *slope += scale * (weighted.iter().sum::<f64>() - of_mixture);
        }
    }

    fn terms(&self) -> impl Iterator<Item = (u32, f64)> {
        self.degrees.iter().copied().zip(self.lambda.iter().copied())
    }

    fn nodes_per_edge(&self) -> f64 {
        self.terms().map(|(degree, share)| share / f64::from(degree)).sum()
    }

    fn edge_polynomial(&self) -> Dense {
        Dense::new(self.terms().map(|(degree, share)| (degree - 1, share)))
    }

    fn node_polynomial(&self) -> Dense {
        let nodes = self.nodes_per_edge();
        Dense::new(self.terms().map(|(degree, share)| (degree, share / f64::from(degree) / nodes)))
    }

    /// The residual is the sum of an output's form with these weights.
    fn decoder_weights(&self) -> Form {
        if self.decoder == Decoder::Df { [1.0, 1.0, 1.0, -2.0] } else { [1.0, 1.0, 0.0, -1.0] }
    }

    /// The same for what the checks add to the channel.
    fn residual_weights(&self) -> Form {
        times(self.decoder_weights(), self.channel)
    }
}

/// The bits of all degrees together: in what they send, or in what they put out.
#[derive(Clone, Copy)]
enum Mixture<'a> {
    Edges(&'a Dense),
    Nodes(&'a Dense),
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        evolution::Evolution,
        model::Settings,
        tests::support::{LOPSIDED, assert_near, settings},
    };

    const DEGREES: [u32; 3] = [2, 3, 7];

    fn follow<T>(settings: &Settings, lambda: &[f64], read: impl Fn(&Recursion, Path) -> T) -> T {
        let (rho, channel) = (&Polynomial(vec![(3, 0.4), (4, 0.6)]), settings.received().at_most());
        let recursion =
            Recursion { degrees: &DEGREES, lambda, rho, channel, decoder: settings.decoder(), target: 1e-5 };
        read(&recursion, recursion.run(1e4).unwrap())
    }

    #[test]
    fn a_path_is_as_long_as_the_real_run_and_its_slopes_are_those_of_differences() {
        const STEP: f64 = 1e-7;
        for (decoder, epsilon) in [("jcf", 0.45), ("jcf", 0.05), ("cf", 0.36), ("df", 0.42)] {
            let ensemble = "lambda=2:0.4,3:0.25,7:0.35 & rho=4:0.4,5:0.6 & L=0 & w=1";
            let settings =
                settings(&format!("channel={LOPSIDED} & {ensemble} & decoder={decoder} & e={epsilon}"));
            let length = |lambda: &[f64]| follow(&settings, lambda, |_, path| path.iterations);
            let (lambda, mut real) = ([0.4, 0.25, 0.35], Evolution::new(&settings));
            real.finish();
            assert_eq!(length(&lambda).ceil() as u64, real.iteration(), "{decoder}");

            let slopes = follow(&settings, &lambda, |recursion, path| recursion.slopes(&path));
            for (unknown, &slope) in slopes.gradient.iter().enumerate() {
                let share =
                    |index: usize| lambda[index] * (1.0 - STEP) + if index == unknown { STEP } else { 0.0 };
                let difference = (length(&[0, 1, 2].map(share)) - length(&lambda)) / STEP;
                assert_near(slope, difference, 1e-3 * difference.abs().max(1.0), (decoder, epsilon, unknown));
            }
        }
    }
}
