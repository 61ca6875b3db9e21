//! The chain pane: its lanes with their captions, the position axis, the cursor and the history.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::{axis, chart, heatmap, history, pen::Pen, profile};
use crate::{
    evolution::Outcome,
    picture::{Lane, Reading, Wave, signal_name},
    tui::{look::Ink, state::State},
    view::{Pane, Plot},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    let view = &state.document.view;
    let subject = if view.plot == Plot::Residual { "residual erasure" } else { signal_name(view.signal) };
    let zoom = match (view.zoom, view.follow) {
        (_, true) => " · following".into(),
        (0, _) => String::new(),
        (zoom, _) => format!(" · zoom x{}", 1_u64 << zoom),
    };
    let window = state.settings().latency().map_or(String::new(), |length| format!(" · window {length}"));
    let title = match state.sites().count {
        1 => format!("No chain · {subject}"),
        _ => format!("Chain · {subject}{window}{zoom}"),
    };
    let inner = pen.pane(state, Pane::Chain, area, &title);
    let Some(shown) = &state.shown else { return };
    let wave = &shown.wave;
    if view.plot == Plot::Residual {
        let legend = chart::draw(&wave.residual_chart(), pen, inner);
        pen.legend(area, &legend);
        return;
    }

    let layout = state.chain_layout(area);
    let mut unnamed = Vec::new();
    for (index, &place) in layout.lanes.iter().enumerate().filter(|(_, place)| !place.is_empty()) {
        let heading = Rect { y: place.y - 1, height: u16::from(layout.lanes.len() > 1), ..inner };
        match wave.lanes.get(index) {
            Some(lane) => {
                pen.line(heading, caption(lane, pen));
                match view.plot {
                    _ if wave.is_single_site() => {
                        unnamed.extend(chart::draw(&wave.types_chart(lane), pen, place))
                    }
                    Plot::Profile => profile::draw(lane, pen, place),
                    _ => heatmap::bands(lane, view.scale, pen, place),
                }
                if !wave.is_single_site() {
                    draw_window(lane, pen, place);
                }
            }
            None => pen.paragraph(place, pen.span(shown.code_fault.as_deref().unwrap_or(""), Ink::Bad)),
        }
    }
    if let Some(reading) = wave.lanes[0].at_cursor {
        draw_reading(reading, pen, layout.reading);
    }
    if wave.is_single_site() {
        unnamed.sort_by_key(Line::to_string);
        unnamed.dedup();
        pen.legend(area, &unnamed);
        return;
    }
    draw_axis(state, wave, pen, layout.axis);
    pen.line(layout.caption, history::caption(pen));
    history::draw(&wave.past, pen, layout.history);
    let legend =
        if view.plot == Plot::Profile { profile::legend(pen) } else { heatmap::legend(view.scale, pen) };
    pen.footer(area, legend);
}

/// Its edges stand just outside it, over the colours that are there.
fn draw_window(lane: &Lane, pen: &mut Pen, area: Rect) {
    let Some(columns) = &lane.window else { return };
    let (left, right) = (area.x + columns.start as u16 - 1, area.x + columns.end as u16);
    for y in area.top()..area.bottom() {
        let [opening, closing] = match y {
            _ if area.height == 1 => ['[', ']'],
            _ if y == area.top() => ['┏', '┓'],
            _ if y + 1 == area.bottom() => ['┗', '┛'],
            _ => ['┃', '┃'],
        };
        pen.over(left, y, opening);
        pen.over(right, y, closing);
    }
}

fn draw_axis(state: &State, wave: &Wave, pen: &mut Pen, row: Rect) {
    let site = state.document.view.cursor.map(|label| state.site(label));
    let cursor = site.filter(|site| wave.in_view.contains(site)).map(|site| wave.sites.label(site));
    axis::along_chain(&wave.axis(), cursor, pen, row);
}

/// Writes the five probabilities and P_dec at the cursor, on as many lines as `area` has.
fn draw_reading(reading: Reading, pen: &mut Pen, area: Rect) {
    let names = (0..5).map(|index| pen.type_name(index)).chain([pen.muted("P_dec")]);
    let values = reading.types.probabilities().into_iter().chain([reading.p_dec]);
    let entry = |(name, p): (Span<'static>, f64)| {
        let number = match p {
            0.0 | 1e-3.. => format!("{p:.6}"),
            // Below this a position counts as at rest, and its digits mean nothing.
            ..1e-12 => "<1e-12".into(),
            _ => format!("{p:.2e}"),
        };
        let sign = if reading.is_exact { ' ' } else { '≈' };
        [" ".repeat(6 - name.width()).into(), name, format!("{sign}{number:8}").into()]
    };
    let entries: Vec<_> = names.zip(values).map(entry).collect();
    for (row, entries) in area.rows().zip(entries.chunks(entries.len() / usize::from(area.height.max(1)))) {
        pen.line(row, entries.concat());
    }
}

/// Names a lane, and says how it is getting on.
fn caption(lane: &Lane, pen: &Pen) -> Line<'static> {
    let ink = match lane.progress.outcome {
        _ if lane.progress.first_miss.is_some() => Ink::Bad,
        Some(Outcome::Decoded) => Ink::Good,
        Some(Outcome::Stuck) => Ink::Bad,
        Some(_) => Ink::Warning,
        None => Ink::Muted,
    };
    let mut spans =
        vec![format!(" {}", lane.name).bold(), pen.muted(" · "), pen.span(lane.progress.in_words(), ink)];
    spans.extend(lane.at_cursor.map(|reading| {
        let sign = if reading.is_exact { " " } else { " ≈" };
        pen.muted(format!(" · P_dec{sign}{:.4}", reading.p_dec))
    }));
    spans.into()
}
