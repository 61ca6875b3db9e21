//! The rate, the threshold beside its two ceilings, the wave's speed, and the thresholds found so far.

use ratatui::{
    layout::{Margin, Rect},
    style::Stylize,
    text::Span,
};

use super::pen::Pen;
use crate::{
    files::Point,
    tui::{look::Ink, state::State},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    if area.is_empty() {
        return;
    }
    let inner = pen.frame(area, "Result", false);
    let number = |value: Option<f64>| value.map_or(pen.muted("-"), |value| Span::raw(format!("{value:.6}")));
    let (rate, limits, search) = (state.settings().rate(), state.analysis.limits, state.own_search());
    let threshold = match (search, state.threshold()) {
        (Some(search), _) => {
            pen.span(search.estimate.map_or("searching…".into(), |e| format!("≈{e:.6}…")), Ink::Warning)
        }
        (None, Some(Some(threshold))) => number(Some(threshold)).bold(),
        (None, Some(None)) => pen.span("none", Ink::Bad),
        (None, None) => pen.muted("press t"),
    };
    let speed = state.wave().and_then(|wave| wave.progress().wave_speed);
    let mut lines = vec![
        (
            "rate",
            if rate > 0.0 { number(Some(rate)) } else { pen.span(format!("{rate:.3}, not > 0"), Ink::Bad) },
        ),
        ("threshold", threshold),
        ("saturated", number(limits.and_then(|limits| limits.saturated))),
        ("bound", number(limits.and_then(|limits| limits.bound))),
        ("speed", speed.map_or(pen.muted("-"), |speed| Span::raw(per_iteration(speed)))),
    ];
    if let Some([degrees, chain, limit]) = state.analysis.found.map(|found| found.gaps())
        && degrees.is_some()
        && inner.height >= 9
    {
        lines.push(("gap to the bound, due to", Span::raw("")));
        lines.extend([(" degrees", number(degrees)), (" chain", number(chain)), (" limit", number(limit))]);
    }
    for (row, (name, value)) in inner.rows().zip(lines) {
        pen.line(row, vec![pen.muted(format!(" {name:10}")), value]);
    }
}

fn per_iteration(speed: f64) -> String {
    if speed < 1e-3 { format!("{speed:.2e} /iter") } else { format!("{speed:.4} /iter") }
}

/// Lists the newest of the thresholds on the rate plot.
pub fn draw_points(state: &State, pen: &mut Pen, area: Rect) {
    if area.is_empty() {
        return;
    }
    let (inner, points) =
        (pen.frame(area, "Thresholds", false).inner(Margin::new(1, 0)), state.document.plotted());
    let points: Vec<_> = points.collect();
    if points.is_empty() {
        pen.paragraph(
            inner,
            pen.muted("None yet: t finds the one for these settings, and S sweeps a setting."),
        );
    }
    for (row, Point { settings, threshold, .. }) in
        inner.rows().zip(&points[points.len().saturating_sub(inner.height.into())..])
    {
        let puncture = (settings.puncture() > 0.0).then(|| format!(" {}", settings.puncture()));
        let name = format!(
            " {:3} {}{}",
            settings.decoder(),
            settings.ensemble_title(),
            puncture.unwrap_or_default()
        );
        pen.line(row, vec![format!("{threshold:.6}").into(), pen.muted(name)]);
    }
}
