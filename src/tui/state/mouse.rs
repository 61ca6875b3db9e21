//! Clicks and the wheel.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{Dialog, State};
use crate::{
    evolution::share,
    model::{Gauge, Nudge, Value, number},
    tui::layout::{ChainLayout, PlotLayout, inside},
    view::{Graph, Pane},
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
        // The focus moves the panes and the marks, so what was clicked on is worked out first.
        let (table, reading) = (self.table_layout(area), self.reading_at(layout.of(Pane::Graph), at));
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
            (Pane::Graph, Some(nudge)) => self.nudge(self.plot_gauge().setting(), nudge),
            (Pane::Graph, None) => {
                let level = self.plot_gauge().setting();
                let set = reading.map_or(Ok(()), |reading| self.set(level, Value::Real(reading)));
                set.unwrap_or_else(|error| self.warn(error));
            }
            (Pane::Table, Some(nudge)) => self.move_in_table(if nudge.up { -1 } else { 1 }),
            (Pane::Table, None) if event.kind == MouseEventKind::Down(MouseButton::Left) => {
                self.click_table(&table, at)
            }
            (Pane::Table, None) => {}
            (Pane::Chain, Some(nudge)) => self.zoom(if nudge.up { 1 } else { -1 }),
            (Pane::Chain, None) => self.click_chain(&self.chain_layout(area), at),
        }
    }

    /// The e or the dB at a cell of the plot, to as many decimals as the cells can tell apart.
    fn reading_at(&self, pane: Rect, at: Position) -> Option<f64> {
        let chart = self.chart().ok().filter(|_| self.document.view.graph != Graph::Sweep)?;
        let plot = Some(PlotLayout::new(&chart, inside(pane))).filter(|plot| plot.area.contains(at))?;
        let reading = chart.x.low + plot.across.share_at(at.x - plot.area.x) * chart.x.length();
        let decimals =
            (f64::from(plot.area.width) / chart.x.length()).log10().ceil().clamp(1.0, 9.0) as usize;
        Some(match self.plot_gauge() {
            Gauge::Epsilon => number::rounded(reading, decimals.max(3)).clamp(0.0, 1.0),
            _ => number::rounded(reading, decimals),
        })
    }

    /// A click in the history goes to that iteration, and one above it places the cursor.
    fn click_chain(&mut self, chain: &ChainLayout, at: Position) {
        let Some(wave) = self.wave() else { return };
        if chain.history.contains(at) {
            self.pause_at(wave.past.rows.start_of(2 * usize::from(at.y - chain.history.y)));
        } else if !chain.axis.is_empty() && chain.lanes.iter().any(|lane| lane.contains(at)) {
            let sites = share(&wave.in_view, chain.axis.width.into(), (at.x - chain.axis.x).into());
            self.document.view.cursor = Some(wave.sites.label(sites.start.midpoint(sites.end)));
        }
    }
}
