//! The best irregular ensemble: a climb for each of many degrees of the checks, closing in on the best of them.

use rayon::prelude::*;

use super::{
    Goal,
    bounds::bound_at,
    climb::{Climb, Summit},
    quest::Quest,
    rounding::{NEGLIGIBLE, rounded},
};
use crate::{analysis::Unfinished, model::MAX_DEGREE};

/// So many degrees of the checks are scanned, at each of these accuracies in turn.
const SCANNED: u32 = 24;
const SCANS: [f64; 3] = [0.3, 0.05, 3e-3];
/// Then each round looks at five around each peak, a third as far apart as before, and more accurately.
const ROUNDS: [f64; 5] = [1e-3, 3e-4, 1e-4, 3e-5, 1e-5];
const MOST_PEAKS: usize = 3;
/// A peak is given up once it lies this many times the accuracy below the best.
const HOPELESS: f64 = 3.0;
/// The scans, the rounds, and the last climb without the negligible degrees.
const STAGES: usize = SCANS.len() + ROUNDS.len() + 1;

pub fn search(quest: &mut Quest) -> Result<(), Unfinished> {
    let least_degree = if quest.design.max_degree_2_share > 0.0 { 2 } else { 3 };
    let degrees: Vec<_> = (least_degree..=quest.design.max_degree).collect();
    let (scanned, mut spacing) = scanned_check_degrees(quest)?;
    let mut stages_done = 0;
    let mut finish_stage = |quest: &mut Quest, peaks: &[Summit]| -> Result<(), Unfinished> {
        if let Some(code) = peaks.first().map(|best| rounded(quest, best)).transpose()?.flatten() {
            quest.offer(code);
        }
        // The later stages take the longer.
        stages_done += 1;
        quest.follower.progressed((f64::from(stages_done) / STAGES as f64).powi(2));
        Ok(())
    };

    let mut peaks = Vec::new();
    for accuracy in SCANS {
        peaks = peaks_among(climb_each(quest, &degrees, &scanned, accuracy)?);
        finish_stage(quest, &peaks)?;
    }
    for accuracy in ROUNDS {
        spacing /= 3.0;
        let around = |peak: &Summit| {
            [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps: f64| peak.check_degree * (steps * spacing).exp())
        };
        let near: Vec<_> = peaks.iter().flat_map(around).collect();
        let summits = climb_each(quest, &degrees, &near, accuracy)?;
        peaks = summits
            .chunks(5)
            .filter_map(|near| highest_first(near.iter().flatten().cloned()).into_iter().next())
            .collect();
        peaks = highest_first(peaks.into_iter());
        let least = peaks.first().map_or(0.0, |best| best.height - HOPELESS * accuracy);
        peaks.retain(|peak| peak.height >= least);
        finish_stage(quest, &peaks)?;
    }
    let pruned = peaks.into_iter().next().map(|best| without_negligible_degrees(quest, best)).transpose()?;
    finish_stage(quest, pruned.as_slice())
}

/// Degrees of the checks that the seed spreads over all that could be best, and the logarithm of their spacing.
fn scanned_check_degrees(quest: &Quest) -> Result<(Vec<f64>, f64), Unfinished> {
    // The checks have the mean degree of the bits over 1 − rate, and the bits from 2 to the largest.
    let checks_for = |bits: f64, rate: f64| {
        (bits / (1.0 - rate * (1.0 - quest.base.puncture()))).clamp(2.0, MAX_DEGREE.into())
    };
    let largest = f64::from(quest.design.max_degree);
    let (low, high) = match quest.design.goal {
        Goal::Rate => (2.0, checks_for(largest, bound_at(&quest.base, quest.base.epsilon())?)),
        Goal::Threshold { rate } => (checks_for(2.0, rate), checks_for(largest + 0.5, rate)),
    };
    let (spacing, offset) = ((high / low).ln() / f64::from(SCANNED), quest.draws()());
    Ok(((0..SCANNED).map(|index| low * ((f64::from(index) + offset) * spacing).exp()).collect(), spacing))
}

fn climb_each(
    quest: &Quest,
    degrees: &[u32],
    checks: &[f64],
    accuracy: f64,
) -> Result<Vec<Option<Summit>>, Unfinished> {
    let climb =
        |&check_degree: &f64| match Climb::new(quest, degrees, check_degree.clamp(2.0, MAX_DEGREE.into())) {
            Some(climb) => climb.run(accuracy),
            None => Ok(None),
        };
    checks.par_iter().with_max_len(1).map(climb).collect()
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

/// Climbs again with only the degrees that will be printed, so that dropping the others costs nothing.
fn without_negligible_degrees(quest: &Quest, mut summit: Summit) -> Result<Summit, Unfinished> {
    loop {
        let kept = summit.lambda.iter().filter(|&&(_, share)| share >= NEGLIGIBLE);
        let degrees: Vec<_> = kept.map(|&(degree, _)| degree).collect();
        if degrees.len() == summit.lambda.len() {
            return Ok(summit);
        }
        match climb_each(quest, &degrees, &[summit.check_degree], ROUNDS[ROUNDS.len() - 1])?.remove(0) {
            Some(fewer) => summit = fewer,
            None => return Ok(summit),
        }
    }
}
