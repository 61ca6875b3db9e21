//! Clicks and the wheel.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{Dialog, State};
use crate::{
    evolution::share,
    model::{Nudge, Setting, Value},
    tui::layout::{self, ChainLayout},
    view::Pane,
};

impl State {
    pub(super) fn mouse_event(&mut self, event: MouseEvent) {
        let wheel = match event.kind {
            MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left) => None,
            MouseEventKind::ScrollUp => Some(true),
            MouseEventKind::ScrollDown => Some(false),
            _ => return,
        };
        // A click closes the grid, as a key for the panes does.
        self.dialog.take_if(|dialog| wheel.is_none() && matches!(dialog, Dialog::Matrix(_)));
        if self.dialog.is_some() {
            if let Some((up, dialog)) = wheel.and_then(|up| Some((up, self.dialog.take()?))) {
                self.key_in_dialog(dialog, if up { KeyCode::Up } else { KeyCode::Down }.into());
            }
            return;
        }
        let (at, layout) = (Position::new(event.column, event.row), self.layout());
        let Some(&(pane, area)) = layout.panes.iter().rfind(|(_, area)| area.contains(at)) else { return };
        (self.document.view.focus, self.notice) = (pane, None);
        let nudge = wheel.map(|up| Nudge { up, fine: !event.modifiers.is_empty() });
        match (pane, nudge) {
            (Pane::Channel | Pane::Ensemble, _) => {
                let fields = self.field_places(pane, area);
                if let Some(&(setting, _)) = fields.iter().find(|(_, field)| field.contains(at)) {
                    self.select(pane, setting);
                    nudge.into_iter().for_each(|nudge| self.nudge(setting, nudge));
                }
            }
            (Pane::Rate, Some(nudge)) => self.nudge(Setting::Epsilon, nudge),
            (Pane::Rate, None) => {
                let plot = layout::plot_area(area);
                if plot.contains(at) {
                    let epsilon = (f64::from(at.x - plot.x) + 0.5) / f64::from(plot.width);
                    self.set(Setting::Epsilon, Value::Real((epsilon * 1000.0).round() / 1000.0))
                        .unwrap_or_else(|error| self.warn(error));
                }
            }
            (Pane::Chain, Some(nudge)) => self.zoom(if nudge.up { 1 } else { -1 }),
            (Pane::Chain, None) => self.click_chain(&self.chain_layout(area), at),
        }
    }

    /// A click in the history goes to that iteration, and one above it places the cursor.
    fn click_chain(&mut self, chain: &ChainLayout, at: Position) {
        let Some(wave) = self.wave() else { return };
        if chain.history.contains(at) {
            self.pause_at(wave.past.rows.start_of(2 * usize::from(at.y - chain.history.y)));
        } else if chain.lanes.iter().any(|lane| lane.contains(at)) {
            let sites = share(&wave.window, chain.axis.width.into(), (at.x - chain.axis.x).into());
            self.document.view.cursor = Some(wave.sites.label(sites.start.midpoint(sites.end)));
        }
    }
}
