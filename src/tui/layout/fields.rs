//! Where the settings are in their panes.

use ratatui::layout::Rect;

use super::inside;
use crate::model::Setting;

/// The places of a pane's settings. Where rows are short, related ones pair up, and then the list scrolls.
pub fn fields(settings: &[Setting], selected: Option<Setting>, pane: Rect) -> Vec<(Setting, Rect)> {
    const PAIRS: [(Setting, Setting); 5] = [
        (Setting::Dv, Setting::Dc),
        (Setting::HalfLength, Setting::Positions),
        (Setting::Width, Setting::Decoder),
        (Setting::MaxIter, Setting::Target),
        (Setting::Variables, Setting::Seed),
    ];
    let inner = inside(pane);
    let crowded = settings.len() > inner.height.into();
    let rows: Vec<_> = settings.chunk_by(|&a, &b| crowded && PAIRS.contains(&(a, b))).collect();
    let selected_row = rows.iter().position(|row| selected.is_some_and(|setting| row.contains(&setting)));
    let scrolled_off = (selected_row.unwrap_or(0) + 1).saturating_sub(inner.height.into());

    let mut places = Vec::new();
    for (row, line) in rows.iter().skip(scrolled_off).zip(inner.rows()) {
        let width = line.width.min(60) / row.len() as u16;
        for (index, &setting) in (0..).zip(*row) {
            places.push((setting, Rect { x: line.x + index * width, width, ..line }));
        }
    }
    places
}
