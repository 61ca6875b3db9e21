//! The best regular chain. Every candidate is tried, but most need only one run: the one that would beat the best.

use rayon::prelude::*;

use super::{
    Goal,
    bounds::bound_at,
    quest::{Quest, TICKS, last_that_holds, share},
};
use crate::{
    analysis::{Progress, Watched},
    model::{MAX_DEGREE, Settings, refuse},
};

/// Widths up to this one are all tried, and then those of the list that take no more than an eighth of the chain.
const EVERY_WIDTH: usize = 8;
const WIDER: [usize; 8] = [10, 12, 16, 24, 32, 48, 64, 100];
/// Candidates are tried side by side against the same best, so that the threads play no part in the result.
const LARGEST_BATCH: usize = 32;

pub fn search(quest: &mut Quest) -> Watched<()> {
    // In a random order, few candidates beat all before them.
    let mut random = quest.random();
    let mut candidates: Vec<_> =
        candidates(quest)?.into_iter().map(|chain| (random.fraction(), chain)).collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut done = 0;
    while done < candidates.len() {
        let batch = &candidates[done..candidates.len().min(done + (done / 4).clamp(2, LARGEST_BATCH))];
        let challenge = |(_, chain): &(f64, Settings)| match quest.design.goal {
            Goal::Rate => at_highest_rate(quest, chain),
            Goal::Threshold { rate } => at_highest_threshold(quest, chain, rate),
        };
        let winners: Vec<_> = batch.par_iter().with_max_len(1).map(challenge).collect::<Result<_, _>>()?;
        winners.into_iter().flatten().for_each(|winner| quest.offer(winner));
        done += batch.len();
        quest.watcher.hear(Progress::Share(done as f64 / candidates.len() as f64));
    }
    Ok(())
}

/// Each has the fixed puncturing, or none.
fn candidates(quest: &Quest) -> Watched<Vec<Settings>> {
    let (base, fixed, largest) = (&quest.base, quest.design.fixed, quest.design.max_degree);
    let highest_rate = match quest.design.goal {
        Goal::Rate => bound_at(base, base.epsilon())?,
        Goal::Threshold { rate } => rate,
    };
    let mut chains = Vec::new();
    // Bits of degree 2 alone make no wave, and are tried only if nothing else is allowed.
    for dv in fixed.dv.map_or(largest.min(3)..=largest, |dv| dv..=dv) {
        for width in fixed.width.map_or_else(|| widths(base), |width| vec![width]) {
            for dc in fixed.dc.map_or_else(|| check_degrees(dv), |dc| vec![dc]) {
                let chain = base.edit().regular(dv, dc).width(width).build()?;
                let rate = chain.rate();
                chains.extend((rate > 0.0).then_some(chain));
                if rate >= highest_rate {
                    break;
                }
            }
        }
    }
    if chains.is_empty() {
        let positions = base.coupled().positions();
        refuse!("no chain of these degrees and widths has a rate above 0 with {positions} positions");
    }
    Ok(chains)
}

fn widths(base: &Settings) -> Vec<usize> {
    let room = (base.coupled().positions() / 8).min(base.latency().unwrap_or(usize::MAX));
    (2..=EVERY_WIDTH).chain(WIDER.into_iter().filter(|&width| width <= room)).collect()
}

/// Every one up to 64, and then in steps of 3%. Puncturing fills the gaps.
fn check_degrees(dv: u32) -> Vec<u32> {
    std::iter::successors(Some(dv + 1), |dc| Some(dc + (dc / 32).max(1)))
        .take_while(|&dc| dc <= MAX_DEGREE)
        .collect()
}

/// The least puncturing, in ticks, under which the `chain` has a rate that `is_enough`. It is `TICKS` if none is.
fn least_puncturing(chain: &Settings, is_enough: impl Fn(f64) -> bool) -> Watched<u32> {
    let rate = chain.rate();
    if is_enough(rate) {
        return Ok(0);
    }
    Ok(last_that_holds(0, TICKS, |ticks| Ok(!is_enough(rate / (1.0 - share(ticks)))))? + 1)
}

/// The `chain` punctured as far as it decodes, if that beats the best.
fn at_highest_rate(quest: &Quest, chain: &Settings) -> Watched<Option<Settings>> {
    let (epsilon, best) = (chain.epsilon(), quest.best_merit().unwrap_or(0.0));
    if quest.design.fixed.puncture.is_some() {
        return Ok((chain.rate() > best && quest.decodes(chain, epsilon)?).then(|| chain.clone()));
    }
    let bound = bound_at(chain, epsilon)?;
    let (winning, too_many) =
        (least_puncturing(chain, |rate| rate > best)?, least_puncturing(chain, |rate| rate > bound)?);
    let punctured = |ticks| chain.edit().puncture(share(ticks)).build();
    let decodes = |ticks| quest.decodes(&punctured(ticks)?, epsilon);
    if winning >= too_many || !decodes(winning)? {
        return Ok(None);
    }
    Ok(Some(punctured(last_that_holds(winning, too_many, decodes)?)?))
}

/// The `chain` punctured up to `rate`, at its threshold, if that beats the best.
fn at_highest_threshold(quest: &Quest, chain: &Settings, rate: f64) -> Watched<Option<Settings>> {
    let chain = match (least_puncturing(chain, |own| own >= rate)?, quest.design.fixed.puncture) {
        (0, _) => chain.clone(),
        (TICKS, _) | (_, Some(_)) => return Ok(None),
        (ticks, None) => chain.edit().puncture(share(ticks)).build()?,
    };
    if !quest.passes_best_threshold(&chain)? {
        return Ok(None);
    }
    quest.at_threshold(&chain.edit().epsilon(quest.best_merit().unwrap_or(quest.bounds.peak.0)).build()?)
}
