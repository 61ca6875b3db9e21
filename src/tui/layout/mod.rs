//! Where everything is on the screen. Drawing, the mouse and the player's viewport all ask here.

mod chain;
mod fields;
mod plot;
mod table;

use ratatui::layout::{Constraint, Margin, Rect, Size};

pub use self::{
    chain::ChainLayout,
    fields::{fields, rows_wanted},
    plot::PlotLayout,
    table::TableLayout,
};
use crate::view::{Graph, Pane, View};

/// Below this, only a notice is shown.
pub const SMALLEST: Size = Size::new(36, 10);
/// Below this, only the focused pane and the chain are.
const COMPLETE: Size = Size::new(72, 20);
/// From this height on, the boxes on the left have borders of their own.
const TALL: u16 = 36;
/// Beside the table, a plot needs this many columns.
const PLOT_WIDTH: u16 = 38;
/// The rows of a plot that is only glanced at, and of one that results are read off.
const GLANCED_ROWS: u16 = 7;
const READ_ROWS: u16 = 12;
/// The rows of the boxes on the left, with their borders: the least of any, and those that a tall screen gives.
const LEAST_BOX: u16 = 5;
const TALL_CHANNEL: u16 = 11;
const TALL_RESULT: u16 = 12;
/// On a short screen, the ensemble leaves this many to the channel and the result.
const BESIDE_ENSEMBLE: u16 = 15;
/// Besides its settings, the channel's box holds its borders and a bar for each type.
const BORDERS_AND_BARS: u16 = 7;
/// The columns left of a plot, for its labels.
pub const GUTTER: u16 = 5;

/// Cuts up to `rows` off the top of `area`.
fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

pub fn inside(pane: Rect) -> Rect {
    pane.inner(Margin::new(1, 1))
}

fn beside_gutter(area: Rect) -> Rect {
    Rect { x: area.x + GUTTER.min(area.width), width: area.width.saturating_sub(GUTTER + 1), ..area }
}

pub fn centred(room: Rect, width: u16, height: u16) -> Rect {
    room.centered(Constraint::Max(width), Constraint::Max(height))
}

/// `text` in lines of at most `room` characters. Only a word that is longer still is broken.
pub fn wrapped(text: &str, room: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < room => line.extend([" ", word]),
            _ if word.is_empty() => lines.push(String::new()),
            _ => lines.extend(word.chars().collect::<Vec<_>>().chunks(room.max(1)).map(String::from_iter)),
        }
    }
    lines
}

/// What the screen has to hold, as far as that moves anything.
pub struct Contents<'a> {
    pub screen: Rect,
    pub view: &'a View,
    /// The prediction, the pinned run and the real code, as far as they are wanted.
    pub lanes: u16,
    pub is_single_site: bool,
    pub channel_rows: u16,
    pub ensemble_rows: u16,
    /// Whether a design is on the rate plot.
    pub has_trail: bool,
    pub has_window: bool,
    /// What the table of thresholds would like, and whether it has any.
    pub table: Size,
    pub has_points: bool,
}

#[derive(Default)]
pub struct Layout {
    /// The panes that have room, in the order in which they are drawn.
    pub panes: Vec<(Pane, Rect)>,
    pub result: Rect,
    pub about: Rect,
    pub status: Rect,
    pub hints: Rect,
}

impl Layout {
    pub fn new(contents: &Contents) -> Self {
        let (mut rest, view) = (contents.screen, contents.view);
        let fits = |size: Size| contents.screen.width >= size.width && contents.screen.height >= size.height;
        if !fits(SMALLEST) {
            return Self::default();
        }
        let mut body = take_top(&mut rest, contents.screen.height - 2);
        let mut layout = Self { status: take_top(&mut rest, 1), hints: rest, ..Self::default() };
        let shows_results = matches!(view.focus, Pane::Graph | Pane::Table) && contents.has_points;
        if view.maximised && shows_results && fits(COMPLETE) {
            layout.fill_with_results(contents, body);
        } else if view.maximised {
            layout.panes.push((view.focus, body));
        } else if fits(COMPLETE) {
            let width = (body.width / 4 + 4).clamp(28, 48);
            layout.fill_left(contents, Rect { width, ..body });
            layout.fill_right(contents, Rect { x: width, width: body.width - width, ..body });
        } else if view.focus == Pane::Chain || body.height < 15 {
            layout.panes.push((view.focus, body));
        } else {
            let rows = (body.height / 3).clamp(6, 10);
            layout.panes.extend([(view.focus, take_top(&mut body, rows)), (Pane::Chain, body)]);
        }
        layout
    }

    /// The area of `pane`, which is empty if it is hidden.
    pub fn of(&self, pane: Pane) -> Rect {
        self.panes.iter().find(|&&(other, _)| other == pane).map_or(Rect::ZERO, |&(_, area)| area)
    }

    /// A short table lies under the plot, and a long one beside it.
    fn fill_with_results(&mut self, contents: &Contents, mut body: Rect) {
        let (table, plot_width) = (contents.table, body.width.saturating_sub(contents.table.width));
        if table.height <= body.height / 3 {
            let plot_rows = body.height - table.height;
            self.panes.extend([(Pane::Graph, take_top(&mut body, plot_rows)), (Pane::Table, body)]);
        } else if plot_width >= PLOT_WIDTH {
            let beside = Rect { x: plot_width, width: table.width, ..body };
            self.panes.extend([(Pane::Graph, Rect { width: plot_width, ..body }), (Pane::Table, beside)]);
        } else {
            self.panes.push((contents.view.focus, body));
        }
    }

    fn fill_left(&mut self, contents: &Contents, mut column: Rect) {
        let (is_tall, ensemble) = (column.height >= TALL, contents.ensemble_rows + 2);
        // The settings of a noisy channel get the rows that the others can spare.
        let wanted = contents.channel_rows + BORDERS_AND_BARS;
        let (channel, ensemble, result) = if is_tall {
            // A window's cost has two parts.
            let result = TALL_RESULT + u16::from(contents.has_window);
            let spare = column.height.saturating_sub(ensemble + result);
            ((wanted + 1).min(spare).max(TALL_CHANNEL), ensemble, result)
        } else {
            let ensemble = ensemble.min(column.height - BESIDE_ENSEMBLE);
            (wanted.min(column.height - ensemble - LEAST_BOX), ensemble, u16::MAX)
        };
        let mut next = |rows: u16| {
            let area = take_top(&mut column, rows);
            if !is_tall {
                // The next box begins on this one's last line.
                (column.y, column.height) = (column.y - 1, column.height + 1);
            }
            area
        };
        self.panes.extend([(Pane::Channel, next(channel)), (Pane::Ensemble, next(ensemble.max(LEAST_BOX)))]);
        self.result = next(result);
        let table = contents.table;
        // A table that would have to scroll here moves to the right when it gets the focus.
        let least_rows = if contents.view.focus == Pane::Table { table.height } else { table.height.min(8) };
        if contents.has_points && table.width <= column.width && least_rows <= column.height {
            let rows = if column.height < table.height + LEAST_BOX { column.height } else { table.height };
            self.panes.push((Pane::Table, take_top(&mut column, rows)));
        }
        if column.height >= LEAST_BOX {
            self.about = column;
        } else if is_tall {
            self.result.height += column.height;
        }
    }

    /// The table takes a little over half of the height. If it would then scroll, a wide screen has it at the side.
    fn fill_with_table(&mut self, table: Size, mut column: Rect) {
        let (rows, plot_width) = (column.height * 11 / 20, column.width.saturating_sub(table.width));
        if table.height > rows && plot_width >= 2 * PLOT_WIDTH {
            let beside = Rect { x: column.x + table.width, width: plot_width, ..column };
            self.panes.extend([(Pane::Table, Rect { width: table.width, ..column }), (Pane::Graph, beside)]);
        } else {
            self.panes.extend([
                (Pane::Table, take_top(&mut column, table.height.min(rows))),
                (Pane::Graph, column),
            ]);
        }
    }

    fn fill_right(&mut self, contents: &Contents, mut column: Rect) {
        if contents.view.focus == Pane::Table && self.of(Pane::Table).is_empty() {
            return self.fill_with_table(contents.table, column);
        }
        let needed = if contents.lanes == 1 { 12 } else { 6 * contents.lanes + 5 };
        let plot_rows = (column.height * 2 / 5).min(column.height.saturating_sub(needed));
        // A few rows do for a glance at the bounds, but not for reading results off.
        let view = contents.view;
        let is_read =
            view.graph != Graph::Rate || view.lens.zoom > 0 || contents.has_points || contents.has_trail;
        let least_rows = if is_read { READ_ROWS } else { GLANCED_ROWS };
        if view.focus == Pane::Graph && plot_rows < least_rows {
            return self.panes.push((Pane::Graph, column));
        }
        let chain_rows = column.height - if plot_rows >= GLANCED_ROWS { plot_rows } else { 0 };
        self.panes.extend([(Pane::Chain, take_top(&mut column, chain_rows)), (Pane::Graph, column)]);
    }
}
