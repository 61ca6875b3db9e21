//! Chooses the runs of a threshold search: few, mostly short, and always inside a bracket.

use super::{
    Limits, Threshold, Unfinished, Watcher,
    limits::scan_steps,
    prediction::{Prediction, Success, extrapolate},
};
use crate::{
    evolution::{Evolution, Outcome},
    model::{Decoder, Settings, number},
};

type Result<T> = std::result::Result<T, Unfinished>;

/// Before the confirming runs come ones that aim at a third of the limit, a sixth, and so on.
const LONGEST_REHEARSAL: f64 = 1.0 / 3.0;
/// A prediction may serve as the estimate once its doubt is below this. Its error is mostly far smaller.
const SETTLED: f64 = 2e-5;
/// Predictions approach from below and leave the upper end alone, so bisection waits this many runs.
const PATIENCE: u32 = 12;
/// A failure teaches the prediction nothing. After each in a row, the next run is this many points lower.
const RETREATS: [i64; 4] = [1, 1, 2, 32];

/// Runs are made only at multiples of `spacing`, so the answer does not depend on the way to it.
pub(super) struct Bracket<'a> {
    settings: &'a Settings,
    watcher: &'a dyn Watcher,
    limits: Limits,
    spacing: f64,
    every_iteration: bool,
    /// In ascending order of e.
    successes: Vec<Success>,
    /// The grid point of the last success.
    low: Option<i64>,
    failures: Vec<i64>,
    /// Those of them that came to rest only just short of the target.
    near_misses: Vec<i64>,
    /// Steps of the scan that were put off, in descending order.
    put_off: Vec<i64>,
}

impl<'a> Bracket<'a> {
    pub fn new(
        settings: &'a Settings,
        tolerance: f64,
        every_iteration: bool,
        watcher: &'a dyn Watcher,
    ) -> Result<Self> {
        let limits = Limits::watched(settings, watcher)?;
        watcher.narrowed(limits.saturated, None, None);
        // A full tolerance apart, two neighbours could differ by a rounding error more than it.
        let spacing = 0.8 * tolerance;
        Ok(Self {
            settings,
            watcher,
            limits,
            spacing,
            every_iteration,
            successes: vec![],
            low: None,
            failures: vec![],
            near_misses: vec![],
            put_off: vec![],
        })
    }

    pub fn close(mut self, stop_at_estimate: bool) -> Result<Threshold> {
        self.scan()?;
        loop {
            self.support()?;
            let estimate = self.narrow(stop_at_estimate)?;
            if estimate.is_some() || !self.finish_put_off()? {
                return self.result(estimate);
            }
        }
    }

    fn epsilon(&self, point: i64) -> f64 {
        number::tidy(point as f64 * self.spacing).min(1.0)
    }

    fn point_at_or_above(&self, epsilon: f64) -> i64 {
        (epsilon / self.spacing).ceil() as i64
    }

    /// The lowest failure above the last success.
    fn high(&self) -> Option<i64> {
        self.failures.iter().copied().filter(|&point| self.low.is_some_and(|low| point > low)).min()
    }

    fn advance(&self, run: &mut Evolution, budget: u64) -> Result<()> {
        while run.outcome().is_none() && run.iteration() < budget {
            if !self.watcher.may_iterate() {
                return Err(Unfinished::Stopped);
            }
            run.leap();
        }
        Ok(())
    }

    fn start(&self, point: i64) -> Result<Evolution> {
        let settings = self.settings.edit().epsilon(self.epsilon(point)).build()?;
        // Where A and B are never heard alone, `jcf` succeeds exactly when the cheaper `cf` does.
        let [_, only_a, only_b, ..] = settings.distribution().probabilities();
        if settings.decoder() == Decoder::Jcf && only_a + only_b == 0.0 {
            return Ok(Evolution::new(&settings.edit().decoder(Decoder::Cf).build()?)
                .every_iteration(self.every_iteration));
        }
        Ok(Evolution::new(&settings).every_iteration(self.every_iteration))
    }

    /// Finishes a run at `point`, and says whether it decoded.
    fn decide(&mut self, point: i64, mut run: Evolution) -> Result<bool> {
        self.advance(&mut run, u64::MAX)?;
        let decoded = run.outcome() == Some(Outcome::Decoded);
        if decoded {
            let iterations = run.iterations_needed().unwrap_or(run.iteration() as f64).max(0.5);
            self.successes.push(Success {
                epsilon: self.epsilon(point),
                iterations,
                wave_speed: run.wave_speed(),
            });
            self.successes.sort_by(|a, b| a.epsilon.total_cmp(&b.epsilon));
            self.low = self.low.max(Some(point));
        } else {
            self.failures.push(point);
            if run.outcome() == Some(Outcome::Stuck) && run.residual() < 2.0 * self.settings.target() {
                self.near_misses.push(point);
            }
        }
        Ok(decoded)
    }

    /// Steps down from 1 until a run decodes. A step that happens to land near the threshold is put off.
    fn scan(&mut self) -> Result<()> {
        let (steps, limit) = (scan_steps(self.settings), self.settings.max_iter());
        for step in (0..=steps).rev() {
            let point = self.point_at_or_above(f64::from(step) / f64::from(steps));
            let mut run = self.start(point)?;
            self.advance(&mut run, (limit / 32).max(1000))?;
            let soon =
                run.iterations_needed().is_some_and(|needed| needed < limit as f64 * LONGEST_REHEARSAL);
            if run.outcome().is_none() && !soon {
                self.put_off.push(point);
            } else if self.decide(point, run)? {
                break;
            }
        }
        Ok(())
    }

    /// If the first success was already a long run, adds shorter ones: they make predictions cheaply.
    fn support(&mut self) -> Result<()> {
        let long = self.settings.max_iter() as f64 * LONGEST_REHEARSAL / 4.0;
        for _ in self.successes.len()..3 {
            let Some(&shortest) = self.successes.first().filter(|run| run.iterations > long) else { break };
            let Some(aim) = extrapolate(&self.successes, self.limits.saturated, shortest.iterations / 2.0)
            else {
                break;
            };
            let point = self.point_at_or_above(aim.epsilon.max(0.0));
            if self.epsilon(point) < shortest.epsilon {
                self.decide(point, self.start(point)?)?;
            }
        }
        Ok(())
    }

    /// Runs the steps that were put off and still matter. Says whether that changed the bracket.
    fn finish_put_off(&mut self) -> Result<bool> {
        for point in std::mem::take(&mut self.put_off) {
            if Some(point) > self.low
                && !self.failures.contains(&point)
                && self.decide(point, self.start(point)?)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The e expected to take `iterations`, unless the bracket rules it out.
    fn predict(&self, iterations: f64) -> Option<Prediction> {
        let (low, high) = (self.epsilon(self.low?), self.high().map_or(1.0, |high| self.epsilon(high)));
        let Prediction { epsilon, doubt, cautious } =
            extrapolate(&self.successes, self.limits.saturated, iterations)?;
        let slack = self.spacing + doubt.min(SETTLED);
        let inside = (low - slack..high + slack).contains(&epsilon);
        inside.then_some(Prediction { epsilon: epsilon.clamp(low, high), doubt, cautious })
    }

    /// The length of the next rehearsal after a run of `longest`, if another is worth making.
    fn rehearsal(&self, longest: f64) -> Option<f64> {
        let last = self.settings.max_iter() as f64 * LONGEST_REHEARSAL;
        std::iter::successors(Some(last), |n| Some(n / 2.0)).take_while(|&n| n > 1.3 * longest).last()
    }

    /// Closes the bracket, or returns an estimate if that is enough and it has settled.
    fn narrow(&mut self, stop_at_estimate: bool) -> Result<Option<f64>> {
        let limit = self.settings.max_iter() as f64;
        let (mut misses, mut runs_since_halving, mut halved_width) = (0, 0, i64::MAX);
        while let Some((low, success)) = self.low.zip(self.successes.last().copied()) {
            let high = self.high().unwrap_or(self.point_at_or_above(1.0) + 1);
            if high - low <= 1 {
                break;
            }
            let estimate = self.predict(limit);
            let fails = self.high().map(|high| self.epsilon(high));
            self.watcher.narrowed(estimate.map(|e| e.epsilon), Some(success.epsilon), fails);
            let trusted = self.successes.len() >= 3 && success.iterations > limit * LONGEST_REHEARSAL / 4.0;
            if let Some(estimate) = estimate.filter(|e| stop_at_estimate && trusted && e.doubt < SETTLED) {
                return Ok(Some((estimate.epsilon * 1e9).round() / 1e9));
            }

            if high - low <= halved_width {
                (runs_since_halving, halved_width) = (0, (high - low) / 2);
            }
            runs_since_halving += 1;
            let below = |prediction: Prediction| self.point_at_or_above(prediction.cautious) - 1;
            let aim = match self.rehearsal(success.iterations) {
                _ if runs_since_halving > PATIENCE => None,
                None if misses > 0 => {
                    RETREATS.get(misses - 1).map(|back| high - back).filter(|&point| point > low)
                }
                _ if misses > 0 => None,
                None if estimate.is_some_and(|e| e.doubt > 10.0 * SETTLED)
                    && success.iterations < limit / 2.0 =>
                {
                    self.predict(1.5 * success.iterations).map(below)
                }
                None => estimate.map(below),
                Some(iterations) => self.predict(iterations).map(below),
            };
            let next = aim.unwrap_or(low.midpoint(high)).clamp(low + 1, high - 1);
            misses = if self.decide(next, self.start(next)?)? { 0 } else { misses + 1 };
        }
        Ok(None)
    }

    /// Whether a residual remains well below the `threshold`.
    fn has_floor(&self, threshold: f64) -> Result<bool> {
        // A bit of degree 2 or more is decoded once all others are.
        if !self.settings.coupled().has_bits_below_degree_2() {
            return Ok(false);
        }
        let mut run = Evolution::new(&self.settings.edit().epsilon(threshold / 2.0).target(1e-12).build()?);
        self.advance(&mut run, self.settings.max_iter() / 2)?;
        let halfway = run.residual();
        self.advance(&mut run, u64::MAX)?;
        // Other types may creep on to the limit, long after the residual has settled.
        Ok(run.outcome() != Some(Outcome::Decoded) && run.residual() > halfway / 2.0)
    }

    fn result(&self, estimate: Option<f64>) -> Result<Threshold> {
        let threshold = estimate.or(self.low.map(|low| self.epsilon(low)));
        let set_by_target = self.high().is_some_and(|high| self.near_misses.contains(&high));
        Ok(Threshold {
            threshold,
            fails_at: self.high().filter(|_| estimate.is_none()).map(|high| self.epsilon(high)),
            estimated: estimate.is_some(),
            set_by_target,
            error_floor: set_by_target && self.has_floor(threshold.unwrap_or(0.0))?,
            wave_speed: self
                .successes
                .last()
                .filter(|_| estimate.is_none())
                .and_then(|success| success.wave_speed),
            unlimited: threshold.and_then(|threshold| self.unlimited(threshold)),
            limits: self.limits,
        })
    }

    /// Where the iterations needed would grow without end, held between the threshold and its ceiling.
    fn unlimited(&self, threshold: f64) -> Option<f64> {
        let ceiling = self.limits.saturated.filter(|&e| e >= threshold).unwrap_or(1.0);
        let unlimited = extrapolate(&self.successes, None, f64::INFINITY)?.epsilon;
        Some(((unlimited * 1e9).round() / 1e9).clamp(threshold, ceiling))
    }
}
