//! The plot pane.

use ratatui::{
    layout::{Margin, Rect},
    text::Line,
};

use super::{chart, pen::Pen};
use crate::{
    model::{Gauge, Setting},
    picture::Chart,
    tui::{look::Ink, state::State, workers::Waterfall},
    view::{Choice, Graph, Pane},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    let chart = state.chart();
    let title = title(state, chart.as_ref().ok());
    let inner = pen.pane(state, Pane::Graph, area, &title);
    draw_other_views(state.document.view.graph, pen, area, title.chars().count() as u16 + 4);
    match chart {
        Ok(chart) => {
            let legend = chart::draw(&chart, pen, inner);
            let used = pen.legend(area, &legend);
            draw_remarks(&remarks(state, &chart), pen, area, used);
        }
        Err(excuse) => pen.paragraph(inner.inner(Margin::new(2, 1)), pen.muted(excuse)),
    }
}

/// It names the vertical axis, which has no room of its own.
fn title(state: &State, chart: Option<&Chart>) -> String {
    let view = &state.document.view;
    let subject = match (view.graph, chart) {
        (Graph::Rate, _) if state.settings().is_noisy() => "Rate against Es/N0".into(),
        (Graph::Rate, _) => "Rate".into(),
        (Graph::Sweep, Some(chart)) if chart.y.name.ends_with("(dB)") => {
            format!("{} against {}", chart.y.name.trim_start_matches("threshold "), chart.x.word)
        }
        (Graph::Sweep, Some(chart)) => format!("Threshold against {}", chart.x.word),
        (Graph::Sweep, None) => "Sweep".into(),
        (Graph::Errors, _) => {
            match state.waterfall().map(|(report, _)| (report.is_whole, &report.rows[..])) {
                Ok((is_whole, [first, ..])) => {
                    let kind = if is_whole { "sampled" } else { "counting" };
                    let (variables, n) = (state.settings().variables(), first.counts.size.n);
                    format!("Error rate, {kind} · M {variables} · n {n}")
                }
                _ => "Error rate".into(),
            }
        }
        (Graph::FixedPoints, _) => "Why it stops · mean residual".into(),
    };
    let gauge = state.plot_gauge();
    let needs_gauge = matches!(view.graph, Graph::Errors | Graph::FixedPoints) && gauge.is_in_decibels();
    let subject = if needs_gauge { format!("{subject} · {}", gauge.label()) } else { subject };
    if view.lens.zoom > 0 { format!("{subject} · zoom x{}", 1 << view.lens.zoom) } else { subject }
}

/// On the top border: the views that come next, as far as the title leaves room.
fn draw_other_views(graph: Graph, pen: &mut Pen, area: Rect, title_width: u16) {
    let others = std::iter::successors(Some(graph.next()), |other| Some(other.next()));
    let names: Vec<_> =
        others.take_while(|&other| other != graph).map(|other| other.name().replace('-', " ")).collect();
    let first = |count: usize| {
        Line::from(vec![pen.span(" V ", Ink::Accent), pen.muted(names[..count].join(", ") + " ")])
    };
    let room = usize::from(area.width.saturating_sub(title_width + 5));
    if let Some(line) = (1..=names.len()).rev().map(first).find(|line| line.width() <= room) {
        pen.footer(Rect { height: 1, ..area }, line);
    }
}

/// The most needed first.
fn remarks(state: &State, chart: &Chart) -> Vec<String> {
    let own = match state.document.view.graph {
        // The curves stay when the settings beside them are edited, so they must say whose they are.
        Graph::Sweep => chart.title.split_once(": ").map(|(_, shared)| shared.into()),
        Graph::Errors => state.waterfall().ok().and_then(|waterfall| progress(waterfall, state.plot_gauge())),
        Graph::Rate | Graph::FixedPoints => None,
    };
    let mut remarks = chart.remarks.clone();
    // A threshold that falls with the length is taken for a fault of the code, unless the limit is named.
    let is_against_length =
        state.document.view.graph == Graph::Sweep && state.sweep_axis().is_some_and(Setting::is_length);
    let place = if is_against_length { remarks.len() } else { 0 };
    remarks.splice(place..place, own);
    remarks
}

fn progress((report, _): &Waterfall, gauge: Gauge) -> Option<String> {
    let last = report.rows.last().filter(|_| !report.is_whole)?;
    let (epsilon, tally) = (gauge.brief(last.point.settings.epsilon()), last.counts.tally);
    Some(match tally.frames {
        0 => format!("starting on {epsilon}"),
        frames => format!("at {epsilon}, {} lost in {frames}", tally.frame_errors),
    })
}

/// On the bottom border, as many as the legend has not `used` the room of.
fn draw_remarks(remarks: &[String], pen: &mut Pen, area: Rect, used: u16) {
    let first = |count: usize| pen.muted(format!(" {} ", remarks[..count].join(" · ")));
    let room = usize::from(area.width.saturating_sub(used + 5));
    if let Some(line) = (1..=remarks.len()).rev().map(first).find(|line| line.width() <= room) {
        pen.footer(Rect { width: line.width() as u16 + 4, ..area }, line.into());
    }
}
