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
    /// A run that ended very near its limit, which this one repeats with every doubt turned against it.
    under_review: Option<Arc<Evolution>>,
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
            under_review: None,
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
            self.skip_resting_window();
            self.step();
            if self.leaping.timer.is_due(self.iteration) {
                self.time_waves();
            }
        }
        if self.leaping.exact.is_some() && self.outcome().is_some() {
            self.review();
        }
    }

    /// Lets a run that has met its limit go on. Its outcome at the new one is only as sure as its count.
    pub(crate) fn raise_limit(&mut self, max_iter: u64) {
        (self.max_iter, self.leaping.exact) = (max_iter, None);
    }

    pub(crate) fn is_about_to_jump(&self) -> bool {
        self.offer().is_some() || (self.leaping.most_doubt > 0.0 && self.has_settled_window())
    }

    fn offer(&self) -> Option<&Jump> {
        self.leaping.offer.as_ref().filter(|&&(at, _)| at == self.iteration).map(|(_, jump)| jump)
    }

    /// If it is about to jump, does so, but not past `iteration`.
    pub(crate) fn jump_towards(&mut self, iteration: u64) {
        if self.has_settled_window() {
            self.leaping.jumped += self.repeat_window_towards(iteration);
            return;
        }
        let Some(jump) = self.offer().map(|jump| jump.clone().within(self.room_until(iteration))) else {
            return;
        };
        if jump.length() == 0 {
            return self.leaping.offer = None;
        }
        if self.leaping.exact.is_none() {
            self.leaping.exact = Some(Arc::new(self.clone()));
        }
        let is_decoded = |site| self.engine.residual(site) < self.target;
        let speeds: Vec<_> =
            self.fronts.iter().map(|front| jump.decoding_speed(front.runs_right(), is_decoded)).collect();
        let Some(chain) = self.engine.folded() else { return };
        let against = match self.leaping.under_review.as_deref().map(Self::has_met_limit) {
            None => 0.0,
            Some(true) => jump.doubt(),
            Some(false) => -jump.doubt(),
        };
        jump.make(chain, against);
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

    fn has_met_limit(&self) -> bool {
        self.outcome() == Some(Outcome::IterationLimit)
    }

    /// Makes sure of an outcome. Knowledge only grows with time, so if it holds with the waves as late, or as
    /// early, as they could be, it holds for the full run. If not, the run is made again more strictly.
    fn review(&mut self) {
        match self.leaping.under_review.take() {
            None if self.ends_near_limit() => {
                let ended = Arc::new(self.clone());
                self.start_over();
                self.leaping.under_review = Some(ended);
            }
            None => {}
            Some(ended) if ended.has_met_limit() == self.has_met_limit() => {
                *self = Arc::unwrap_or_clone(ended)
            }
            Some(ended) => {
                self.start_over();
                self.leaping.most_doubt = ended.leaping.doubt / 2.0;
                (self.leaping.offer, self.leaping.under_review) = (None, None);
            }
        }
    }

    /// Whether it ends, or would end, within its doubt of the limit.
    fn ends_near_limit(&self) -> bool {
        let margin = self.leaping.doubt.ceil() as u64;
        if !self.has_met_limit() {
            return self.iteration + margin > self.max_iter;
        }
        let mut further = self.clone();
        further.max_iter += margin;
        while further.outcome().is_none() {
            further.step();
        }
        !further.has_met_limit()
    }

    /// Goes back to just before the first jump.
    fn start_over(&mut self) {
        if let Some(exact) = self.leaping.exact.take() {
            *self = Arc::unwrap_or_clone(exact);
        }
    }
}
