//! The chain pane: its lanes with their captions, the position axis, the cursor and the history.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::{axis, heatmap, pen::Pen, profile, residual};
use crate::{
    evolution::{Outcome, Signal},
    model::{Distribution, Setting, Settings, TYPE_NAMES},
    tui::{
        look::{Ink, label},
        state::State,
        workers::{Lane, Snapshot, Source},
    },
    view::{Pane, Plot},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    let view = &state.document.view;
    let subject = match (view.plot, view.signal) {
        (Plot::Residual, _) => "residual erasure",
        (_, Signal::Output) => "decoder output",
        (_, Signal::ToCheck) => "bit to check",
        (_, Signal::ToVariable) => "check to bit",
    };
    let zoom = match (view.zoom, view.follow) {
        (_, true) => " · following".into(),
        (0, _) => String::new(),
        (zoom, _) => format!(" · zoom x{}", 1_u64 << zoom),
    };
    let inner = pen.pane(state, Pane::Chain, area, &format!("Chain · {subject}{zoom}"));
    let Some(shown) = &state.shown else { return };
    if view.plot == Plot::Residual {
        return residual::draw(state, shown, pen, area);
    }

    let layout = state.chain_layout(area);
    for (index, &place) in layout.lanes.iter().enumerate().filter(|(_, place)| !place.is_empty()) {
        let heading = Rect { y: place.y - 1, height: u16::from(layout.lanes.len() > 1), ..inner };
        match shown.lanes.get(index) {
            Some(lane) => {
                pen.line(heading, caption(state, lane, pen));
                if view.plot == Plot::Profile {
                    profile::draw(lane, pen, place)
                } else {
                    heatmap::bands(lane, view.scale, pen, place)
                }
            }
            None => pen.paragraph(place, pen.span(shown.code_fault.as_deref().unwrap_or(""), Ink::Bad)),
        }
    }
    draw_axis(state, shown, pen, layout.axis);
    heatmap::history(shown, view.scale, pen, layout.history);
    heatmap::colour_bar(view.scale, pen, area);

    match shown.lanes[0].at_cursor {
        Some(reading) => draw_reading(reading, pen, layout.caption),
        None if view.plot == Plot::Profile => pen.line(layout.caption, profile::legend(pen)),
        None if layout.history.is_empty() => {}
        None => pen.line(layout.caption, pen.muted("iter  history of the residual, 1 − P_dec")),
    }
}

fn draw_axis(state: &State, shown: &Snapshot, pen: &mut Pen, row: Rect) {
    let (first, count) = (shown.sites.label(shown.window.start) as f64, shown.window.len() as f64);
    let share = |label: f64| (label - first + 0.5) / count;
    let column = |label: f64| (share(label) * f64::from(row.width)) as u16;
    let cursor =
        state.document.view.cursor.map(|label| state.site(label)).filter(|site| shown.window.contains(site));
    let cursor = cursor.filter(|_| !row.is_empty()).map(|site| shown.sites.label(site)).map(|label| {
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
    axis::across(pen, row, &shown.sites.noun()[..3], ticks.map(|tick| (share(tick), tick.to_string())));
    if let Some((place, text)) = cursor {
        pen.line(
            Rect::new(row.x + place.start, row.y, place.len() as u16, 1),
            pen.span(text, Ink::Accent).bold(),
        );
    }
}

/// Writes the five probabilities and P_dec at the cursor, on as many lines as `area` has.
fn draw_reading((distribution, p_dec): (Distribution, f64), pen: &mut Pen, area: Rect) {
    let values: Vec<_> =
        TYPE_NAMES.into_iter().zip(distribution.probabilities()).chain([("P_dec", p_dec)]).collect();
    let name_width = if area.height > 1 { 5 } else { 0 };
    for (row, values) in area.rows().zip(values.chunks(values.len() / usize::from(area.height.max(1)))) {
        let entry = |&(name, p): &(&str, f64)| {
            let number = match p {
                0.0 | 1e-3.. => format!("{p:.4}"),
                // Below this a position counts as at rest, and its digits mean nothing.
                ..1e-12 => "<1e-12".into(),
                _ => format!("{p:.1e}"),
            };
            [pen.muted(format!(" {name:>name_width$} ")), Span::raw(format!("{number:7}"))]
        };
        pen.line(row, values.iter().flat_map(entry).collect::<Line>());
    }
}

/// The settings in which `own` differs from `other`.
fn differences(own: &Settings, other: &Settings, pen: &Pen) -> String {
    let differing = own
        .values()
        .filter(|(setting, value)| !own.is_implied(*setting) && other.get(*setting).as_ref() != Some(value));
    let brief =
        |(setting, value): (Setting, String)| format!(" {} {:.12}", label(setting, pen.theme.glyphs), value);
    differing.take(3).map(brief).collect()
}

fn lane_name(state: &State, source: Source, pen: &Pen) -> String {
    let (settings, pinned) = (state.settings(), state.document.pinned.as_ref());
    match (source, pinned) {
        (Source::Current, Some(pinned)) => format!("now{}", differences(settings, pinned, pen)),
        (Source::Current, None) => "prediction".into(),
        (Source::Pinned, _) => format!("pinned{}", differences(pinned.unwrap_or(settings), settings, pen)),
        (Source::Code, _) => {
            let (size, frame) = (settings.variables(), state.document.view.code_frame.unwrap_or(0));
            format!("real code, M {size}, frame {frame}")
        }
    }
}

/// Names a lane, and says how it is getting on.
fn caption(state: &State, lane: &Lane, pen: &Pen) -> Line<'static> {
    let (iteration, percent) = (lane.progress.iteration, (lane.progress.decoded_share * 100.0).floor());
    let progress = match lane.progress.outcome {
        Some(Outcome::Decoded) => pen.span(format!("decoded in {iteration}"), Ink::Good),
        Some(Outcome::Stuck) => pen.span(format!("stuck at {percent}%"), Ink::Bad),
        Some(_) => pen.span(format!("{percent}% at the limit"), Ink::Warning),
        None => pen.muted(format!("{percent}% decoded")),
    };
    let mut spans =
        vec![format!(" {}", lane_name(state, lane.source, pen)).bold(), pen.muted(" · "), progress];
    spans.extend(lane.at_cursor.map(|(_, p_dec)| pen.muted(format!(" · P_dec {p_dec:.4}"))));
    spans.into()
}
