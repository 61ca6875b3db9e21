//! An evolution that can be visited at any iteration, by checkpoints, jumps and replay.

use super::{Evolution, History};
use crate::model::Settings;

const CHECKPOINT_BYTES: usize = 16 << 20;
const MAX_CHECKPOINTS: usize = 128;
/// So few iterations are run sooner than they are jumped.
const TOO_NEAR_TO_JUMP: u64 = 1000;

/// Without jumps an iteration looks the same however it was reached. With them, it does to within the
/// fraction of an iteration that they may be off by.
pub struct Timeline {
    settings: Settings,
    /// Iteration 0 of a run that keeps its own record. Any other is started afresh.
    recorded: Option<Evolution>,
    /// The furthest iteration computed so far.
    head: Evolution,
    /// The iteration being visited, when that is behind the head.
    visitor: Option<Evolution>,
    /// In order, about `spacing` iterations apart. When they run out, every other one is dropped.
    checkpoints: Vec<Evolution>,
    spacing: u64,
    /// The head just before each of its jumps. Any iteration that it passed over is one jump from there.
    launches: Vec<Evolution>,
    history: History,
}

impl Timeline {
    pub fn new(settings: &Settings, every_iteration: bool) -> Self {
        let recorded = Evolution::recorded(settings);
        let head =
            recorded.clone().unwrap_or_else(|| Evolution::new(settings)).every_iteration(every_iteration);
        let history = History::new(&head);
        Self {
            settings: settings.clone(),
            recorded,
            head,
            visitor: None,
            checkpoints: Vec::new(),
            spacing: 64,
            launches: Vec::new(),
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

    /// Whether the end of the run is known, and the history has caught up with the jumps that led there.
    pub fn is_scouted(&self) -> bool {
        self.head.outcome().is_some() && self.history.end() > self.head.iteration()
    }

    /// Moves towards `iteration`, or the end of the run, while `go_on` allows. Says whether it got there.
    pub fn seek(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        if iteration >= self.head.iteration() {
            self.visitor = None;
        }
        if !self.extend(iteration, go_on) {
            return false;
        }
        if iteration >= self.head.iteration() {
            self.visitor = None;
            return true;
        }
        let start = self.nearest_before(iteration);
        let visitor = self.visitor.insert(start);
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

    /// The latest state up to `iteration` that can be had without running iterations.
    fn nearest_before(&mut self, iteration: u64) -> Evolution {
        let checkpoint = self.checkpoints.iter().rfind(|saved| saved.iteration() <= iteration);
        let useful = checkpoint.map_or(0, Evolution::iteration)..=iteration;
        let visitor = self.visitor.take().filter(|visitor| useful.contains(&visitor.iteration()));
        let start = visitor
            .or_else(|| checkpoint.or(self.recorded.as_ref()).cloned())
            .unwrap_or_else(|| Evolution::new(&self.settings));
        if iteration - start.iteration() < TOO_NEAR_TO_JUMP {
            return start;
        }
        self.jumped_towards(iteration)
            .filter(|jumped| jumped.iteration() > start.iteration())
            .unwrap_or(start)
    }

    fn jumped_towards(&self, iteration: u64) -> Option<Evolution> {
        let mut run = self.launches.iter().rfind(|launch| launch.iteration() < iteration)?.clone();
        run.jump_towards(iteration);
        Some(run)
    }

    /// Takes the head and the history to `iteration` or past it, or to the end of the run.
    fn extend(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        loop {
            let reached = self.head.iteration();
            let missing = self.history.first_missing(reached).filter(|&row| row <= iteration);
            if missing.is_none() && (reached >= iteration || self.head.outcome().is_some()) {
                return true;
            }
            if !go_on() {
                return false;
            }
            match missing {
                // A jump comes within a position of any iteration, which is as fine as a row is drawn.
                Some(row) => self.history.add_row(self.jumped_towards(row).as_ref().unwrap_or(&self.head)),
                None => self.advance_head(),
            }
        }
    }

    fn advance_head(&mut self) {
        if self.head.is_about_to_jump() {
            // A run that starts over leaves its later launches behind.
            self.launches.retain(|launch| launch.iteration() < self.head.iteration());
            self.launches.push(self.head.clone());
            self.visitor.get_or_insert_with(|| self.head.clone());
            self.head.leap();
        } else {
            self.head.leap();
            self.history.record(&self.head);
        }
        let last_saved = self.checkpoints.last().map_or(0, Evolution::iteration);
        if self.head.iteration() >= last_saved + self.spacing {
            self.save_checkpoint();
        }
    }

    /// Thinning comes first, so that the budget is never passed. A huge chain gets none at all.
    fn save_checkpoint(&mut self) {
        let bytes: usize = self.checkpoints.iter().chain([&self.head]).map(Evolution::bytes).sum();
        if bytes <= CHECKPOINT_BYTES && self.checkpoints.len() < MAX_CHECKPOINTS {
            return self.checkpoints.push(self.head.clone());
        }
        self.spacing *= 2;
        self.checkpoints = std::mem::take(&mut self.checkpoints).into_iter().skip(1).step_by(2).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Setting;

    #[test]
    fn any_iteration_is_the_same_however_it_is_reached() {
        let settings = Settings::default().with(Setting::HalfLength, 2000).unwrap();
        let mut timeline = Timeline::new(&settings, true);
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
    fn jumps_find_the_end_and_any_iteration_and_leave_no_gap_in_the_history() {
        let settings = Settings::default().edit().half_length(20_000).max_iter(1_000_000).build().unwrap();
        let (mut jumping, mut full) = (Timeline::new(&settings, false), Timeline::new(&settings, true));
        for iteration in [100, 150_000, 149_999, 3000, 77_777, u64::MAX] {
            let mut work = 0..5000;
            assert!(jumping.seek(iteration, &mut || work.next().is_some()), "to {iteration}");
            full.seek(iteration, &mut || true);
            assert_eq!(jumping.current().iteration(), full.current().iteration());
            for (found, exact) in jumping.current().profile().into_iter().zip(full.current().profile()) {
                assert!((found.probabilities()[0] - exact.probabilities()[0]).abs() < 1e-3, "at {iteration}");
            }
        }
        for iteration in (0..200_000).step_by(999) {
            let [found, exact] = [&jumping, &full].map(|timeline| timeline.history().mean(iteration));
            assert!((found - exact).abs() < 2e-3, "at {iteration}");
        }
    }

    #[test]
    #[ignore = "slow; CI runs it on the release build"]
    fn checkpoints_stay_within_their_budget_however_large_one_is() {
        let wide = Settings::default().edit().half_length(1_000_000).width(2000);
        // Each position holds many copies of one small chain, which do not touch.
        let copies = |count: usize| {
            let row = |row| (0..2 * count).map(|column| u32::from(column / 2 == row)).collect::<Vec<_>>();
            let component: Vec<_> = (0..count).map(row).collect();
            Settings::default().edit().protograph(&[&component; 3], &[]).epsilon(0.28)
        };
        for (settings, has_room) in [(wide, true), (copies(100), true), (copies(330), false)] {
            let mut timeline = Timeline::new(&settings.build().unwrap(), true);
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
        let mut timeline = Timeline::new(&Settings::default(), false);
        timeline.seek(10, &mut || true);
        timeline.scout(&mut || true);
        assert_eq!((timeline.current().iteration(), timeline.head().iteration()), (10, 599));
        assert!(!timeline.seek(60, &mut || false));
    }
}
