//! The best irregular ensemble. The highest threshold at a rate is the e at which that rate is the highest.

use super::{
    Goal,
    crossing::Crossing,
    quest::{Quest, TOLERANCE},
    rounding::Rounded,
    survey::Survey,
};
use crate::{
    analysis::{Progress, Watched, grid::Grid},
    model::Settings,
};

/// The search for a threshold makes no more surveys than this, and mostly about a quarter of them.
const MOST_SURVEYS: i32 = 16;
/// It ends once the next is expected to gain less than this, in e or in rate.
const WORTHWHILE: f64 = 1e-5;

pub fn search(quest: &mut Quest) -> Watched<()> {
    match quest.design.goal {
        Goal::Rate => highest_rate(quest),
        Goal::Threshold { rate } => highest_threshold(quest, rate),
    }
}

fn highest_rate(quest: &mut Quest) -> Watched<()> {
    let mut survey = Survey::new(quest, quest.base.epsilon())?;
    while survey.refine(quest)? {
        if let Some(code) = code_of_highest_rate(quest, &survey)? {
            quest.offer(code);
        }
        quest.watcher.hear(Progress::Share(survey.share_done()));
    }
    Ok(())
}

fn highest_threshold(quest: &mut Quest, rate: f64) -> Watched<()> {
    let (mut crossing, grid) = (Crossing::new(rate), Grid::new(&quest.base, TOLERANCE));
    let mut next = crossing.next(&quest.bounds, quest.best_merit());
    for surveys_done in 0..MOST_SURVEYS {
        // A code may decode only just at this e, so it is one at which the search for its threshold can run.
        let Some(epsilon) = next.map(|next| grid.epsilon(grid.point_at_or_below(next))) else { break };
        let mut survey = Survey::new(quest, epsilon)?;
        // Far from the crossing, a rough value guides as well as a fine one.
        while !survey.is_clear_of(rate) && survey.refine(quest)? {
            if surveys_done == 0 {
                offer_at_rate(quest, &survey, rate)?;
            }
            // Each survey is given a third of what is left.
            let left = (2.0_f64 / 3.0).powi(surveys_done) * (1.0 - survey.share_done() / 3.0);
            quest.watcher.hear(Progress::Share(1.0 - left));
        }
        offer_at_rate(quest, &survey, rate)?;

        // Near it, only a code that can be printed counts.
        let is_near = !survey.is_clear_of(rate);
        let printable = if is_near { code_of_highest_rate(quest, &survey)? } else { None };
        let highest = printable.map_or(survey.rate(), |code| code.rate());
        crossing.learn(epsilon, highest);
        next = crossing.next(&quest.bounds, quest.best_merit());
        let has_little_to_gain = (rate..rate + WORTHWHILE).contains(&highest)
            || next.is_some_and(|next| quest.best_merit() > Some(next - WORTHWHILE));
        if is_near && has_little_to_gain {
            break;
        }
    }
    Ok(())
}

fn code_of_highest_rate(quest: &Quest, survey: &Survey) -> Watched<Option<Settings>> {
    survey.best().map_or(Ok(None), |best| Rounded::new(quest, best, survey.epsilon).at_highest_rate())
}

fn offer_at_rate(quest: &mut Quest, survey: &Survey, rate: f64) -> Watched<()> {
    let Some(best) = survey.best() else { return Ok(()) };
    if let Some(code) = Rounded::new(quest, best, survey.epsilon).at_rate(rate)? {
        quest.offer(code);
    }
    Ok(())
}
