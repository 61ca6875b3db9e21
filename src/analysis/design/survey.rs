//! The highest rate at one e: a climb for each of many degrees of the checks, closing in on the best of them.

use rayon::prelude::*;

use super::{
    bounds::bound_at,
    climb::{Climb, Summit},
    quest::Quest,
    rounding::NEGLIGIBLE,
};
use crate::{
    analysis::Watched,
    model::{Form, MAX_DEGREE},
};

/// So many degrees of the checks are scanned.
const SCANNED: u32 = 24;
const MOST_PEAKS: usize = 3;
/// A climb may fall short by this many times its accuracy.
const SLACK: f64 = 3.0;

/// Each but the last has the accuracy of its climbs.
#[derive(Clone, Copy)]
enum Stage {
    /// Climbs at all the scanned degrees.
    Scan(f64),
    /// Climbs at five degrees around each peak, a third as far apart as before.
    Zoom(f64),
    /// Climbs again with only the degrees that will be printed, so that dropping the others costs nothing.
    Prune,
}

const FINEST: f64 = 1e-5;
/// So many of the stages only give a watcher something to show at once.
const PREVIEWS: usize = 2;
const STAGES: [Stage; 9] = [
    Stage::Scan(0.3),
    Stage::Scan(0.05),
    Stage::Scan(3e-3),
    Stage::Zoom(1e-3),
    Stage::Zoom(3e-4),
    Stage::Zoom(1e-4),
    Stage::Zoom(3e-5),
    Stage::Zoom(FINEST),
    Stage::Prune,
];

pub struct Survey {
    pub epsilon: f64,
    channel: Form,
    /// The share of the bits that are not punctured.
    sent: f64,
    bit_degrees: Vec<u32>,
    scanned: Vec<f64>,
    /// Between the logarithms of neighbouring degrees of the checks.
    spacing: f64,
    /// The highest first.
    peaks: Vec<Summit>,
    stages_done: usize,
    /// How much higher than the best peak the true one may lie.
    doubt: f64,
}

impl Survey {
    /// The seed spreads the degrees of the checks over all that could be best.
    pub fn new(quest: &Quest, epsilon: f64) -> Watched<Self> {
        let (design, base) = (quest.design, &quest.base);
        let least_degree = if design.max_degree_2_share > 0.0 { 2 } else { 3 };
        let sent = 1.0 - base.puncture();
        // The checks have the mean degree of the bits over 1 − rate.
        let highest_rate = bound_at(base, epsilon)? * sent;
        let highest = (f64::from(design.max_degree) / (1.0 - highest_rate)).clamp(2.0, MAX_DEGREE.into());
        let (spacing, offset) = ((highest / 2.0).ln() / f64::from(SCANNED), quest.random().fraction());
        Ok(Self {
            epsilon,
            channel: base.received_at(epsilon)?.at_most(),
            sent,
            bit_degrees: (least_degree..=design.max_degree).collect(),
            scanned: (0..SCANNED).map(|index| 2.0 * ((f64::from(index) + offset) * spacing).exp()).collect(),
            spacing,
            peaks: Vec::new(),
            stages_done: if quest.best.is_some() { PREVIEWS } else { 0 },
            doubt: f64::INFINITY,
        })
    }

    /// `None` while nothing is found to decode.
    pub fn best(&self) -> Option<&Summit> {
        self.peaks.first()
    }

    /// That of the best summit, after puncturing.
    pub fn rate(&self) -> f64 {
        (1.0 - (-self.height()).exp()) / self.sent
    }

    /// Whether it is already known on which side of `rate` the highest rate lies.
    pub fn is_clear_of(&self, rate: f64) -> bool {
        let needed = -(1.0 - rate * self.sent).ln();
        (self.height() - needed).abs() > self.doubt
    }

    fn height(&self) -> f64 {
        self.best().map_or(0.0, |best| best.height)
    }

    /// From 0 to 1. The later stages take the longer.
    pub fn share_done(&self) -> f64 {
        (self.stages_done as f64 / STAGES.len() as f64).powi(2)
    }

    /// Does the next stage, and says whether there was one.
    pub fn refine(&mut self, quest: &Quest) -> Watched<bool> {
        let Some(&stage) = STAGES.get(self.stages_done) else { return Ok(false) };
        match stage {
            Stage::Scan(accuracy) => {
                self.peaks = peaks_among(self.climb_each(quest, &self.scanned, accuracy)?)
            }
            Stage::Zoom(accuracy) => self.zoom(quest, accuracy)?,
            Stage::Prune => self.prune(quest)?,
        }
        self.stages_done += 1;
        Ok(true)
    }

    fn zoom(&mut self, quest: &Quest, accuracy: f64) -> Watched<()> {
        const STEPS: [f64; 5] = [-2.0, -1.0, 0.0, 1.0, 2.0];
        self.spacing /= 3.0;
        let around = |peak: &Summit| STEPS.map(|steps| peak.check_degree * (steps * self.spacing).exp());
        let near: Vec<_> = self.peaks.iter().flat_map(around).collect();
        let summits = self.climb_each(quest, &near, accuracy)?;
        let highest =
            |near: &[Option<Summit>]| highest_first(near.iter().flatten().cloned()).into_iter().next();
        self.peaks = highest_first(summits.chunks(STEPS.len()).filter_map(highest));
        let least = self.height() - SLACK * accuracy;
        self.peaks.retain(|peak| peak.height >= least);
        // The bits for each check rise no faster than the degree of the checks.
        self.doubt = self.spacing + SLACK * accuracy;
        Ok(())
    }

    fn prune(&mut self, quest: &Quest) -> Watched<()> {
        while let Some(best) = self.best() {
            let kept = best.lambda.iter().filter(|&&(_, share)| share >= NEGLIGIBLE);
            let degrees: Vec<_> = kept.map(|&(degree, _)| degree).collect();
            if degrees.len() == best.lambda.len() {
                break;
            }
            let Some(fewer) = self.climb(quest, &degrees, best.check_degree, FINEST)? else { break };
            self.peaks = vec![fewer];
        }
        Ok(())
    }

    fn climb_each(
        &self,
        quest: &Quest,
        check_degrees: &[f64],
        accuracy: f64,
    ) -> Watched<Vec<Option<Summit>>> {
        let climb = |&check_degree: &f64| self.climb(quest, &self.bit_degrees, check_degree, accuracy);
        check_degrees.par_iter().with_max_len(1).map(climb).collect()
    }

    fn climb(
        &self,
        quest: &Quest,
        bit_degrees: &[u32],
        check_degree: f64,
        accuracy: f64,
    ) -> Watched<Option<Summit>> {
        let climb = Climb::new(quest, self.channel, bit_degrees, check_degree.clamp(2.0, MAX_DEGREE.into()));
        climb.map_or(Ok(None), |climb| climb.run(accuracy))
    }
}

fn highest_first(summits: impl Iterator<Item = Summit>) -> Vec<Summit> {
    let mut summits: Vec<_> = summits.collect();
    summits.sort_by(|a, b| b.height.total_cmp(&a.height));
    summits
}

/// The highest of those that stand above both their neighbours. Codes that recover only the XOR and codes that
/// recover both messages have a peak each.
fn peaks_among(summits: Vec<Option<Summit>>) -> Vec<Summit> {
    let height = |index: usize| summits.get(index).and_then(Option::as_ref).map(|summit| summit.height);
    let is_peak =
        |&index: &usize| height(index) > height(index.wrapping_sub(1)) && height(index) >= height(index + 1);
    let mut peaks =
        highest_first((0..summits.len()).filter(is_peak).filter_map(|index| summits[index].clone()));
    peaks.truncate(MOST_PEAKS);
    peaks
}
