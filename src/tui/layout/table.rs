//! Which rows and columns of the table are in sight, and where.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{inside, take_top};
use crate::{
    tui::table::{MARKS_WIDTH, Table},
    view::Column,
};

pub struct TableLayout {
    /// The index of each heading that has room, and its place.
    pub headings: Vec<(usize, Rect)>,
    pub rows: Range<usize>,
    pub body: Rect,
    /// The line that names the chosen row in full.
    pub detail: Rect,
}

impl TableLayout {
    /// The `chosen` row is in the middle, unless it is near an end.
    pub fn new(table: &Table, chosen: usize, pane: Rect) -> Self {
        let mut rest = inside(pane);
        let header = take_top(&mut rest, 1);
        let body_rows = rest.height.saturating_sub(1).max(1);
        let body = take_top(&mut rest, body_rows);
        let count = usize::from(body.height).min(table.rows.len());
        let first = chosen.saturating_sub(count / 2).min(table.rows.len() - count);

        let mut x = header.x + MARKS_WIDTH;
        let place = |index: usize| {
            let width = table.headings[index].width;
            x += width;
            (index, Rect { x: x - width, width, ..header }.intersection(header))
        };
        let headings = fitting(table, header.width).into_iter().map(place).collect();
        Self { headings, rows: first..first + count, body, detail: rest }
    }
}

/// The gap gives way first, and then the last of the settings.
fn fitting(table: &Table, room: u16) -> Vec<usize> {
    let mut kept: Vec<_> = (0..table.headings.len()).collect();
    while kept.iter().map(|&index| table.headings[index].width).sum::<u16>() + MARKS_WIDTH > room {
        let can_go =
            |&index: &usize| matches!(table.headings[index].column, Column::Gap | Column::Setting(_));
        let Some(last) = kept.iter().rposition(can_go) else { break };
        kept.remove(last);
    }
    kept
}
