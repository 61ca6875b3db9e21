//! Draws the state. A file for each pane, and `pen`, `chart` and `axis` for what they share.

mod about;
mod axis;
mod chain;
mod chart;
mod degrees;
mod dialogs;
mod graph;
mod heatmap;
mod history;
mod pen;
mod profile;
mod result;
mod settings;
mod status;
mod table;

use ratatui::{buffer::Buffer, text::Line};

use self::pen::Pen;
use super::{
    layout::SMALLEST,
    look::{self, Theme},
    state::State,
};
use crate::view::Pane;

pub fn draw(state: &State, theme: &Theme, buffer: &mut Buffer) {
    draw_panes(state, &mut Pen { buffer, theme });
    look::simplify(buffer, theme.glyphs);
}

fn draw_panes(state: &State, pen: &mut Pen) {
    let layout = state.layout();
    if layout.panes.is_empty() {
        let lines = [
            "Too small".into(),
            format!("needs {}x{}", SMALLEST.width, SMALLEST.height),
            format!("iteration {}", state.iteration()),
        ];
        lines.into_iter().zip(state.screen.rows()).for_each(|(line, row)| pen.line(row, Line::from(line)));
        return;
    }
    for &(pane, area) in layout.panes.iter().filter(|(_, area)| !area.is_empty()) {
        match pane {
            Pane::Channel | Pane::Ensemble => settings::draw(state, pen, pane, area),
            Pane::Chain => chain::draw(state, pen, area),
            Pane::Table => table::draw(state, pen, area),
            Pane::Graph => graph::draw(state, pen, area),
        }
    }
    result::draw(state, pen, layout.result);
    about::draw(state, pen, layout.about);
    status::draw(state, pen, &layout);
    dialogs::draw(state, pen, &layout);
}
