//! Changes to the exploration, and taking them back.

use std::collections::VecDeque;

use super::{Question, State};
use crate::{
    files::{Point, Preset},
    model::{Error, Note, Nudge, Result, Role, Setting, Settings, Value},
    tui::workers::Job,
    view::{Pane, View},
};

const MAX_UNDO: usize = 1000;

struct Change {
    before: Preset,
    /// Whether it replaced everything. Undoing an edit leaves the view and the thresholds as they are now.
    whole: bool,
}

#[derive(Default)]
pub(super) struct Edits {
    undo: VecDeque<Change>,
    redo: Vec<Change>,
}

impl State {
    fn checkpoint(&mut self, whole: bool) {
        self.edits.redo.clear();
        if self.edits.undo.len() == MAX_UNDO {
            self.edits.undo.pop_front();
        }
        let mut before = self.preset();
        if !whole {
            before.thresholds = Vec::new();
        }
        self.edits.undo.push_back(Change { before, whole });
    }

    pub(super) fn set(&mut self, setting: Setting, value: Value) -> Result<()> {
        self.edit(self.settings().changed([(setting, value)])?);
        Ok(())
    }

    pub(super) fn set_from_text(&mut self, setting: Setting, text: &str) -> Result<()> {
        let import = setting.read(text)?;
        let settings = import.apply(self.settings())?;
        if settings.role(setting) == Role::Idle {
            return Err(Error::Invalid(settings.why_idle(setting)));
        }
        self.edit(settings);
        if !import.notes.is_empty() {
            self.tell(Note::joined(&import.notes));
        }
        Ok(())
    }

    pub(super) fn nudge(&mut self, setting: Setting, nudge: Nudge) {
        match self
            .settings()
            .rounded_value(setting)
            .and_then(|value| setting.spec().domain.nudged(&value, nudge))
        {
            Some(value) => self.set(setting, value).unwrap_or_else(|error| self.warn(error)),
            None => self.ask(Question::Setting(setting)),
        }
    }

    pub(super) fn edit(&mut self, settings: Settings) {
        if settings != *self.settings() {
            self.checkpoint(false);
            self.run(settings);
        }
    }

    /// Plays `settings` from the start.
    fn run(&mut self, settings: Settings) {
        self.drop_trail();
        self.document.change(settings);
        self.shown = None;
        self.play_from(0);
        self.warn_of_hidden_pinned();
        self.survey();
        self.update_studies();
    }

    /// Replaces the whole exploration.
    pub(super) fn open(&mut self, preset: Preset) {
        self.stop_searches();
        self.drop_trail();
        (self.paused, self.shown, self.notice) = (preset.iteration.is_some(), None, None);
        self.document = preset;
        self.table.take();
        self.row_runs.forget();
        self.seek(self.document.iteration.unwrap_or(0));
        self.warn_of_hidden_pinned();
        self.survey();
        self.resume_sweep();
        self.update_studies();
    }

    pub(super) fn load(&mut self, name: String, mut preset: Preset) {
        self.checkpoint(true);
        let mut joined = 0;
        // The paper's figure is two presets, so a fresh sweep adds to the points that are there.
        if !preset.sweep.is_empty() && preset.swept_from.is_none() && preset.thresholds.is_empty() {
            preset.thresholds = std::mem::take(&mut self.document.thresholds);
            joined = preset.thresholds.len();
        }
        // A preset that was not saved from a screen has no opinion on its layout.
        if preset.iteration.is_none() && preset.view == View::default() {
            (preset.view.focus, preset.view.maximised) =
                (self.document.view.focus, self.document.view.maximised);
            if preset.view.focus == Pane::Table && preset.sweep.is_empty() && preset.thresholds.is_empty() {
                preset.view.focus = Pane::Chain;
            }
        }
        let doubt = std::mem::take(&mut preset.doubts).first().map(Note::to_string);
        let loss = self.replace_with(preset, 'u');
        let addition = (joined > 0).then(|| format!("its sweep joins the {joined} kept, C clears all"));
        let change = loss.or(addition).map_or(String::new(), |change| change + " · ");
        self.name.clear();
        // A sweep that cannot start has said why.
        if self.notice.is_none() {
            self.tell(format!("{name}: {change}{}", doubt.unwrap_or_else(|| self.document.summary())));
        }
    }

    /// Opens `preset`. Returns a warning if that clears thresholds, which `key` brings back.
    fn replace_with(&mut self, preset: Preset, key: char) -> Option<String> {
        let before = std::mem::take(self.points_mut());
        self.open(preset);
        let is_lost = |point: &&Point| !point.is_pending() && self.point_like(&point.settings).is_none();
        match before.iter().filter(is_lost).count() {
            0 => None,
            1 => Some(format!("1 threshold cleared, {key} brings it back")),
            lost => Some(format!("{lost} thresholds cleared, {key} brings them back")),
        }
    }

    pub(super) fn toggle_pin(&mut self) {
        self.checkpoint(false);
        self.document.pinned = self.document.pinned.take().xor(Some(self.settings().clone()));
        self.tell(if self.document.pinned.is_some() {
            "pinned: now change a setting to compare"
        } else {
            "unpinned"
        });
        self.warn_of_hidden_pinned();
    }

    pub(super) fn clear_points(&mut self) {
        self.checkpoint(true);
        self.stop_searches();
        self.points_mut().clear();
        (self.document.sweep, self.document.swept_from, self.document.view.row) = (Vec::new(), None, None);
        self.tell("the thresholds are cleared; u brings them back");
    }

    pub(super) fn undo(&mut self) {
        let change = self.edits.undo.pop_back();
        let opposite = self.revert(change, "nothing to undo", 'U');
        self.edits.redo.extend(opposite);
    }

    /// Undoes the edit that led to a `job` which cannot be done. Without one, the explorer cannot go on.
    pub fn take_back(&mut self, job: &Job, reason: Error) -> Result<()> {
        let is_outdated = job.settings != *self.settings() || job.pinned.as_ref() != self.shown_pinned();
        if is_outdated {
            return Ok(());
        }
        if self.edits.undo.is_empty() {
            return Err(reason);
        }
        self.undo();
        self.warn(reason);
        Ok(())
    }

    pub(super) fn redo(&mut self) {
        let change = self.edits.redo.pop();
        let opposite = self.revert(change, "nothing to redo", 'u');
        self.edits.undo.extend(opposite);
    }

    /// Returns the change that would restore the present.
    fn revert(&mut self, change: Option<Change>, otherwise: &str, opposite_key: char) -> Option<Change> {
        let Some(Change { before, whole }) = change else {
            self.tell(otherwise);
            return None;
        };
        let opposite = Change { before: self.preset(), whole };
        if whole {
            if let Some(loss) = self.replace_with(before, opposite_key) {
                self.tell(loss);
            }
        } else {
            self.run(before.settings);
            (self.document.description, self.document.pinned) = (before.description, before.pinned);
        }
        Some(opposite)
    }
}
