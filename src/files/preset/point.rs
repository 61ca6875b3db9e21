//! Settings that are kept with their threshold.

use crate::{
    analysis::Limits,
    model::{Gauge, Settings},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub settings: Settings,
    pub verdict: Finding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finding {
    /// A sweep has yet to come to it.
    Pending,
    NeverDecodes,
    Found {
        threshold: f64,
        fails_at: Option<f64>,
        /// How far it lies below the rate bound, which a large target lets it pass. It follows from the settings, and is not saved.
        gap: Option<f64>,
    },
}

impl Finding {
    /// How a preset writes the two that have no number.
    pub(super) const WORDS: [(Self, &str); 2] = [(Self::Pending, "pending"), (Self::NeverDecodes, "none")];
}

impl Point {
    pub fn pending(settings: Settings) -> Self {
        Self { settings, verdict: Finding::Pending }
    }

    /// What a search found, which is no `threshold` if nothing decodes.
    pub fn searched(settings: Settings, threshold: Option<f64>, fails_at: Option<f64>) -> Self {
        let verdict = threshold.map_or(Finding::NeverDecodes, |threshold| {
            let gap = Limits::bound_of(&settings).map(|bound| bound - threshold).filter(|&gap| gap >= 0.0);
            Finding::Found { threshold, fails_at, gap }
        });
        Self { settings, verdict }
    }

    pub fn is_pending(&self) -> bool {
        self.verdict == Finding::Pending
    }

    pub fn threshold(&self) -> Option<f64> {
        if let Finding::Found { threshold, .. } = self.verdict { Some(threshold) } else { None }
    }

    pub fn fails_at(&self) -> Option<f64> {
        if let Finding::Found { fails_at, .. } = self.verdict { fails_at } else { None }
    }

    /// How far the threshold falls short of the rate bound, as a `gauge` measures it.
    pub fn gap(&self, gauge: Gauge) -> Option<f64> {
        let Finding::Found { threshold, gap: Some(gap), .. } = self.verdict else { return None };
        Some(if gauge.is_in_decibels() { gauge.read(threshold) - gauge.read(threshold + gap) } else { gap })
    }
}
