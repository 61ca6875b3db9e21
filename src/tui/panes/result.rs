//! The rate, the threshold beside its two ceilings, and the wave's speed or the window's latency.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::pen::Pen;
use crate::{
    model::{Gauge, Method, number, title},
    tui::{look::Ink, state::State},
};

const LABEL_WIDTH: usize = 10;

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    if area.is_empty() {
        return;
    }
    let (gauge, is_matched) = (state.settings().gauge(), state.settings().method() == Some(Method::Matched));
    let title = match gauge {
        Gauge::Epsilon => "Result".into(),
        _ if is_matched => "Result · approximate".into(),
        _ => format!("Result · {}", gauge.label()),
    };
    let inner = pen.frame(area, &title, false);
    if is_matched && state.settings().window().is_none() {
        pen.footer(area, Line::from(vec![pen.muted(" try"), pen.span(" :method exact ", Ink::Accent)]));
    }
    let level = |value: Option<f64>| value.map_or(pen.muted("-"), |value| Span::raw(gauge.show(value, 6)));
    let number = |value: Option<f64>| value.map_or(pen.muted("-"), |value| Span::raw(format!("{value:.6}")));
    let (rate, limits, found) = (state.settings().rate(), state.analysis.limits, state.analysis.found);
    let speed = state.wave().and_then(|wave| wave.progress().wave_speed);
    let mut lines = vec![
        (
            "rate",
            if rate > 0.0 { number(Some(rate)) } else { pen.span(format!("{rate:.3}, not > 0"), Ink::Bad) },
        ),
        ("threshold", threshold(state, pen, inner.width)),
        match state.settings().is_exact() {
            true => ("memory", format!("{} MiB", state.memory_mib()).into()),
            false => ("saturated", level(limits.and_then(|limits| limits.saturated))),
        },
        ("bound", level(limits.and_then(|limits| limits.bound))),
    ];
    let window = state.settings().latency();
    lines.push(match window {
        Some(positions) => ("latency", latency(state, positions, inner.width).into()),
        None => ("speed", speed.map_or(pen.muted("-"), |speed| Span::raw(per_iteration(speed)))),
    });
    if inner.height >= 10 && !state.settings().is_exact() {
        let unlimited = match found.and_then(|found| Some((found.unlimited?, found.unlimited_estimated))) {
            Some((epsilon, true)) => Span::raw(format!("≈{} estimated", gauge.show(epsilon, 3))),
            computed => level(computed.map(|(epsilon, _)| epsilon)),
        };
        lines.insert(2, ("unlimited", unlimited));
        let gaps = found.map(|found| found.gaps(gauge)).unwrap_or_default();
        let gap = |gap: Option<f64>| match gap {
            Some(gap) if gauge.is_in_decibels() => Span::raw(format!("{} dB", number::fixed(gap, 3))),
            _ => number(gap),
        };
        lines.push(("gap to the bound, due to", Span::raw("")));
        let coupling = if state.settings().coupled().reach() == 0 { " no chain" } else { " chain" };
        lines.extend([(" degrees", gap(gaps.degrees)), (coupling, gap(gaps.chain))]);
        match state.window_cost().filter(|_| inner.height > 10) {
            Some(cost) => {
                lines.extend([(" window", gap(Some(cost.length))), (" limit I", gap(Some(cost.iterations)))])
            }
            None => lines.push((if window.is_some() { " window+I" } else { " limit" }, gap(gaps.schedule))),
        }
    }
    for (row, (name, value)) in inner.rows().zip(lines) {
        pen.line(row, vec![pen.muted(format!(" {name:LABEL_WIDTH$}")), value]);
    }
}

/// With the kind of number that it is, in a word if a line so `wide` has room.
fn threshold(state: &State, pen: &Pen, wide: u16) -> Span<'static> {
    let settings = state.settings();
    let (sign, word) = match state.analysis.found {
        Some(found) if found.by_fixed_points => ('=', "computed"),
        Some(_) => ('✓', "confirmed"),
        None => (' ', "saved"),
    };
    match (state.threshold(), state.narrowing().map(|narrowing| narrowing.estimate)) {
        (Some(Some(threshold)), _) if settings.is_noisy() => {
            let (bare, label) = (title::threshold(settings, threshold), settings.gauge().label());
            let has_room = LABEL_WIDTH + bare.chars().count() + label.len() + 2 <= wide.into();
            if has_room { format!("{bare} {label}") } else { bare }.bold()
        }
        (Some(Some(threshold)), _) if wide >= 30 => format!("{threshold:.6} {word}").bold(),
        (Some(Some(threshold)), _) => format!("{threshold:.6} {sign}").bold(),
        (Some(None), _) => pen.span("none", Ink::Bad),
        (None, _) if !state.has_room_for_search() => pen.span("no memory left", Ink::Warning),
        (None, Some(Some(estimate))) => {
            pen.span(format!("≈{}…", settings.gauge().show(estimate, 4)), Ink::Warning)
        }
        (None, Some(None)) => pen.span("searching…", Ink::Warning),
        (None, None) => pen.muted("slow: press t"),
    }
}

fn per_iteration(speed: f64) -> String {
    if speed < 1e-3 { format!("{speed:.2e} /iter") } else { format!("{speed:.4} /iter") }
}

/// Beside a real code it is in symbols too, or only in those if the line is not so `wide`.
fn latency(state: &State, positions: usize, wide: u16) -> String {
    let Some(symbols) = state.shown.as_ref().and_then(|shown| shown.code_latency) else {
        return format!("{positions} positions");
    };
    let both = format!("{positions} pos, {symbols} symbols");
    if both.len() + LABEL_WIDTH < wide.into() { both } else { format!("{symbols} symbols") }
}
