//! The chain pane: its lanes with their captions, the position axis, the cursor and the history.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::{axis, heatmap, history, pen::Pen, profile, residual};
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
    let inner = pen.pane(state, Pane::Chain, area, &format!("Chain · {subject}{zoom}"));
    let Some(shown) = &state.shown else { return };
    let wave = &shown.wave;
    if view.plot == Plot::Residual {
        return residual::draw(wave, pen, area);
    }

    let layout = state.chain_layout(area);
    for (index, &place) in layout.lanes.iter().enumerate().filter(|(_, place)| !place.is_empty()) {
        let heading = Rect { y: place.y - 1, height: u16::from(layout.lanes.len() > 1), ..inner };
        match wave.lanes.get(index) {
            Some(lane) => {
                pen.line(heading, caption(lane, pen));
                if view.plot == Plot::Profile {
                    profile::draw(lane, pen, place)
                } else {
                    heatmap::bands(lane, view.scale, pen, place)
                }
            }
            None => pen.paragraph(place, pen.span(shown.code_fault.as_deref().unwrap_or(""), Ink::Bad)),
        }
    }
    draw_axis(state, wave, pen, layout.axis);
    if let Some(reading) = wave.lanes[0].at_cursor {
        draw_reading(reading, pen, layout.reading);
    }
    pen.line(layout.caption, history::caption(pen));
    history::draw(&wave.past, pen, layout.history);
    let legend =
        if view.plot == Plot::Profile { profile::legend(pen) } else { heatmap::legend(view.scale, pen) };
    pen.footer(area, legend);
}

fn draw_axis(state: &State, wave: &Wave, pen: &mut Pen, row: Rect) {
    let (first, count) = (wave.sites.label(wave.window.start) as f64, wave.window.len() as f64);
    let share = |label: f64| (label - first + 0.5) / count;
    let column = |label: f64| (share(label) * f64::from(row.width)) as u16;
    let cursor =
        state.document.view.cursor.map(|label| state.site(label)).filter(|site| wave.window.contains(site));
    let cursor = cursor.filter(|_| !row.is_empty()).map(|site| wave.sites.label(site)).map(|label| {
        let (x, width) = (column(label as f64), label.to_string().len() as u16 + 2);
        if x < row.width / 2 {
            (x..x + width, format!("▲ {label}"))
        } else {
            ((x + 1).saturating_sub(width)..x + 1, format!("{label} ▲"))
        }
    });
    // A tick that the cursor would partly cover would read as another number.
    let is_clear = |tick: &f64| {
        let (x, reach) = (column(*tick), tick.to_string().len() as u16 + 1);
        cursor.as_ref().is_none_or(|(place, _)| x + reach <= place.start || x >= place.end + reach)
    };
    let ticks = axis::ticks(first, first + count - 1.0, row.width / 8, 1.0).filter(is_clear);
    axis::across(pen, row, &wave.sites.noun()[..3], ticks.map(|tick| (share(tick), tick.to_string())));
    if let Some((place, text)) = cursor {
        pen.line(
            Rect::new(row.x + place.start, row.y, place.len() as u16, 1),
            pen.span(text, Ink::Accent).bold(),
        );
    }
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
        Some(Outcome::Decoded) => Ink::Good,
        Some(Outcome::Stuck) => Ink::Bad,
        Some(_) => Ink::Warning,
        None => Ink::Muted,
    };
    let mut spans =
        vec![format!(" {}", lane.name).bold(), pen.muted(" · "), pen.span(lane.progress.in_words(), ink)];
    spans.extend(lane.at_cursor.map(|reading| pen.muted(format!(" · P_dec {:.4}", reading.p_dec))));
    spans.into()
}
