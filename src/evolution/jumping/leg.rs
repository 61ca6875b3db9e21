//! Times a wave over a whole number of sites, and sees whether it keeps its shape.
//!
//! The leg ends when the sites further on hold as much ignorance as the wave's own did at its start. That
//! is exact even where the speed varies from one site to the next, as it does with narrow coupling.

use std::ops::Range;

use super::survey::Wave;
use crate::evolution::folding::Folded;

/// What a leg has shown of a wave.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub iterations_per_site: f64,
    /// How far that may be from the truth, as a share of it.
    pub error: f64,
}

/// The ignorance along some sites at an iteration.
#[derive(Clone, Debug)]
struct Look {
    iteration: u64,
    ignorance: Vec<f64>,
}

impl Look {
    fn at(chain: &Folded, sites: Range<usize>, iteration: u64) -> Self {
        Self { iteration, ignorance: sites.map(|site| chain.ignorance(site)).collect() }
    }

    fn total(&self) -> f64 {
        self.ignorance.iter().sum()
    }

    /// The fall of the total in each iteration.
    fn rate_until(&self, later: &Self) -> f64 {
        (self.total() - later.total()) / (later.iteration - self.iteration) as f64
    }
}

#[derive(Clone, Debug)]
pub struct Leg {
    start: Look,
    distance: usize,
    /// Where the wave will be at the end.
    goal: Range<usize>,
    /// The last look at the goal, which the wave had not reached.
    last: Look,
    /// How fast the ignorance there was falling before that look.
    last_rate: f64,
    /// From the leg before.
    earlier: Option<Pace>,
    pace: Option<Pace>,
}

impl Leg {
    /// A leg of about `duration` iterations, or the shortest one if there is no `earlier` pace to go by.
    ///
    /// `None` if the wave has no room for it.
    pub fn start(
        chain: &Folded,
        wave: &Wave,
        now: u64,
        duration: u64,
        earlier: Option<Pace>,
    ) -> Option<Self> {
        let geometry = chain.geometry();
        let wanted = earlier.map_or(0, |pace| (duration as f64 / pace.iterations_per_site) as usize);
        let distance = (wanted / geometry.period).max(1) * geometry.period;
        let first =
            wave.sites.start.checked_add_signed(wave.direction() * isize::try_from(distance).ok()?)?;
        let goal = Some(first..first + wave.sites.len()).filter(|goal| goal.end <= geometry.length())?;
        let (start, last) = (Look::at(chain, wave.sites.clone(), now), Look::at(chain, goal.clone(), now));
        (last.total() > start.total()).then_some(Self {
            start,
            distance,
            goal,
            last,
            last_rate: 0.0,
            earlier,
            pace: None,
        })
    }

    /// The pace, once the leg has ended.
    pub fn pace(&self) -> Option<Pace> {
        self.pace
    }

    /// The iteration at which it should end.
    pub fn expected_end(&self) -> u64 {
        let duration = self.earlier.map_or(0.0, |pace| pace.iterations_per_site * self.distance as f64);
        self.start.iteration + duration as u64
    }

    /// When to look next, if it has not ended. The looks close in on the expected end, and then thin out.
    pub fn next_look(&self) -> Option<u64> {
        let wait = (self.last.iteration.abs_diff(self.expected_end()) / 2).max(1);
        self.pace.is_none().then_some(self.last.iteration + wait)
    }

    pub fn look(&mut self, chain: &Folded, now: u64) {
        let look = Look::at(chain, self.goal.clone(), now);
        if look.total() > self.start.total() {
            self.last_rate = self.last.rate_until(&look);
            self.last = look;
        } else {
            self.pace = Some(self.measure(&look));
        }
    }

    /// The end lies between the last look and the one `after` it.
    fn measure(&self, after: &Look) -> Pace {
        let Self { start, last: before, .. } = self;
        let (rate, gap) = (before.rate_until(after), (after.iteration - before.iteration) as f64);
        let share = (before.total() - start.total()) / (rate * gap);
        let duration = (before.iteration - start.iteration) as f64 + share * gap;
        let iterations_per_site = duration / self.distance as f64;

        // The change of shape, as the iterations that it would take the wave to change as much.
        let at_end = before.ignorance.iter().zip(&after.ignorance).map(|(a, b)| a + share * (b - a));
        let change: f64 = at_end.zip(&start.ignorance).map(|(end, start)| (end - start).abs()).sum();
        let misfit = change / rate;
        // The end was placed as if the wave ran evenly between the looks. It can be off alike in every leg.
        let unevenness = (gap - 1.0) + (self.last_rate / rate - 1.0).abs() / 4.0;
        let drift = self
            .earlier
            .map_or(f64::INFINITY, |earlier| (earlier.iterations_per_site / iterations_per_site - 1.0).abs());
        Pace { iterations_per_site, error: drift.max((misfit + unevenness) / duration) }
    }
}
