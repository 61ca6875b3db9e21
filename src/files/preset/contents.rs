//! What a preset holds.

use super::Point;
use crate::{
    analysis::{Variation, combinations},
    model::{Note, Settings, text, title},
    view::View,
};

/// The format that this version writes, and the newest that it reads.
pub(super) const VERSION: u64 = 1;
pub(super) const MAX_MIB: u64 = 16;

const MAX_SUMMARY_CHARS: usize = 500;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub description: String,
    pub settings: Settings,
    pub sweep: Vec<Variation>,
    /// The settings around which the explorer has begun that sweep. Its points are then among the `thresholds`.
    pub swept_from: Option<Settings>,
    pub view: View,
    /// Where to open, paused. Without it the run starts playing.
    pub iteration: Option<u64>,
    /// A second run to compare with.
    pub pinned: Option<Settings>,
    pub thresholds: Vec<Point>,
    /// Where a hand-typed file could have meant something else. They are not saved.
    pub doubts: Vec<Note>,
}

impl Preset {
    /// Changes the settings, and drops what only suited the old ones.
    pub fn change(&mut self, settings: Settings) {
        if self.swept_from.is_none() && combinations(&settings, &self.sweep).is_err() {
            self.sweep.clear();
        }
        (self.settings, self.iteration) = (settings, None);
        self.description.clear();
    }

    /// The thresholds that belong on the rate plot of the current channel.
    pub fn plotted(&self) -> impl Iterator<Item = (&Settings, f64)> {
        let on_channel =
            self.thresholds.iter().filter(|point| point.settings.channel() == self.settings.channel());
        on_channel.filter_map(|point| Some((&point.settings, point.threshold()?)))
    }

    /// The description made safe to show, or else the settings in brief.
    pub fn summary(&self) -> String {
        if self.description.is_empty() {
            format!("{} at {}", title::of(&self.settings), title::level(&self.settings))
        } else {
            text::printable(&self.description.chars().take(MAX_SUMMARY_CHARS).collect::<String>())
        }
    }
}
