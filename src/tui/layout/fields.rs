//! Where the settings are in their panes.

use ratatui::layout::Rect;

use super::{inside, take_top};
use crate::model::{Domain, Setting};

/// Neighbours that share a row where rows are short.
const SHARING: [(Setting, Setting); 7] = [
    (Setting::Dv, Setting::Dc),
    (Setting::HalfLength, Setting::Positions),
    (Setting::Positions, Setting::Width),
    (Setting::Decoder, Setting::Window),
    (Setting::WindowIter, Setting::Target),
    (Setting::MaxIter, Setting::Target),
    (Setting::Variables, Setting::Seed),
];

/// A degree distribution has a row for its bars under that of its text.
fn height(setting: Setting) -> u16 {
    if setting.spec().domain == Domain::Degrees { 2 } else { 1 }
}

pub fn rows_wanted(settings: &[Setting]) -> u16 {
    settings.iter().copied().map(height).sum()
}

/// The places of a pane's settings. Where rows are short, related ones share a row, and then the list scrolls.
pub fn fields(settings: &[Setting], selected: Option<Setting>, pane: Rect) -> Vec<(Setting, Rect)> {
    let inner = inside(pane);
    if rows_wanted(settings) <= inner.height {
        let mut rest = inner;
        return settings.iter().map(|&setting| (setting, take_top(&mut rest, height(setting)))).collect();
    }
    let crowded = settings.len() > inner.height.into();
    let rows: Vec<_> = settings.chunk_by(|&a, &b| crowded && SHARING.contains(&(a, b))).collect();
    let selected_row = rows.iter().position(|row| selected.is_some_and(|setting| row.contains(&setting)));
    let scrolled_off = (selected_row.unwrap_or(0) + 1).saturating_sub(inner.height.into());

    let mut places = Vec::new();
    for (row, line) in rows.iter().skip(scrolled_off).zip(inner.rows()) {
        let (mut x, all) = (line.x, line.width.min(60));
        // Of L, N and w, the first two can have seven digits.
        let widths = if row.len() == 3 {
            [all * 9 / 26, all * 10 / 26, all * 7 / 26]
        } else {
            [all / row.len() as u16; 3]
        };
        for (&setting, width) in row.iter().zip(widths) {
            places.push((setting, Rect { x, width, ..line }));
            x += width;
        }
    }
    places
}
