//! Where things are in the chain pane.

use ratatui::layout::Rect;

use super::{Contents, beside_gutter, inside, take_top};
use crate::view::Plot;

/// A heatmap has a band for each type.
const BANDS: u16 = 5;
const MAX_BAND_ROWS: u16 = 4;

/// What the cursor reads takes this many columns on one line.
const READING_WIDTH: u16 = 90;

/// The parts of the chain pane. The pictures along the chain lie right of the gutter.
#[derive(Default)]
pub struct ChainLayout {
    /// The picture of each lane. If there are several, each has its caption on the line above.
    pub lanes: Vec<Rect>,
    pub axis: Rect,
    /// What the cursor reads.
    pub reading: Rect,
    /// That of the history.
    pub caption: Rect,
    pub history: Rect,
}

impl ChainLayout {
    pub fn new(contents: &Contents, pane: Rect) -> Self {
        let (mut rest, count) = (inside(pane), contents.lanes);
        if contents.view.plot == Plot::Residual {
            return Self::default();
        }
        let caption_rows = u16::from(count > 1);
        let reading_rows = if rest.width < READING_WIDTH { 2 } else { 1 };
        if contents.is_single_site {
            let chart_rows = (rest.height.saturating_sub(reading_rows) / count).saturating_sub(caption_rows);
            let mut lane = |_| {
                take_top(&mut rest, caption_rows);
                take_top(&mut rest, chart_rows)
            };
            let lanes = (0..count).map(&mut lane).collect();
            return Self { lanes, reading: take_top(&mut rest, reading_rows), ..Self::default() };
        }
        let room = (rest.height.saturating_sub(2) / count).saturating_sub(caption_rows);
        let lane_rows = match contents.view.plot {
            // An odd number has a middle row, for a label.
            Plot::Profile => ((room * 2 / 3).max(6) | 1).min(room),
            _ => {
                // A single lane leaves half the room to the history, and several leave a fifth.
                let wanted = if count == 1 { room.div_ceil(2) + 1 } else { room * 4 / 5 };
                BANDS * (wanted / BANDS).clamp(1, MAX_BAND_ROWS)
            }
        };
        let mut lane = |_| {
            take_top(&mut rest, caption_rows);
            beside_gutter(take_top(&mut rest, lane_rows))
        };
        let lanes = (0..count).map(&mut lane).collect();
        let axis = beside_gutter(take_top(&mut rest, 1));
        let reading = take_top(&mut rest, if contents.view.cursor.is_some() { reading_rows } else { 0 });
        if rest.height < 3 {
            return Self { lanes, axis, reading, ..Self::default() };
        }
        Self { lanes, axis, reading, caption: take_top(&mut rest, 1), history: beside_gutter(rest) }
    }
}
