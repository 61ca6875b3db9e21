//! An evolution that can be visited at any iteration, by checkpoints and replay.

use super::{Evolution, History};
use crate::model::Settings;

const CHECKPOINT_BYTES: usize = 16 << 20;
const MAX_CHECKPOINTS: usize = 128;

/// Replay repeats the same arithmetic, so an iteration looks the same however it was reached.
pub struct Timeline {
    settings: Settings,
    /// The furthest iteration computed so far.
    head: Evolution,
    /// The iteration being visited, when that is behind the head.
    visitor: Option<Evolution>,
    /// Entry i is iteration (i + 1) × `spacing`. When they run out, every other one is dropped.
    checkpoints: Vec<Evolution>,
    spacing: u64,
    history: History,
}

impl Timeline {
    pub fn new(settings: &Settings) -> Self {
        let head = Evolution::new(settings);
        let history = History::new(&head);
        Self {
            settings: settings.clone(),
            head,
            visitor: None,
            checkpoints: Vec::new(),
            spacing: 64,
            history,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The iteration being visited.
    pub fn current(&self) -> &Evolution {
        self.visitor.as_ref().unwrap_or(&self.head)
    }

    /// The furthest iteration computed so far.
    pub fn head(&self) -> &Evolution {
        &self.head
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// Moves towards `iteration`, or the end of the run, while `go_on` allows. Says whether it got there.
    pub fn seek(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        if iteration >= self.head.iteration() {
            self.visitor = None;
            return self.extend(iteration, go_on);
        }
        let checkpoint = self.checkpoints.iter().rev().find(|saved| saved.iteration() <= iteration);
        let useful = checkpoint.map_or(0, Evolution::iteration)..=iteration;
        self.visitor.take_if(|visitor| !useful.contains(&visitor.iteration()));
        let restore = || checkpoint.cloned().unwrap_or_else(|| Evolution::new(&self.settings));
        let visitor = self.visitor.get_or_insert_with(restore);
        while visitor.iteration() < iteration && go_on() {
            visitor.step();
        }
        visitor.iteration() == iteration
    }

    /// Computes ahead of the iteration being visited, while `go_on` allows, to learn how the run ends.
    pub fn scout(&mut self, go_on: &mut impl FnMut() -> bool) {
        self.visitor.get_or_insert_with(|| self.head.clone());
        self.extend(u64::MAX, go_on);
    }

    fn extend(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        while self.head.iteration() < iteration && self.head.outcome().is_none() {
            if !go_on() {
                return false;
            }
            self.head.step();
            self.history.record(&self.head);
            if self.head.iteration() == (self.checkpoints.len() as u64 + 1) * self.spacing {
                self.save_checkpoint();
            }
        }
        true
    }

    /// Thinning comes first, so that the budget is never passed. A huge chain gets none at all.
    fn save_checkpoint(&mut self) {
        let room = (CHECKPOINT_BYTES / self.head.bytes()).min(MAX_CHECKPOINTS);
        if self.checkpoints.len() >= room {
            self.spacing *= 2;
            self.checkpoints.retain(|saved| saved.iteration().is_multiple_of(self.spacing));
        }
        if self.head.iteration().is_multiple_of(self.spacing) && self.checkpoints.len() < room {
            self.checkpoints.push(self.head.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Setting;

    #[test]
    fn any_iteration_is_the_same_however_it_is_reached() {
        let settings = Settings::default().with(Setting::HalfLength, 2000).unwrap();
        let mut timeline = Timeline::new(&settings);
        for iteration in [500, 499, 19_000, 3, 12_345, 12_346, 12_288, 0, 19_001] {
            assert!(timeline.seek(iteration, &mut || true));
            let mut straight = Evolution::new(&settings);
            straight.advance_to(iteration);
            assert_eq!(timeline.current().profile(), straight.profile(), "at {iteration}");
        }
        assert!(timeline.spacing > 64, "the run must be long enough to thin the checkpoints");
        assert!(timeline.checkpoints.iter().map(Evolution::bytes).sum::<usize>() <= CHECKPOINT_BYTES);
    }

    #[test]
    fn checkpoints_stay_within_their_budget_however_large_one_is() {
        let wide = Settings::default().edit().half_length(1_000_000).width(2000);
        // Each position holds many copies of one small chain, which do not touch.
        let copies = |count: usize| {
            let row = |row| (0..2 * count).map(|column| u32::from(column / 2 == row)).collect::<Vec<_>>();
            let component: Vec<_> = (0..count).map(row).collect();
            Settings::default().edit().protograph(&[&component; 3], &[]).epsilon(0.28)
        };
        for (settings, has_room) in [(wide, true), (copies(100), true), (copies(330), false)] {
            let mut timeline = Timeline::new(&settings.build().unwrap());
            for iteration in (64..=640).step_by(64) {
                timeline.seek(iteration, &mut || true);
                assert!(timeline.checkpoints.iter().map(Evolution::bytes).sum::<usize>() <= CHECKPOINT_BYTES);
                assert_eq!(!timeline.checkpoints.is_empty(), has_room);
            }
            assert!(timeline.seek(200, &mut || true) && timeline.current().iteration() == 200);
        }
    }

    #[test]
    fn scouting_finds_the_end_and_leaves_the_visitor_in_place() {
        let mut timeline = Timeline::new(&Settings::default());
        timeline.seek(10, &mut || true);
        timeline.scout(&mut || true);
        assert_eq!((timeline.current().iteration(), timeline.head().iteration()), (10, 599));
        assert!(!timeline.seek(60, &mut || false));
    }
}
