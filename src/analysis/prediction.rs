//! The erasure parameter at which a run would take a given number of iterations.
//!
//! Near a threshold, e is a smooth function of the run's pace, 1/iterations: a line for a travelling wave, and
//! a parabola where the run squeezes through a bottleneck. A parabola through three runs serves for both.

use super::trial::Trial;

#[derive(Clone, Copy, Debug)]
pub(super) struct Prediction {
    pub epsilon: f64,
    /// How far the third run has shifted it. Its error is mostly far smaller.
    pub doubt: f64,
}

/// From the `trials` nearest to that length. `unlimited` is the e at which the pace falls to 0, if known.
pub(super) fn predict(trials: &[Trial], unlimited: Option<f64>, iterations: f64) -> Option<Prediction> {
    let wanted = 1.0 / iterations;
    let timed = trials.iter().filter_map(|trial| Some((1.0 / trial.iterations?.max(0.5), trial.epsilon)));
    let mut points: Vec<_> = timed.chain(unlimited.map(|epsilon| (0.0, epsilon))).collect();
    points.sort_by(|a, b| (a.0 - wanted).abs().total_cmp(&(b.0 - wanted).abs()));

    let mut nearest: Vec<(f64, f64)> = Vec::new();
    for (pace, epsilon) in points {
        // Two runs that lie far nearer each other than to what is wanted would only amplify their rounding.
        let is_apart = |&(other, _): &(f64, f64)| (other - pace).abs() > 0.02 * (pace - wanted).abs();
        if nearest.len() < 3 && nearest.iter().all(is_apart) {
            nearest.push((pace, epsilon));
        }
    }
    let (line, curve) = (interpolate(nearest.get(..2)?, wanted), interpolate(&nearest, wanted));
    let doubt = if nearest.len() == 3 { (curve - line).abs() } else { f64::INFINITY };
    Some(Prediction { epsilon: curve, doubt })
}

/// The polynomial through `points`, at `x`.
fn interpolate(points: &[(f64, f64)], x: f64) -> f64 {
    let lagrange = |(i, &(own_x, y)): (usize, &(f64, f64))| {
        let others = points.iter().enumerate().filter(|&(j, _)| j != i);
        others.fold(y, |term, (_, &(other_x, _))| term * (x - other_x) / (own_x - other_x))
    };
    points.iter().enumerate().map(lagrange).sum()
}
