//! Turns a summit into a code of four decimals, which real runs hold to its goal.

use super::{
    climb::Summit,
    quest::{Quest, TICKS, last_that_holds, share},
};
use crate::{
    analysis::Watched,
    model::{Degrees, MAX_DEGREE, Settings},
};

/// A degree with a smaller share of the edges is dropped.
pub const NEGLIGIBLE: f64 = 1e-3;
/// The mean degree of the checks, in ticks.
const FEWEST: u32 = 2 * TICKS;
const MOST: u32 = MAX_DEGREE * TICKS;

/// The shares of the bits are rounded, and the checks then make up for that.
pub struct Rounded<'a> {
    quest: &'a Quest<'a>,
    lambda: Vec<(u32, f64)>,
    epsilon: f64,
}

impl<'a> Rounded<'a> {
    /// The `summit` is one at `epsilon`.
    pub fn new(quest: &'a Quest, summit: &Summit, epsilon: f64) -> Self {
        Self { quest, lambda: rounded_shares(&summit.lambda, quest.design.max_degree_2_share), epsilon }
    }

    /// With the fewest checks that decode, if any do.
    pub fn at_highest_rate(&self) -> Watched<Option<Settings>> {
        let decodes = |ticks| self.quest.decodes(&self.code(ticks)?, self.epsilon);
        if !decodes(FEWEST)? {
            return Ok(None);
        }
        let most = last_that_holds(FEWEST, MOST + 1, decodes)?;
        (FEWEST..=most).rfind(is_without_dust).map(|ticks| self.code(ticks)).transpose()
    }

    /// With the most checks that leave this `rate`, and at its threshold. `None` if it cannot beat the best.
    pub fn at_rate(&self, rate: f64) -> Watched<Option<Settings>> {
        let enough = last_that_holds(FEWEST - 1, MOST + 1, |ticks| Ok(self.code(ticks)?.rate() < rate))? + 1;
        let Some(enough) = (enough..=MOST).find(is_without_dust) else { return Ok(None) };
        let (quest, code) = (self.quest, self.code(enough)?);
        let may_win = quest.passes_best_threshold(&code)?
            || (Some(self.epsilon) > quest.best_merit() && quest.decodes(&code, self.epsilon)?);
        if may_win { quest.at_threshold(&code) } else { Ok(None) }
    }

    /// The mean degree of its checks is given in `ticks`.
    fn code(&self, ticks: u32) -> Watched<Settings> {
        let (low, high_ticks) = (ticks / TICKS, ticks % TICKS);
        let rho = [(low, share(TICKS - high_ticks)), (low + 1, share(high_ticks))];
        let rho = &rho[..if high_ticks == 0 { 1 } else { 2 }];
        let base = &self.quest.base;
        // A noise that was given as σ or in dB stays so.
        let at_level =
            if self.epsilon == base.epsilon() { base.edit() } else { base.edit().epsilon(self.epsilon) };
        Ok(at_level.irregular(&self.lambda, rho).build()?)
    }
}

/// Whether neither degree of the checks has a negligible share, where their mean is so many `ticks`.
fn is_without_dust(ticks: &u32) -> bool {
    let high = ticks % TICKS;
    high == 0 || share(high.min(TICKS - high)) >= NEGLIGIBLE
}

/// They add up to exactly 1, and the bits of degree 2 stay within their `cap`.
fn rounded_shares(lambda: &[(u32, f64)], cap: f64) -> Vec<(u32, f64)> {
    let kept = || lambda.iter().filter(|&&(_, share)| share >= NEGLIGIBLE);
    let total: f64 = kept().map(|&(_, share)| share).sum();
    let in_ticks = |&(degree, share): &(u32, f64)| (degree, (share / total * f64::from(TICKS)) as u32);
    let mut ticks: Vec<_> = kept().map(in_ticks).collect();
    loop {
        // What rounding down leaves over goes to the largest degree, where it can only help decoding.
        let left_over = TICKS - ticks.iter().map(|&(_, ticks)| ticks).sum::<u32>();
        if let Some((_, largest)) = ticks.last_mut() {
            *largest += left_over;
        }
        let shares: Vec<_> = ticks.iter().map(|&(degree, ticks)| (degree, share(ticks))).collect();
        if Degrees::new(shares.clone()).is_ok_and(|lambda| lambda.share_of_nodes(2) <= cap) {
            return shares;
        }
        // Degree 2 comes first, and a cap below 1 means that there is a degree above it.
        if ticks.len() == 1 {
            ticks.push((3, 0));
        }
        ticks[0].1 -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dust_is_dropped_and_the_cap_holds_after_rounding() {
        let lambda = [(2, 0.399_99), (3, 0.000_5), (4, 0.200_04), (8, 0.399_47)];
        assert_eq!(rounded_shares(&lambda, 1.0), [(2, 0.4001), (4, 0.2001), (8, 0.3998)]);
        assert_eq!(rounded_shares(&lambda, 0.6666), [(2, 0.3999), (4, 0.2001), (8, 0.4)]);
    }
}
