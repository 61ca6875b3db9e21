//! The channel pane and the ensemble pane.

use std::cmp::Ordering;

use ratatui::{layout::Rect, style::Stylize, text::Span};

use super::{degrees, pen::Pen};
use crate::{
    model::{Degrees, Domain, Setting, TYPE_NAMES, Value, number},
    picture::Hue,
    tui::{
        look::{GlyphSet, Ink, label},
        state::State,
    },
    view::Pane,
};

const LABEL_WIDTH: usize = 10;
const BARS_INDENT: usize = 3;

pub fn draw(state: &State, pen: &mut Pen, pane: Pane, area: Rect) {
    let inner = pen.pane(state, pane, area, if pane == Pane::Channel { "Channel" } else { "Ensemble" });
    let fields = state.field_places(pane, area);
    for &(setting, place) in &fields {
        let is_chosen = state.document.view.focus == pane && state.selected(pane) == Some(setting);
        draw_field(state, pen, setting, place, is_chosen, place.width < inner.width.min(60));
    }
    if fields.last().map(|&(setting, _)| setting) != state.fields(pane).last().copied() {
        pen.put(area.right() - 1, inner.bottom().saturating_sub(1), '↓', pen.theme.ink(Ink::Accent));
    }
    if pane == Pane::Channel {
        let used = fields.last().map_or(0, |(_, place)| place.bottom() - inner.y);
        draw_types(state, pen, Rect { y: inner.y + used, height: inner.height - used, ..inner });
    }
}

/// The channel's five probabilities: a row for each, or else one bar that they share.
fn draw_types(state: &State, pen: &mut Pen, area: Rect) {
    let probabilities = state.settings().distribution().probabilities();
    if area.height < 5 && state.settings().is_noisy() {
        let room = f64::from(area.width.saturating_sub(LABEL_WIDTH as u16 + 2));
        let end_of = |count: usize| (probabilities[..count].iter().sum::<f64>() * room).round() as usize;
        let part = |index: usize| pen.hued("█".repeat(end_of(index + 1) - end_of(index)), Hue::Type(index));
        let name = pen.muted(format!(" {:LABEL_WIDTH$}", "types"));
        let spans: Vec<_> = [name].into_iter().chain((0..5).map(part)).collect();
        return area.rows().next_back().into_iter().for_each(|row| pen.line(row, spans.clone()));
    }
    let rows = area.rows().skip(usize::from(area.height > 5));
    for (index, (row, p)) in rows.zip(probabilities).enumerate() {
        let room = usize::from(row.width).saturating_sub(LABEL_WIDTH + 9);
        let spans = vec![
            pen.hued(format!(" {:LABEL_WIDTH$}", TYPE_NAMES[index]), Hue::Type(index)),
            Span::raw(format!("{p:.4} ")),
            pen.hued(bar(p, room, pen.theme.glyphs), Hue::Type(index)),
        ];
        pen.line(row, spans);
    }
}

fn draw_field(state: &State, pen: &mut Pen, setting: Setting, place: Rect, is_chosen: bool, is_paired: bool) {
    let (name, value) = (label(setting, pen.theme.glyphs), state.settings().rounded_value(setting));
    let has_slider = matches!(setting.spec().domain, Domain::Share { .. }) && !is_paired;
    let follows_another = setting.is_level() && setting != state.settings().given_level();
    let share = value.as_ref().filter(|_| has_slider).and_then(Value::number);
    let name_width = if is_paired { name.chars().count() + 1 } else { LABEL_WIDTH };
    let distribution = value.clone().and_then(|value| Degrees::try_from(value).ok());
    let value = fitted(value, usize::from(place.width).saturating_sub(name_width + 1));
    let mut spans = vec![
        pen.span(if is_chosen { "▸" } else { " " }, Ink::Accent),
        if is_chosen {
            pen.span(format!("{name:name_width$}"), Ink::Accent)
        } else {
            pen.muted(format!("{name:name_width$}"))
        },
        match (is_chosen, follows_another) {
            (true, _) => value.clone().bold().reversed(),
            (_, true) => pen.muted(value.clone()),
            _ => value.clone().into(),
        },
    ];
    let track = usize::from(place.width).saturating_sub(LABEL_WIDTH + 9);
    if let Some(share) = share.filter(|_| value.len() <= 6 && track > 2) {
        let threshold = state.threshold().flatten().filter(|_| setting == Setting::Epsilon);
        spans.push(" ".repeat(7 - value.len()).into());
        spans.extend(slider(share, threshold, track, pen));
    }
    if let Some(distribution) = distribution {
        let bars = |indent: usize| {
            degrees::bars(&distribution, usize::from(place.width).saturating_sub(indent), pen)
        };
        if place.height > 1 {
            // The bars stand under the text, unless some of them would then be left out.
            let indent =
                if bars(LABEL_WIDTH + 1) == bars(BARS_INDENT) { LABEL_WIDTH + 1 } else { BARS_INDENT };
            let below = [vec![" ".repeat(indent).into()], bars(indent)].concat();
            pen.line(Rect { y: place.y + 1, height: 1, ..place }, below);
        } else if !is_chosen {
            // In a single row, the text shows only while it is chosen.
            spans = [vec![pen.muted(format!(" {name} "))], bars(name.chars().count() + 2)].concat();
        }
    }
    pen.line(Rect { height: 1, ..place }, spans);
}

/// The `mark` stays on its own side of the knob, however near the two are.
fn slider(share: f64, mark: Option<f64>, cells: usize, pen: &Pen) -> Vec<Span<'static>> {
    let cell_of = |share: f64| (share * (cells - 1) as f64).round() as usize;
    let (mut knob, mut marked) = (cell_of(share), mark.map(cell_of));
    if marked == Some(knob) {
        let left = knob.min(cells - 2);
        (knob, marked) = if mark >= Some(share) { (left, Some(left + 1)) } else { (left + 1, Some(left)) };
    }
    let span = |cell: usize| match cell.cmp(&knob) {
        _ if marked == Some(cell) => "┃".bold(),
        Ordering::Less => pen.span("━", Ink::Accent),
        Ordering::Equal => pen.span("●", Ink::Accent),
        Ordering::Greater => pen.span("─", Ink::Border),
    };
    (0..cells).map(span).collect()
}

/// A value in a shorter spelling, if it has one and needs it in so much `room`. It may still be too long.
fn fitted(value: Option<Value>, room: usize) -> String {
    let Some(value) = value.filter(|value| !value.is_empty()) else { return "none".into() };
    let text: String = value.to_string().chars().take(room + 1).collect();
    match value {
        Value::Unlimited if text.len() > room => "none".into(),
        Value::Whole(whole) if text.len() > room && format!("{whole:e}").len() <= room => {
            format!("{whole:e}")
        }
        Value::Real(real) if text.len() > room => number::shortest(number::significant(real, 3)),
        _ => text,
    }
}

/// A bar of `share` of `width` cells, to an eighth of a cell where the terminal allows.
fn bar(share: f64, width: usize, glyphs: GlyphSet) -> String {
    let eighths = (share * width as f64 * 8.0).round() as usize;
    let tip = match (eighths % 8, glyphs) {
        (part, GlyphSet::Braille) => ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][part],
        (3.., _) => "▌",
        _ => "",
    };
    "█".repeat(eighths / 8) + tip
}
