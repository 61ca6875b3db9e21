//! Which sites of a chain are left out.

use std::ops::Range;

/// Sites are left out in multiples of this, so that the others keep their lanes in the engine's vectors.
const UNIT: usize = 32;

/// The `hidden` sites after the site `anchor` are the same as it.
#[derive(Clone, Copy, Debug)]
struct Fold {
    anchor: usize,
    hidden: usize,
}

/// In ascending order.
#[derive(Clone, Debug, Default)]
pub struct Folds(Vec<Fold>);

impl Folds {
    /// Hides a uniform `stretch` beyond the earlier ones, but for at least `margin` sites at each of its ends.
    pub fn hide(&mut self, stretch: Range<usize>, margin: usize) {
        let hidden = stretch.len().saturating_sub(2 * margin + 1) / UNIT * UNIT;
        if hidden > 0 {
            self.0.push(Fold { anchor: stretch.start + margin, hidden });
        }
    }

    pub fn hidden(&self) -> usize {
        self.0.iter().map(|fold| fold.hidden).sum()
    }

    /// The position that stands for `site`.
    pub fn position_of(&self, site: usize) -> usize {
        let hidden_up_to_site = |fold: &Fold| site.saturating_sub(fold.anchor).min(fold.hidden);
        site - self.0.iter().map(hidden_up_to_site).sum::<usize>()
    }

    /// The first site that `position` stands for.
    pub fn site_of(&self, position: usize) -> usize {
        self.0.iter().fold(position, |site, fold| if site > fold.anchor { site + fold.hidden } else { site })
    }

    /// The positions that stand for more than one site.
    pub fn anchors(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|fold| self.position_of(fold.anchor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_site_has_the_position_that_stands_for_it() {
        let mut folds = Folds::default();
        for stretch in [0..100, 100..130, 150..400] {
            folds.hide(stretch, 10);
        }
        assert_eq!((folds.hidden(), folds.anchors().collect::<Vec<_>>()), (64 + 224, vec![10, 96]));
        for site in 0..400 {
            let position = folds.position_of(site);
            assert!((folds.site_of(position)..folds.site_of(position + 1)).contains(&site), "{site}");
        }
    }
}
