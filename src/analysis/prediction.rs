//! The runs that a threshold search has made, and what they predict.

const MAX_CAUTION: f64 = 1e-5;

/// A run that decoded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Success {
    pub epsilon: f64,
    /// With the fraction of the last one, which makes it a smooth function of e.
    pub iterations: f64,
    pub wave_speed: Option<f64>,
}

/// An erasure parameter, and how far the farthest run that was used has shifted it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prediction {
    pub epsilon: f64,
    pub doubt: f64,
    /// No higher than `epsilon`, and less likely to overshoot. A near failure costs more runs than a near success.
    pub cautious: f64,
}

/// The e at which decoding would take `iterations`, from `successes` in ascending order of e.
///
/// Near a threshold, e is a smooth function of the run's pace: a line for a travelling wave, and a
/// parabola where the run squeezes through a bottleneck. So a polynomial through the last few runs serves
/// for both. `saturated` is its value at pace 0, unless the runs are plainly heading elsewhere.
pub(super) fn extrapolate(
    successes: &[Success],
    saturated: Option<f64>,
    iterations: f64,
) -> Option<Prediction> {
    let mut runs: Vec<Success> = Vec::new();
    for &success in successes.iter().rev() {
        // Runs of almost the same length would only amplify each other's rounding.
        if runs.len() < 3 && runs.last().is_none_or(|last| success.iterations * 1.02 < last.iterations) {
            runs.push(success);
        }
    }
    let nearest = runs.first()?.epsilon;
    let (paces, [wanted, bent]) = wave_speeds(&runs, iterations)
        .unwrap_or_else(|| (runs.iter().map(|run| 1.0 / run.iterations).collect(), [1.0 / iterations; 2]));
    let points: Vec<_> = paces.into_iter().zip(runs.iter().map(|run| run.epsilon)).collect();
    let heading_for = |e: f64| {
        let near = |used: usize| (interpolate(&points[..used], 0.0) - e).abs() < 0.1 * (e - nearest);
        points.len() < 3 || near(2) || near(3)
    };
    let anchor = saturated.filter(|&e| e > nearest && heading_for(e)).map(|e| (0.0, e));
    let points: Vec<_> = anchor.into_iter().chain(points).collect();
    let mut prediction = Prediction { epsilon: points[0].1, doubt: f64::INFINITY, cautious: 0.0 };
    for used in 2..=points.len() {
        let epsilon = interpolate(&points[..used], wanted);
        let doubt = (epsilon - prediction.epsilon).abs();
        // A run that corrects more than the one before it lies beyond a kink, on another kind of wave.
        if doubt >= prediction.doubt || doubt.is_nan() {
            break;
        }
        let cautious = interpolate(&points[..used], bent).max(epsilon - MAX_CAUTION).min(epsilon);
        prediction = Prediction { epsilon, doubt, cautious };
    }
    prediction.doubt.is_finite().then_some(prediction)
}

/// The runs' wave speeds and the speed that takes `iterations`: a better pace than 1/iterations.
///
/// Two fronts rush together once they feel each other, and slower ones feel each other from further
/// away. So the distance, iterations × speed, shrinks with the logarithm of the speed, which no
/// polynomial in 1/iterations can follow. The speed is given twice: from a line in that logarithm, which
/// is robust, and from a parabola, which is mostly nearer.
fn wave_speeds(runs: &[Success], iterations: f64) -> Option<(Vec<f64>, [f64; 2])> {
    let speeds: Vec<f64> = runs.iter().map(|run| run.wave_speed).collect::<Option<_>>()?;
    let distances = runs.iter().zip(&speeds).map(|(run, speed)| (speed.ln(), run.iterations * speed));
    let distances: Vec<_> = distances.collect();
    let wanted = [2, 3].map(|used: usize| {
        let distance = |speed: f64| interpolate(&distances[..used.min(runs.len())], speed.max(1e-300).ln());
        (0..8).fold(speeds[0], |speed, _| distance(speed).max(0.0) / iterations)
    });
    speeds.is_sorted().then_some((speeds, wanted))
}

fn interpolate(points: &[(f64, f64)], at: f64) -> f64 {
    let lagrange = |(i, &(u, epsilon)): (usize, &(f64, f64))| {
        let others = points.iter().enumerate().filter(|&(j, _)| j != i);
        others.fold(epsilon, |term, (_, &(v, _))| term * (at - v) / (u - v))
    };
    points.iter().enumerate().map(lagrange).sum()
}
