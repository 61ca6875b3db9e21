//! What the user has chosen and been shown. Nothing here computes or does I/O: it queues effects.

mod actions;
mod analysis;
mod batch;
mod browser;
mod design;
mod design_options;
mod dialog;
mod edits;
mod exhibits;
mod graph;
mod marks;
mod matrix;
mod memory;
mod mouse;
mod navigation;
mod palette;
mod points;
mod prompt;
mod replies;
mod rows;
mod studies;
mod sweep_prompt;

use std::{cell::OnceCell, collections::VecDeque};

pub use analysis::Analysis;
pub use batch::{Batch, Subject};
pub use browser::Browser;
use crossterm::event::{Event as Input, KeyEventKind};
pub use design::Trail;
pub use dialog::Dialog;
pub use marks::Best;
pub use matrix::MatrixView;
pub use palette::Palette;
pub use prompt::{Prompt, Question};
use ratatui::layout::Rect;

use super::{
    action::Action,
    clipboard::Clipboard,
    event::Effect,
    keys,
    layout::{self, ChainLayout, Contents, Layout},
    table::Table,
    workers::{Job, Seek, Snapshot},
};
use crate::{
    files::{Given, Preset},
    model::{Note, Setting, Settings, Topic, Work, text::printable},
    picture::{Viewport, Wave},
    view::{Graph, Pane},
};

pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

#[derive(Default)]
pub struct State {
    /// The exploration. Its `iteration` is filled in only by [`preset`](Self::preset).
    pub document: Preset,
    pub paused: bool,
    seek: Seek,
    /// Never a picture of other settings than the document's.
    pub shown: Option<Snapshot>,
    /// The rows chosen in the two panes of settings.
    channel_row: usize,
    ensemble_row: usize,
    edits: edits::Edits,
    pub analysis: Analysis,
    pub trail: Option<Trail>,
    /// The options that were typed for the last design.
    last_design: String,
    studies: studies::Studies,
    row_runs: marks::RowRuns,
    /// Made from the points when it is needed, and dropped when they change.
    table: OnceCell<Table>,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub is_autosave_failing: bool,
    /// The name under which this exploration was last saved.
    name: String,
    pub screen: Rect,
    mouse: bool,
    pub clipboard: Clipboard,
    /// Whether jumps are turned off.
    pub every_iteration: bool,
    pub quit: bool,
    pub effects: VecDeque<Effect>,
}

impl State {
    pub fn new(preset: Preset, screen: Rect, mouse: bool) -> Self {
        let mut state = Self {
            // ε and dv: the first things that anyone turns.
            channel_row: 1,
            ensemble_row: 1,
            last_design: "max-degree=8".into(),
            screen,
            mouse,
            ..Self::default()
        };
        state.open(preset);
        state
    }

    /// Says how the command line was understood. A warning about its `matrix` needs more room than one line.
    pub fn greet(&mut self, notes: Vec<Note>, matrix: Option<Given>) {
        if matrix.is_some() && notes.iter().any(Note::is_warning) {
            self.dialog = Some(Dialog::Matrix(MatrixView::new(matrix, Ok(notes))));
        } else if !notes.is_empty() {
            self.tell(Note::joined(&notes));
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.document.settings
    }

    /// The exploration as it would be saved now.
    pub fn preset(&self) -> Preset {
        Preset { iteration: Some(self.iteration()), ..self.document.clone() }
    }

    /// The iteration on the screen, or the one on its way there.
    pub fn iteration(&self) -> u64 {
        let arrived = self.shown.as_ref().filter(|shown| shown.serial == self.seek.serial && !shown.seeking);
        arrived.map_or(self.seek.iteration, |shown| shown.wave.iteration)
    }

    pub fn wave(&self) -> Option<&Wave> {
        self.shown.as_ref().map(|shown| &shown.wave)
    }

    /// What the player should be doing.
    pub fn job(&self) -> Job {
        let Preset { settings, view, .. } = &self.document;
        let chain = self.chain_layout(self.layout().of(Pane::Chain));
        let mut viewport = Viewport::new(view, self.sites(), chain.axis.width.into());
        if self.sites().count == 1 {
            viewport.cursor = Some(0);
        }
        let (settings, pinned) = (settings.clone(), self.shown_pinned().cloned());
        Job {
            settings,
            pinned,
            code_frame: view.code_frame,
            viewport,
            history_lines: chain.history.height,
            pace: view.pace,
            paused: self.paused,
            seek: self.seek,
            every_iteration: self.every_iteration,
        }
    }

    pub fn show(&mut self, snapshot: Snapshot) {
        if snapshot.serial == self.seek.serial {
            self.shown = Some(snapshot);
        }
    }

    /// While a command is shown, the mouse is left to the terminal, which can then select it.
    pub fn wants_mouse(&self) -> bool {
        self.mouse && !matches!(self.dialog, Some(Dialog::Batch(_)))
    }

    pub fn input(&mut self, input: Input) {
        match input {
            // Windows reports releases too.
            Input::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                let action = keys::action(key);
                let works_anywhere = matches!(action, Some(Action::Suspend | Action::Repaint))
                    || action == Some(Action::Quit) && !key.modifiers.is_empty() && key.code.is_char('c');
                match self.dialog.take_if(|_| !works_anywhere) {
                    Some(dialog) => self.key_in_dialog(dialog, key),
                    None => action.into_iter().for_each(|action| self.act(action)),
                }
            }
            Input::Paste(text) => self.paste(&text),
            Input::Mouse(event) if self.mouse => self.mouse_event(event),
            _ => {}
        }
        self.update_studies();
    }

    fn contents(&self) -> Contents<'_> {
        let (view, pinned) = (&self.document.view, self.shown_pinned());
        Contents {
            screen: self.screen,
            view,
            lanes: 1 + u16::from(pinned.is_some()) + u16::from(view.code_frame.is_some()),
            is_single_site: self.sites().count == 1,
            channel_rows: layout::rows_wanted(&self.fields(Pane::Channel)),
            ensemble_rows: layout::rows_wanted(&self.fields(Pane::Ensemble)),
            has_window: self.settings().window().is_some(),
            has_trail: self.trail.is_some(),
            table: self.table().size(),
            has_points: !self.document.thresholds.is_empty(),
        }
    }

    pub fn layout(&self) -> Layout {
        Layout::new(&self.contents())
    }

    pub fn chain_layout(&self, area: Rect) -> ChainLayout {
        ChainLayout::new(&self.contents(), area)
    }

    /// Where the settings of `pane` are, when it fills `area`.
    pub fn field_places(&self, pane: Pane, area: Rect) -> Vec<(Setting, Rect)> {
        layout::fields(&self.fields(pane), self.selected(pane), area)
    }

    /// The settings that a pane lists.
    pub fn fields(&self, pane: Pane) -> Vec<Setting> {
        let shows_code = self.document.view.code_frame.is_some() || self.document.view.graph == Graph::Errors;
        let settings = self.settings();
        let is_of_evolution = |setting| Work::Run.uses(setting, [settings]);
        let home = |setting: Setting| match setting.spec().topic {
            Topic::Channel | Topic::Noise if is_of_evolution(setting) => Pane::Channel,
            _ => Pane::Ensemble,
        };
        let is_listed = |&setting: &Setting| {
            // L keeps its row while the number of positions is even, so that the rows below stay put.
            let applies = settings.applies(if setting.is_length() { Setting::Positions } else { setting });
            applies && home(setting) == pane && (shows_code || is_of_evolution(setting))
        };
        Setting::ALL.iter().copied().filter(is_listed).collect()
    }

    /// The setting that the arrow keys change in `pane`.
    pub fn selected(&self, pane: Pane) -> Option<Setting> {
        let fields = self.fields(pane);
        let at = |row: usize| fields.get(row).or(fields.last()).copied();
        match pane {
            Pane::Channel => at(self.channel_row),
            Pane::Ensemble => at(self.ensemble_row),
            Pane::Graph | Pane::Table => Some(self.plot_gauge().setting()),
            Pane::Chain => None,
        }
    }

    fn select(&mut self, pane: Pane, setting: Setting) {
        self.document.view.focus = pane;
        match (pane, self.fields(pane).iter().position(|&field| field == setting)) {
            (Pane::Channel, Some(row)) => self.channel_row = row,
            (Pane::Ensemble, Some(row)) => self.ensemble_row = row,
            _ => {}
        }
    }

    fn tell(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: printable(&text.to_string()), is_error: false });
    }

    fn warn(&mut self, text: impl ToString) {
        self.notice = Some(Notice { text: printable(&text.to_string()), is_error: true });
    }
}
