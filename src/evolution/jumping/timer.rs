//! Times the waves of a run, in rounds that grow with it, until they are steady enough to jump.

use super::{
    Jump,
    leg::{Leg, Pace},
    survey::Survey,
};
use crate::evolution::folding::Folded;

/// A round lasts about this share of the iterations so far. A shorter one notices sooner that a wave has
/// settled, and a longer one times it better.
const ROUND_SHARE: f64 = 0.125;
/// Shorter rounds would cost more than their iterations.
const SHORTEST_ROUND: u64 = 48;

/// A leg of each wave.
#[derive(Clone, Debug)]
struct Round {
    survey: Survey,
    legs: Vec<Leg>,
    /// By then a wave has stopped, or is too slow to wait for just yet.
    deadline: u64,
}

#[derive(Clone, Debug)]
pub struct Timer {
    /// The iteration at which it began.
    since: u64,
    /// The next iteration that it needs to see.
    due: u64,
    round: Option<Round>,
}

impl Timer {
    pub fn new(now: u64) -> Self {
        Self { since: now, due: now + SHORTEST_ROUND, round: None }
    }

    /// It will never be due again.
    pub fn stop(&mut self) {
        self.due = u64::MAX;
    }

    pub fn is_due(&self, now: u64) -> bool {
        now >= self.due
    }

    /// Looks at the chain. Whenever all its waves have been timed afresh, it offers the longest jump.
    pub fn observe(&mut self, chain: &Folded, now: u64) -> Option<Jump> {
        let mut timed = None;
        if let Some(round) = &mut self.round {
            for leg in round.legs.iter_mut().filter(|leg| leg.next_look().is_some_and(|due| due <= now)) {
                leg.look(chain, now);
            }
            if let Some(due) = round.next_look().filter(|_| now < round.deadline) {
                self.due = due;
                return None;
            }
            timed = self.round.take().and_then(Round::into_paces);
        }

        let duration = (((now - self.since) as f64 * ROUND_SHARE) as u64).max(SHORTEST_ROUND);
        self.due = now + duration;
        let survey = Survey::of(&chain.outline(), chain.geometry())?;
        let paces = timed.filter(|(earlier, _)| earlier.is_like(&survey)).map(|(_, paces)| paces);
        self.start_round(chain, &survey, paces.as_deref(), now, duration);
        // A jump that saves less than a round is not worth its doubt.
        Some(Jump::new(survey, paces?, chain.geometry().period)).filter(|jump| jump.length() > duration)
    }

    fn start_round(
        &mut self,
        chain: &Folded,
        survey: &Survey,
        paces: Option<&[Pace]>,
        now: u64,
        duration: u64,
    ) {
        let leg = |(index, wave)| Leg::start(chain, wave, now, duration, paces.map(|paces| paces[index]));
        let Some(legs) = survey.waves.iter().enumerate().map(leg).collect::<Option<Vec<_>>>() else { return };
        let expected_end = legs.iter().map(Leg::expected_end).max().unwrap_or(now);
        let round = Round { survey: survey.clone(), legs, deadline: expected_end + (now - self.since) };
        self.due = round.next_look().unwrap_or(self.due);
        self.round = Some(round);
    }
}

impl Round {
    fn next_look(&self) -> Option<u64> {
        self.legs.iter().filter_map(Leg::next_look).min()
    }

    /// `None` if some leg has not ended.
    fn into_paces(self) -> Option<(Survey, Vec<Pace>)> {
        Some((self.survey, self.legs.iter().map(Leg::pace).collect::<Option<_>>()?))
    }
}
