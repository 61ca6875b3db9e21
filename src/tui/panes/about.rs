//! The box on a tall screen that explains what has the focus, and lists its keys.

use ratatui::{
    layout::{Margin, Rect},
    text::Line,
};

use super::pen::Pen;
use crate::{
    tui::{
        hints::{self, Hint},
        layout::wrapped,
        look::{Ink, label},
        state::State,
    },
    view::{Graph, Pane},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    if area.is_empty() {
        return;
    }
    let (subject, text) = subject(state, pen);
    let inner = pen.frame(area, &format!("About {subject}"), false).inner(Margin::new(1, 0));
    let text = wrapped(&format!("{text}."), inner.width.into());
    let key = |hint: &Hint| {
        Line::from(vec![pen.span(format!("{:6}", hint.keys()), Ink::Accent), pen.muted(hint.phrase)])
    };
    let mut lines: Vec<_> = text.into_iter().map(Line::from).chain([Line::default()]).collect();
    lines.extend(hints::of(&state.document.view).into_iter().chain(hints::ALWAYS).map(key));
    lines.into_iter().zip(inner.rows()).for_each(|(line, row)| pen.line(row, line));
}

fn subject(state: &State, pen: &Pen) -> (&'static str, &'static str) {
    let focus = state.document.view.focus;
    match (focus, state.selected(focus)) {
        (Pane::Channel | Pane::Ensemble, Some(setting)) => {
            (label(setting, pen.theme.glyphs), setting.spec().help)
        }
        (Pane::Graph, _) => of_graph(state.document.view.graph),
        (Pane::Table, _) => {
            ("the table", "The gap is how far a threshold lies below the ε at which its rate meets the bound")
        }
        (Pane::Chain, _) | (Pane::Channel | Pane::Ensemble, None) => (
            "the chain",
            "Each band shows how likely the relay is to know that much of the two bits at a position",
        ),
    }
}

fn of_graph(graph: Graph) -> (&'static str, &'static str) {
    match graph {
        Graph::Rate => (
            "the rate plot",
            "The curves bound the rate at each ε, and each point is a code at its threshold",
        ),
        Graph::Sweep => (
            "the sweep",
            "The kept thresholds against one setting, with a curve for each value of the others",
        ),
        Graph::Errors => (
            "the error rate",
            "The frames and bits that a real code loses, with 95% intervals. A larger M brings the fall nearer to the threshold",
        ),
        Graph::FixedPoints => (
            "the fixed points",
            "Each point of the curve is a state that iterating does not change. Decoding stops at the first one that it meets",
        ),
    }
}
