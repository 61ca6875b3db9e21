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

/// Those of a noisy channel always do, which leaves room for its five types.
const PAIRS_IN_NOISE: [(Setting, Setting); 3] =
    [(Setting::Epsilon, Setting::Sigma), (Setting::Snr, Setting::Ebn0), (Setting::Gain, Setting::Phase)];

/// A degree distribution has a row for its bars under that of its text.
fn height(setting: Setting) -> u16 {
    if setting.spec().domain == Domain::Degrees { 2 } else { 1 }
}

fn rows(settings: &[Setting], is_crowded: bool) -> Vec<&[Setting]> {
    let share = |pair| PAIRS_IN_NOISE.contains(&pair) || (is_crowded && SHARING.contains(&pair));
    settings.chunk_by(|&a, &b| share((a, b))).collect()
}

pub fn rows_wanted(settings: &[Setting]) -> u16 {
    rows(settings, false).iter().map(|row| height(row[0])).sum()
}

/// The places of a pane's settings. Where rows are short, related ones share a row, and then the list scrolls.
pub fn fields(settings: &[Setting], selected: Option<Setting>, pane: Rect) -> Vec<(Setting, Rect)> {
    let mut inner = inside(pane);
    let has_room = rows_wanted(settings) <= inner.height;
    let rows = rows(settings, !has_room && settings.len() > inner.height.into());
    let selected_row = rows.iter().position(|row| selected.is_some_and(|setting| row.contains(&setting)));
    let scrolled_off = (selected_row.unwrap_or(0) + 1).saturating_sub(inner.height.into());

    let mut places = Vec::new();
    for row in rows.iter().skip(scrolled_off) {
        let line = take_top(&mut inner, if has_room { height(row[0]) } else { 1 });
        if line.height == 0 {
            break;
        }
        let (mut x, all) = (line.x, if has_room && row.len() == 1 { line.width } else { line.width.min(60) });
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
