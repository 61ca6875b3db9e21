//! When a run may jump, and what it does to keep the outcome of the full run.

use std::sync::Arc;

use super::{Evolution, Outcome};
use crate::evolution::jumping::{Jump, Timer};

/// All jumps together may put a run off by this many iterations, or by this share of them if that is more.
const DOUBT: f64 = 0.8;
const DOUBT_SHARE: f64 = 8e-6;

#[derive(Clone)]
pub(super) struct Leaping {
    timer: Timer,
    /// A jump, and the only iteration at which it can be made.
    offer: Option<(u64, Jump)>,
    /// How many iterations the run may be off by, and a limit to that beside the usual one.
    doubt: f64,
    most_doubt: f64,
    jumped: u64,
    /// The run just before its first jump, when it was still exact.
    exact: Option<Arc<Evolution>>,
}

impl Default for Leaping {
    fn default() -> Self {
        Self {
            timer: Timer::new(0),
            offer: None,
            doubt: 0.0,
            most_doubt: f64::INFINITY,
            jumped: 0,
            exact: None,
        }
    }
}

impl Evolution {
    /// The same run, which [`finish`](Self::finish) takes through every iteration if this is set.
    #[must_use]
    pub fn every_iteration(mut self, every_iteration: bool) -> Self {
        self.leaping.most_doubt = if every_iteration { 0.0 } else { f64::INFINITY };
        (self.leaping.timer, self.leaping.offer) = (Timer::new(self.iteration), None);
        self
    }

    /// How many of the iterations were jumped over.
    pub fn jumped(&self) -> u64 {
        self.leaping.jumped
    }

    /// Comes nearer to the outcome, by one iteration or by a jump.
    ///
    /// If jumps leave it in doubt whether the outcome comes within the limit, it goes back to before them.
    pub(crate) fn leap(&mut self) {
        if self.is_about_to_jump() {
            self.jump_towards(self.max_iter);
        } else {
            self.step();
            if self.leaping.timer.is_due(self.iteration) {
                self.time_waves();
            }
        }
        if self.leaping.exact.is_some()
            && let Some(slack) = self.slack().filter(|&slack| (slack as f64) < self.leaping.doubt)
        {
            self.start_over((slack as f64).min(self.leaping.doubt / 2.0));
        }
    }

    /// Lets a run that has met its limit go on. Its outcome at the new one is only as sure as its count.
    pub(crate) fn raise_limit(&mut self, max_iter: u64) {
        (self.max_iter, self.leaping.exact) = (max_iter, None);
    }

    pub(crate) fn is_about_to_jump(&self) -> bool {
        self.leaping.offer.as_ref().is_some_and(|&(at, _)| at == self.iteration)
    }

    /// If it is about to jump, does so, but not past `iteration`.
    pub(crate) fn jump_towards(&mut self, iteration: u64) {
        let offer = self.leaping.offer.take().filter(|&(at, _)| at == self.iteration);
        let Some(jump) = offer.map(|(_, jump)| jump.within(self.room_until(iteration))) else { return };
        if jump.length() == 0 {
            return;
        }
        if self.leaping.exact.is_none() {
            self.leaping.exact = Some(Arc::new(self.clone()));
        }
        let is_decoded = |site| self.engine.residual(site) < self.target;
        let speeds: Vec<_> =
            self.fronts.iter().map(|front| jump.decoding_speed(front.runs_right(), is_decoded)).collect();
        let Some(chain) = self.engine.folded() else { return };
        jump.make(chain);
        self.iteration += jump.length();
        self.iterate();
        for (front, speed) in self.fronts.iter_mut().zip(speeds) {
            if let Some(speed) = speed {
                front.catch_up(self.iteration, self.target, &*self.engine, speed);
            }
        }
        self.follow_fronts();
        self.leaping.doubt += jump.doubt();
        self.leaping.jumped += jump.length();
        self.leaping.timer = Timer::new(self.iteration);
    }

    /// The longest jump that leaves room for the iteration after it.
    fn room_until(&self, iteration: u64) -> u64 {
        iteration.saturating_sub(self.iteration + 1)
    }

    fn time_waves(&mut self) {
        let (now, room) = (self.iteration, self.room_until(self.max_iter));
        let Leaping { timer, offer, doubt, most_doubt, .. } = &mut self.leaping;
        let Some(chain) = self.engine.folded().filter(|_| *most_doubt > 0.0) else {
            return timer.stop();
        };
        let is_safe = |jump: &Jump| {
            let allowed = DOUBT.max(DOUBT_SHARE * (now + jump.length()) as f64).min(*most_doubt);
            // Half is kept for later jumps.
            jump.length() > 0 && jump.doubt() <= (allowed - *doubt) / 2.0
        };
        *offer =
            timer.observe(chain, now).map(|jump| jump.within(room)).filter(is_safe).map(|jump| (now, jump));
    }

    /// By how many iterations the run could be off and still end as it has, if its end is near the limit.
    fn slack(&self) -> Option<u64> {
        if self.outcome()? != Outcome::IterationLimit {
            return self.max_iter.checked_sub(self.iteration);
        }
        let mut further = self.clone();
        further.max_iter = self.iteration + self.leaping.doubt.ceil() as u64;
        while further.outcome().is_none() {
            further.step();
        }
        (further.outcome()? != Outcome::IterationLimit).then(|| further.iteration - self.iteration - 1)
    }

    fn start_over(&mut self, most_doubt: f64) {
        if let Some(exact) = self.leaping.exact.take() {
            *self = Arc::unwrap_or_clone(exact);
            self.leaping.most_doubt = most_doubt;
        }
    }
}
