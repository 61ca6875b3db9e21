//! What a preset holds.

use crate::{
    analysis::{Variation, combinations},
    model::{Settings, text},
    view::View,
};

/// The format that this version writes, and the newest that it reads.
pub(super) const VERSION: u64 = 1;
pub(super) const MAX_MIB: u64 = 16;

const MAX_SUMMARY_CHARS: usize = 500;

/// A threshold on the rate plot.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub settings: Settings,
    pub threshold: f64,
    pub fails_at: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub description: String,
    pub settings: Settings,
    pub sweep: Vec<Variation>,
    pub view: View,
    /// Where to open, paused. Without it the run starts playing.
    pub iteration: Option<u64>,
    /// A second run to compare with.
    pub pinned: Option<Settings>,
    pub thresholds: Vec<Point>,
    /// Where a hand-typed file could have meant something else. They are not saved.
    pub doubts: Vec<String>,
}

impl Preset {
    /// Changes the settings, and drops what only suited the old ones.
    pub fn change(&mut self, settings: Settings) {
        if combinations(&settings, &self.sweep).is_err() {
            self.sweep.clear();
        }
        (self.settings, self.iteration) = (settings, None);
        self.description.clear();
    }

    /// The thresholds that belong on the rate plot of the current channel.
    pub fn plotted(&self) -> impl Iterator<Item = &Point> {
        self.thresholds.iter().filter(|point| point.settings.channel() == self.settings.channel())
    }

    /// The description made safe to show, or else the settings in brief.
    pub fn summary(&self) -> String {
        if self.description.is_empty() {
            format!("{} at e = {}", self.settings.title(), self.settings.epsilon())
        } else {
            text::printable(&self.description.chars().take(MAX_SUMMARY_CHARS).collect::<String>())
        }
    }
}
