//! The points of a chart. Where several fall into one cell, it shows how many.

use std::collections::HashMap;

use ratatui::{layout::Position, style::Style};

use super::Board;
use crate::{
    picture::{Chart, Hue, Kind, Marker},
    tui::{look::Ink, panes::pen::Pen},
};

pub const UPPER_LIMIT: char = '▼';

pub fn glyph(marker: Marker) -> char {
    match marker {
        Marker::Circle => '●',
        Marker::Square => '■',
        Marker::Triangle => '▲',
        Marker::Diamond => '◇',
        Marker::Star => '*',
        Marker::Here => '◆',
    }
}

/// The points in one cell.
struct Crowd {
    count: u32,
    glyph: char,
    hue: Hue,
}

/// Says whether any cell holds more than one.
pub fn draw(chart: &Chart, pen: &mut Pen, board: &mut Board) -> bool {
    let (mut crowds, mut here) = (HashMap::<Position, Crowd>::new(), Vec::new());
    for (index, series) in chart.series.iter().enumerate() {
        let Some(marker) = series.marker else { continue };
        for (shares, point) in chart.visible(series) {
            let at = board.cell_at(shares);
            board.claim(at, index);
            if marker == Marker::Here {
                here.push(at);
                continue;
            }
            let glyph = if point.kind == Kind::UpperLimit { UPPER_LIMIT } else { glyph(marker) };
            let crowd = crowds.entry(at).or_insert(Crowd { count: 0, glyph, hue: series.hue });
            crowd.count += 1;
            if crowd.hue != series.hue {
                crowd.hue = Hue::Plain;
            }
        }
    }
    for (at, Crowd { count, glyph, hue }) in &crowds {
        let symbol = if *count == 1 { *glyph } else { char::from_digit(*count, 10).unwrap_or('+') };
        pen.put(at.x, at.y, symbol, pen.theme.hue(*hue).bold());
    }
    for at in here {
        let style = here_style(pen);
        if crowds.contains_key(&at) {
            pen.cell(at.x, at.y, |cell| _ = cell.set_style(style.reversed()));
        } else {
            pen.put(at.x, at.y, glyph(Marker::Here), style);
        }
    }
    crowds.values().any(|crowd| crowd.count > 1)
}

pub fn here_style(pen: &Pen) -> Style {
    pen.theme.ink(Ink::Bad).bold()
}
