//! Draws a chart in cells: its axes, its lines and points, and their names beside them.

mod board;
mod dots;
mod markers;

use ratatui::{
    layout::{Position, Rect},
    style::Style,
    text::{Line as Text, Span},
};

use self::{board::Board, dots::Brush};
use super::pen::Pen;
use crate::{
    picture::{Chart, Kind, Line, Marker, Series},
    tui::{layout::PlotLayout, look::Ink},
};

/// More names than this would bury the curves.
const MOST_NAMED: usize = 10;
const MOST_IN_LABEL: usize = 2;

/// Returns a legend for whatever could not be named on the plot.
pub fn draw(chart: &Chart, pen: &mut Pen, room: Rect) -> Vec<Text<'static>> {
    let layout = PlotLayout::new(chart, room);
    if layout.area.is_empty() {
        return Vec::new();
    }
    draw_axes(chart, &layout, pen, room);
    let mut board = Board::new(layout);
    // An envelope would be hidden by the curves that it runs along.
    let mut in_order: Vec<_> = chart.series.iter().enumerate().collect();
    in_order.sort_by_key(|(_, series)| series.line == Some(Line::Envelope));
    for (index, series) in in_order {
        draw_lines(chart, series, brush(index, series, pen), pen, &mut board);
    }
    let is_crowded = markers::draw(chart, pen, &mut board);

    let mut legend = name_series(chart, pen, &mut board);
    label_points(chart, pen, &mut board);
    let mut visible = chart.series.iter().flat_map(|series| chart.visible(series));
    if visible.any(|(_, point)| point.kind == Kind::UpperLimit) {
        legend.push(pen.muted(format!("{} upper limit", markers::UPPER_LIMIT)).into());
    }
    if is_crowded {
        legend.push(pen.muted("2: two points").into());
    }
    legend
}

fn style(series: &Series, pen: &Pen) -> Style {
    if series.marker == Some(Marker::Here) { markers::here_style(pen) } else { pen.theme.hue(series.hue) }
}

fn brush(index: usize, series: &Series, pen: &Pen) -> Brush {
    Brush::new(pen.theme.glyphs, index, series.line == Some(Line::Guide), style(series, pen))
}

fn draw_axes(chart: &Chart, layout: &PlotLayout, pen: &mut Pen, room: Rect) {
    let (area, border) = (layout.area, pen.theme.ink(Ink::Border));
    let label = |pen: &mut Pen, y: u16, text: &str| {
        let gutter = Rect::new(room.x, y, area.x - room.x - 1, 1);
        pen.line(gutter, Text::from(pen.muted(text)).right_aligned());
    };
    for y in area.top()..area.bottom() {
        pen.put(area.x - 1, y, '│', border);
    }
    for (cell, text) in &layout.upwards.ticks {
        let y = area.bottom() - 1 - cell.min(&(area.height - 1));
        label(pen, y, text);
        pen.put(area.x - 1, y, '┤', border);
    }

    if layout.is_ruled {
        pen.put(area.x - 1, area.bottom(), '└', border);
        for cell in 0..area.width {
            let is_tick = layout.across.ticks.iter().any(|(tick, _)| *tick == cell);
            pen.put(area.x + cell, area.bottom(), if is_tick { '┬' } else { '─' }, border);
        }
    }
    let y = room.bottom() - 1;
    // The pane's title has a name that is too long for the corner.
    if chart.x.word.chars().count() < usize::from(area.x - room.x) {
        label(pen, y, &chart.x.word);
    }
    for (cell, text) in &layout.across.ticks {
        let width = text.chars().count() as u16;
        let x = (area.x + cell).saturating_sub(width / 2).min(room.right().saturating_sub(width)).max(area.x);
        pen.line(Rect::new(x, y, width, 1).intersection(room), pen.muted(text));
    }
}

/// The line of `series`, and the interval of each of its points.
fn draw_lines(chart: &Chart, series: &Series, brush: Brush, pen: &mut Pen, board: &mut Board) {
    if series.line.is_some() {
        chart.strokes(series).iter().for_each(|stroke| brush.draw(pen, board, stroke));
    }
    for ([across, _], point) in chart.visible(series) {
        if let Kind::Sampled(interval) = point.kind {
            brush.draw(pen, board, &interval.map(|end| [across, chart.y.share(end).clamp(0.0, 1.0)]));
        }
    }
}

fn name_series(chart: &Chart, pen: &mut Pen, board: &mut Board) -> Vec<Text<'static>> {
    let all = chart.series.iter().enumerate();
    let named: Vec<_> = all.filter(|(_, series)| !series.name.is_empty() && chart.shows(series)).collect();
    let mut legend = Vec::new();
    // The later ones matter more, and get the first choice.
    for &(index, series) in named.iter().rev() {
        // Beside one of several loose points, a name would seem to be that point's own.
        let is_one_thing = series.line.is_some() || series.marker == Some(Marker::Here);
        let anchors =
            if is_one_thing && named.len() <= MOST_NAMED { board.cells_of(index) } else { Vec::new() };
        let name = Span::styled(series.name.clone(), style(series, pen));
        if !write_beside(&anchors, index, name, pen, board) {
            let sample = match series.marker {
                Some(marker) => Span::styled(markers::glyph(marker).to_string(), style(series, pen)),
                None => brush(index, series, pen).sample(),
            };
            legend.insert(0, vec![sample, pen.muted(format!(" {}", series.name))].into());
        }
    }
    legend
}

/// A label is left out unless its point has a cell to itself, and there is room beside it.
fn label_points(chart: &Chart, pen: &mut Pen, board: &mut Board) {
    for (index, series) in chart.series.iter().enumerate() {
        for (shares, point) in chart.visible(series) {
            let (Some(label), at) = (&point.label, board.cell_at(shares)) else { continue };
            let is_alone = series.marker.is_some_and(|marker| pen.shows(at, markers::glyph(marker)));
            // Only a figure has room for the key that a longer list needs.
            if label.matches(", ").count() >= MOST_IN_LABEL {
                continue;
            }
            // A bare digit stands for a crowd.
            let text = pen.hued(format!("({label})"), series.hue);
            if is_alone && board.layout.is_ruled {
                write_beside(&[at], index, text, pen, board);
            }
        }
    }
}

/// Says whether there was room.
fn write_beside(anchors: &[Position], series: usize, text: Span, pen: &mut Pen, board: &mut Board) -> bool {
    let place = board.room_beside(anchors, series, text.width().min(200) as u16);
    place.map(|place| pen.line(place, text)).is_some()
}
