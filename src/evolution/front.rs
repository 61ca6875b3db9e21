//! Follows a decoding front along its path, and measures its speed.

use super::engine::Engine;

/// Two stretches of the path must give speeds this close for the front to count as steady.
const STEADY_WITHIN: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Front {
    path: Vec<usize>,
    /// When each site of the path was decoded, with all before it, in fractional iterations.
    arrivals: Vec<f64>,
    /// The next site of the path or, if that is decoded, one before it that is not.
    awaited: usize,
    /// The residual there, one iteration ago.
    last_residual: f64,
    /// The speed at which it has been jumped.
    timed_speed: Option<f64>,
}

impl Front {
    pub fn new(path: Vec<usize>) -> Self {
        Self { awaited: path[0], path, arrivals: Vec::new(), last_residual: 1.0, timed_speed: None }
    }

    /// The memory that it takes once it has passed every site.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.path.len() * (size_of::<usize>() + size_of::<f64>())
    }

    /// The first site on the path that the front has not passed.
    pub fn site(&self) -> Option<usize> {
        self.path.get(self.arrivals.len()).copied()
    }

    /// Passes the sites that `iteration` has decoded. A decoded site stays so.
    pub fn follow(&mut self, iteration: u64, target: f64, engine: &dyn Engine) {
        while let Some(site) = self.site() {
            let residual = engine.residual(self.awaited);
            let before = std::mem::replace(&mut self.last_residual, residual);
            if residual >= target {
                return;
            }
            if let Some(straggler) = self.straggler_before(site, target, engine) {
                self.awaited = straggler;
                continue;
            }
            // The residual falls about geometrically, which places the crossing within the iteration.
            let early =
                if before > target { (target / residual).ln() / (before / residual).ln() } else { 0.0 };
            self.arrivals.push(iteration as f64 - if early.is_finite() { early } else { 0.0 });
            self.awaited = self.site().unwrap_or(site);
        }
    }

    pub fn runs_right(&self) -> bool {
        self.path.first() <= self.path.last()
    }

    /// Passes the sites that a jump has decoded, each at the time that the front's `speed` gives it.
    pub fn catch_up(&mut self, iteration: u64, target: f64, engine: &dyn Engine, speed: f64) {
        let before = self.arrivals.len();
        self.follow(iteration, target, engine);
        self.timed_speed = Some(speed);
        let Some(mut decoded) = self.arrivals.len().checked_sub(1).map(|last| self.path[last]) else {
            return;
        };
        let mut undecoded = self.awaited;
        while decoded.abs_diff(undecoded) > 1 {
            let middle = decoded.midpoint(undecoded);
            if engine.residual(middle) < target { decoded = middle } else { undecoded = middle }
        }
        for (arrival, site) in self.arrivals.iter_mut().zip(&self.path).skip(before) {
            *arrival = iteration as f64 - site.abs_diff(decoded) as f64 / speed;
        }
    }

    /// An undecoded site between the last one that was passed and `next`.
    fn straggler_before(&self, next: usize, target: f64, engine: &dyn Engine) -> Option<usize> {
        let passed = self.path[self.arrivals.len().checked_sub(1)?];
        let between = passed.min(next) + 1..passed.max(next);
        let worst = (!between.is_empty()).then(|| engine.worst_site(between))?;
        (engine.residual(worst) >= target).then_some(worst)
    }

    /// When the last site was decoded.
    pub fn arrival(&self) -> Option<f64> {
        self.arrivals.last().copied().filter(|_| self.site().is_none())
    }

    /// Positions per iteration, away from both the start and the meeting of the fronts.
    pub fn speed(&self) -> Option<f64> {
        self.timed_speed.or_else(|| self.speed_along_path())
    }

    fn speed_along_path(&self) -> Option<f64> {
        let before_fronts_meet = self.path.len() * 5 / 8;
        let last = self.arrivals.len().min(before_fronts_meet).checked_sub(1)?;
        let first = last / 2;
        let middle = first.midpoint(last);
        let between = |from: usize, to: usize| {
            self.path[to].abs_diff(self.path[from]) as f64 / (self.arrivals[to] - self.arrivals[from])
        };
        let steady = (between(first, middle) / between(middle, last) - 1.0).abs() < STEADY_WITHIN;
        // Sites that all decode within an iteration or two did so by themselves.
        (steady && self.arrivals[last] - self.arrivals[first] > 2.0).then(|| between(first, last))
    }

    /// When a steady front would come within `thickness` sites of the end of its path.
    pub fn projected_arrival(&self, thickness: usize) -> Option<f64> {
        let reached = self.arrivals.len().checked_sub(1)?;
        let remaining = self.path.last()?.abs_diff(self.path[reached]).saturating_sub(thickness);
        Some(self.arrivals[reached] + remaining as f64 / self.speed()?)
    }
}
