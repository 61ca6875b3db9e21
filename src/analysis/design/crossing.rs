//! Where to look next for the largest e at which the highest rate reaches a wanted one.
//!
//! The highest rate follows the bound at some distance. Like the bound, it need not fall all along e.

use super::bounds::Bounds;

/// Values of e that are nearer than this are not both looked at.
const APART: f64 = 5e-6;
/// Rounding a code blurs the crossing by about this much in e.
const BLUR: f64 = 1e-4;
/// A step that should pass the crossing is made this many times as long as it seems to need.
const OVERSHOOT: f64 = 1.2;

#[derive(Clone, Copy)]
struct Sample {
    epsilon: f64,
    /// The highest rate there, less the wanted one.
    surplus: f64,
}

pub struct Crossing {
    rate: f64,
    /// From the largest e downwards.
    samples: Vec<Sample>,
}

impl Crossing {
    pub fn new(rate: f64) -> Self {
        Self { rate, samples: Vec::new() }
    }

    pub fn learn(&mut self, epsilon: f64, highest_rate: f64) {
        let place = self.samples.partition_point(|sample| sample.epsilon > epsilon);
        self.samples.insert(place, Sample { epsilon, surplus: highest_rate - self.rate });
    }

    /// `None` if there is no more to learn. A code of the wanted rate is known to have the `threshold`.
    pub fn next(&self, bounds: &Bounds, threshold: Option<f64>) -> Option<f64> {
        let allowed = bounds.allowing(self.rate)?;
        if self.samples.is_empty() {
            return Some(*allowed.end());
        }
        let is_new = |&epsilon: &f64| self.samples.iter().all(|old| (old.epsilon - epsilon).abs() > APART);
        let next = match self.samples.iter().position(|sample| sample.surplus >= 0.0) {
            Some(0) => return None,
            Some(index) => {
                let reached = self.samples[index].epsilon.max(threshold.unwrap_or(0.0) - BLUR);
                Some(self.between(reached, self.samples[index - 1].epsilon))
            }
            None => self.along_bound(bounds).filter(is_new).or_else(|| self.beside_best(*allowed.start())),
        };
        next.filter(is_new)
    }

    /// The samples, with the one nearest to the wanted rate first.
    fn nearest_first(&self) -> Vec<Sample> {
        let mut samples = self.samples.clone();
        samples.sort_by(|a, b| a.surplus.abs().total_cmp(&b.surplus.abs()));
        samples
    }

    /// By the line through the nearest samples that are far enough apart, unless that leaves the bracket.
    fn between(&self, reached: f64, missed: f64) -> f64 {
        let samples = self.nearest_first();
        let on_line = samples.first().and_then(|a| {
            let b = samples.iter().find(|b| (b.epsilon - a.epsilon).abs() > 2.0 * BLUR)?;
            let crossing = a.epsilon - a.surplus * (b.epsilon - a.epsilon) / (b.surplus - a.surplus);
            // Only a sample that reaches the rate is sure to give a code, so the aim is a little low.
            Some(crossing - APART)
        });
        on_line.filter(|epsilon| (reached..missed).contains(epsilon)).unwrap_or(reached.midpoint(missed))
    }

    /// Where the bound has risen by what the best sample lacks, or else its peak.
    fn along_bound(&self, bounds: &Bounds) -> Option<f64> {
        let best = *self.nearest_first().first()?;
        let needed = bounds.near(best.epsilon) - OVERSHOOT * best.surplus;
        Some(bounds.largest_allowing(needed).unwrap_or(bounds.peak.0))
    }

    /// Halves the wider gap beside the best sample, which closes in on the highest rate of all.
    fn beside_best(&self, least_epsilon: f64) -> Option<f64> {
        let best = self.nearest_first().first()?.epsilon;
        let others = || self.samples.iter().map(|sample| sample.epsilon);
        let above = others().rfind(|&epsilon| epsilon > best).unwrap_or(best);
        let below = others().find(|&epsilon| epsilon < best).unwrap_or(least_epsilon);
        Some(best.midpoint(if above - best > best - below { above } else { below }))
    }
}
