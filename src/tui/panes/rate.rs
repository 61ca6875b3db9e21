//! The rate bounds against e, with the operating point and the thresholds found so far.

use ratatui::layout::Rect;

use super::{chart, pen::Pen};
use crate::{tui::state::State, view::Pane};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    let inner = pen.pane(state, Pane::Rate, area, "Rate");
    let legend = chart::draw(&state.rate_chart(), pen, inner);
    pen.legend(area, &legend);
}
