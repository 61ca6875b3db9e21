//! What each key does.

use super::{Dialog, Palette, Question, State};
use crate::{
    analysis::design::Design,
    model::Nudge,
    tui::{action::Action, event::Effect},
    view::{Choice, Graph, Pane, Plot},
};

/// Scrubbing crosses the run in this many steps.
const SCRUB_STEPS: u64 = 50;
const SCRUB_STEPS_IN_PAGE: i8 = 10;

impl State {
    pub(super) fn act(&mut self, action: Action) {
        match (self.document.view.focus, action) {
            (Pane::Table, Action::Select(way)) => self.move_in_table(way.into()),
            (Pane::Table, Action::Page(way)) => self.move_in_table(self.rows_in_sight() * isize::from(way)),
            (Pane::Table, Action::Jump(way)) => self.move_in_table(isize::MAX * isize::from(way)),
            (Pane::Table, Action::Type) => self.watch_row(),
            (Pane::Graph | Pane::Table, Action::Plot) => self.act(Action::NextGraph),
            (Pane::Graph | Pane::Table, Action::Zoom(way)) => self.zoom_graph(way),
            (Pane::Graph | Pane::Table, Action::Pan(way)) => self.pan_graph([way, 0]),
            (Pane::Graph, Action::Select(way)) => self.zoom_graph(-way),
            (Pane::Graph, Action::Page(way)) => self.pan_graph([0, -way]),
            (Pane::Chain, Action::Select(way)) => self.zoom(-way),
            (Pane::Chain, Action::Page(way)) => self.scrub(way * SCRUB_STEPS_IN_PAGE),
            _ => self.act_in_any_pane(action),
        }
    }

    pub(super) fn act_in_any_pane(&mut self, action: Action) {
        let (iteration, selected) = (self.iteration(), self.selected(self.document.view.focus));
        let is_single_site = self.sites().count == 1;
        let view = &mut self.document.view;
        match action {
            Action::Pause => self.toggle_pause(),
            Action::Step(way) => self.pause_at(iteration.saturating_add_signed(way.into())),
            Action::Scrub(way) => self.scrub(way),
            Action::Jump(way) => self.pause_at(if way < 0 { 0 } else { u64::MAX }),
            Action::Restart => self.play_from(0),
            Action::Pace(way) => self.change_pace(way),

            Action::NextPane(way) => self.focus_next(way),
            Action::Focus(pane) => view.focus = pane,
            Action::Select(way) => self.select_next(way),
            Action::Page(way) => self.select_end(way),
            Action::Coarse(way) | Action::Fine(way) => {
                let nudge = Nudge { up: way > 0, fine: action == Action::Fine(way) };
                match selected {
                    Some(setting) => self.nudge(setting, nudge),
                    None => self.move_cursor(nudge),
                }
            }
            Action::Type => self.ask(selected.map_or(Question::Iteration, Question::Setting)),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),

            Action::Maximise => view.maximised = !view.maximised,
            // A single site has no profile.
            Action::Plot if is_single_site && view.plot != Plot::Residual => view.plot = Plot::Residual,
            Action::Plot => view.plot = view.plot.next(),
            Action::NextGraph => {
                let next = view.graph.next();
                self.go_to_graph(next);
            }
            Action::ShowPlot(plot) => (view.plot, view.focus) = (plot, Pane::Chain),
            Action::ShowGraph(graph) => self.go_to_graph(graph),
            Action::NextAxis => self.plot_against_next(),
            Action::Scale => view.scale = view.scale.next(),
            Action::Signal => view.signal = view.signal.next(),
            Action::Zoom(way) => self.zoom(way),
            Action::Pan(way) => self.pan(way),
            Action::Follow => self.toggle_follow(),
            Action::ShowMatrix => self.show_matrix(),
            Action::Pin => self.toggle_pin(),
            Action::Code => {
                view.code_frame = view.code_frame.xor(Some(0));
                if view.code_frame.is_some() {
                    self.play_from(0);
                }
            }
            Action::NewFrame => {
                view.code_frame = Some(view.code_frame.map_or(0, |frame| frame.wrapping_add(1)));
                self.play_from(0);
            }

            Action::Threshold => self.keep_threshold(),
            Action::NearThreshold => self.approach_threshold(),
            Action::Design(family) => {
                self.design(Design { family, ..Design::default() }).unwrap_or_else(|error| self.warn(error))
            }
            Action::SortByNext => self.sort_by_next_column(),
            Action::ReverseSort => self.reverse_sort(),
            Action::ClearPoints => self.clear_points(),

            Action::Set(_)
            | Action::GoTo
            | Action::GoToPosition
            | Action::Sweep
            | Action::CustomDesign
            | Action::SortBy
            | Action::Save
            | Action::Export => Question::of(action).into_iter().for_each(|question| self.ask(question)),
            Action::CommandLine => self.show_commands(),
            Action::Palette => self.dialog = Some(Dialog::Palette(Palette::default())),
            Action::Open => self.dialog = Some(self.browse("", None)),

            Action::Mouse => {
                self.mouse = !self.mouse;
                self.tell(if self.mouse { "mouse on" } else { "mouse off: text can be selected" });
            }
            Action::Escape if self.trail.is_some() => self.drop_trail(),
            Action::Escape if self.analysis.is_busy() => self.cancel_searches(),
            Action::Escape if view.cursor.is_some() => view.cursor = None,
            Action::Escape => view.maximised = false,
            Action::Repaint => self.effects.push_back(Effect::Repaint),
            Action::Suspend if cfg!(unix) => self.effects.push_back(Effect::Suspend),
            Action::Suspend => self.tell("this system cannot suspend a program"),
            Action::Help => self.dialog = Some(Dialog::Help { scroll: 0 }),
            Action::Quit => self.quit = true,
        }
    }

    fn go_to_graph(&mut self, graph: Graph) {
        self.show_graph(graph);
        if self.document.view.focus != Pane::Table || self.layout().of(Pane::Graph).is_empty() {
            self.document.view.focus = Pane::Graph;
        }
    }

    /// An empty table is passed over.
    fn focus_next(&mut self, way: i8) {
        let focus = &mut self.document.view.focus;
        *focus = if way < 0 { focus.previous() } else { focus.next() };
        if *focus == Pane::Table && self.document.thresholds.is_empty() {
            self.focus_next(way);
        }
    }

    fn scrub(&mut self, steps: i8) {
        let stride = self.wave().map_or(1, |wave| wave.span.div_ceil(SCRUB_STEPS)) as i64;
        self.pause_at(self.iteration().saturating_add_signed(stride * i64::from(steps)));
    }

    fn select_end(&mut self, way: i8) {
        let (pane, fields) = (self.document.view.focus, self.fields(self.document.view.focus));
        if let Some(&field) = if way < 0 { fields.first() } else { fields.last() } {
            self.select(pane, field);
        }
    }

    /// Moves up or down the settings, passing from one of their two panes into the other.
    fn select_next(&mut self, way: i8) {
        let focus = self.document.view.focus;
        let mut all = Vec::new();
        for pane in [Pane::Channel, Pane::Ensemble] {
            all.extend(self.fields(pane).into_iter().map(|field| (pane, field)));
        }
        let here = all.iter().position(|&(pane, field)| pane == focus && self.selected(pane) == Some(field));
        let next = here.and_then(|here| here.checked_add_signed(way.into()));
        if let Some(&(pane, field)) = next.and_then(|next| all.get(next)) {
            self.select(pane, field);
        }
    }
}
