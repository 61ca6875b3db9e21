//! Judges that a population is stuck. It never comes to rest, so the sign is that it sets no new record.

/// The residual is averaged over so many iterations, and so many such stretches may pass without a new low.
const STRETCH: u32 = 40;
const PATIENCE: u32 = 3;

#[derive(Clone, Copy)]
pub struct Standstill {
    sum: f64,
    iterations: u32,
    lowest: f64,
    stretches_since: u32,
}

impl Default for Standstill {
    fn default() -> Self {
        Self { sum: 0.0, iterations: 0, lowest: f64::INFINITY, stretches_since: 0 }
    }
}

impl Standstill {
    /// Takes the total `residual` after one more iteration.
    pub fn is_moving_after(&mut self, residual: f64) -> bool {
        self.sum += residual;
        self.iterations += 1;
        if self.iterations == STRETCH {
            self.stretches_since = if self.sum < self.lowest { 0 } else { self.stretches_since + 1 };
            (self.lowest, self.sum, self.iterations) = (self.lowest.min(self.sum), 0.0, 0);
        }
        self.stretches_since < PATIENCE
    }
}
