//! The base matrix as a grid, above the notes on how it was read.

use std::ops::Range;

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::Pen;
use crate::{
    files::Choices,
    model::{Ensemble, Note, Protograph, text::printable},
    tui::{
        layout::{centred, wrapped},
        look::Ink,
        state::{MatrixView, State},
    },
    view::Choice,
};

const WIDTH: u16 = 78;
/// The border and the padding, on both sides together.
const MARGINS: u16 = 4;
/// The room for a row's number, behind its component's.
const LABEL_WIDTH: usize = 8;
/// Above the rows stand the numbers of the columns and their marks.
const HEADER_ROWS: usize = 2;

pub fn draw(state: &State, view: &MatrixView, pen: &mut Pen, room: Rect) {
    let grid = match state.settings().ensemble() {
        Ensemble::Protograph { graph, unsent } if view.outcome.is_ok() => Some(Grid::new(graph, unsent)),
        _ => None,
    };
    let wanted = grid.as_ref().map_or(0, |grid| LABEL_WIDTH + grid.graph.columns() * grid.cell_width);
    let width = (wanted.min(room.width.into()) as u16 + MARGINS).max(WIDTH).min(room.width);
    let text_width = usize::from(width.saturating_sub(MARGINS));
    let notes = notes(view, pen, text_width);
    let controls = view.given.as_ref().map(|given| controls(&given.choices, pen));

    // The notes give way before the grid has fewer than three rows.
    let free_rows = usize::from(room.height).saturating_sub(2 + 2 * usize::from(controls.is_some()));
    let mut lines = Vec::new();
    let (mut title, mut keys) = ("Base matrix".to_owned(), "Enter close");
    if let Some(grid) = &grid {
        let rows = free_rows.saturating_sub(HEADER_ROWS + notes.len() + 1).max(3);
        let (rows, columns) = grid.in_sight(view, rows, text_width);
        title = grid.title(&rows, &columns, state.settings().rate());
        keys = "←→ column · Space sent or unsent · ↑↓ row · Enter close";
        lines = grid.lines(rows, columns, view, pen);
        lines.extend(notes.first().map(|_| Line::default()));
    }
    lines.extend(notes);
    lines.truncate(free_rows);
    lines.extend(controls.into_iter().flat_map(|controls| [Line::default(), controls]));

    let inner = pen.dialog(centred(room, width, lines.len() as u16 + 2), &title, keys);
    lines.into_iter().zip(inner.rows()).for_each(|(line, row)| pen.line(row, line));
}

/// Warnings come first, so that they stay in sight on a small screen.
fn notes(view: &MatrixView, pen: &Pen, width: usize) -> Vec<Line<'static>> {
    let mut notes = match &view.outcome {
        Ok(notes) => {
            let ink = |note: &Note| if note.is_warning() { Ink::Warning } else { Ink::Muted };
            notes.iter().map(|note| (note.to_string(), ink(note))).collect()
        }
        Err(reason) => {
            vec![(format!("error: {reason}"), Ink::Bad), ("Nothing was changed.".into(), Ink::Muted)]
        }
    };
    notes.sort_by_key(|&(_, ink)| ink == Ink::Muted);
    let lines = notes.into_iter().flat_map(|(note, ink)| {
        wrapped(&printable(&note), width).into_iter().map(move |line| pen.span(line, ink).into())
    });
    lines.collect()
}

/// The keys that stand for the flags which the notes name.
fn controls(choices: &Choices, pen: &Pen) -> Line<'static> {
    let flags = [
        ("e", " --entries ", choices.entries.map(Choice::name)),
        ("h", " --header ", choices.header.map(Choice::name)),
        (
            "w",
            " --transpose ",
            choices.transpose.map(|is_transposed| if is_transposed { "yes" } else { "no" }),
        ),
    ];
    let spans = flags.into_iter().flat_map(|(key, flag, value)| {
        let value = value.map_or(pen.muted("auto"), |value| value.bold());
        [pen.span(key, Ink::Accent).bold(), flag.into(), value, "   ".into()]
    });
    spans.take(4 * flags.len() - 1).collect()
}

struct Grid<'a> {
    graph: &'a Protograph,
    unsent: &'a [usize],
    cell_width: usize,
}

impl<'a> Grid<'a> {
    fn new(graph: &'a Protograph, unsent: &'a [usize]) -> Self {
        let widest = graph.columns().max(graph.largest_entry() as usize);
        Self { graph, unsent, cell_width: widest.to_string().len().max(2) + 1 }
    }

    /// Those of all components.
    fn rows(&self) -> usize {
        self.graph.rows() * (self.graph.memory() + 1)
    }

    /// The rows and the columns that fit into `height` and `width`, with the cursor among them.
    fn in_sight(&self, view: &MatrixView, height: usize, width: usize) -> (Range<usize>, Range<usize>) {
        let window = |cursor: usize, length: usize, all: usize| {
            let first = cursor.saturating_sub(length / 2).min(all.saturating_sub(length));
            first..all.min(first + length)
        };
        let columns = (width.saturating_sub(LABEL_WIDTH) / self.cell_width).max(1);
        (window(view.row, height, self.rows()), window(view.column, columns, self.graph.columns()))
    }

    fn title(&self, rows: &Range<usize>, columns: &Range<usize>, rate: f64) -> String {
        let mut title =
            format!("Edge counts, {}x{}, rate {rate:.4}", self.graph.rows(), self.graph.columns());
        for (noun, shown, all) in [("rows", rows, self.rows()), ("columns", columns, self.graph.columns())] {
            if shown.len() < all {
                title += &format!(" · {noun} {}-{}", shown.start + 1, shown.end);
            }
        }
        title
    }

    fn lines(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        view: &MatrixView,
        pen: &Pen,
    ) -> Vec<Line<'static>> {
        let is_unsent = |column: usize| self.unsent.binary_search(&(column + 1)).is_ok();
        let line = |label: String, cell: &dyn Fn(usize) -> Span<'static>| {
            let cells = columns
                .clone()
                .map(cell)
                .flat_map(|cell| [" ".repeat(self.cell_width - cell.width()).into(), cell]);
            std::iter::once(pen.muted(format!("{label:>LABEL_WIDTH$.LABEL_WIDTH$}"))).chain(cells).collect()
        };
        let mut lines = vec![
            line("column".into(), &|column| match (column + 1).to_string() {
                number if column == view.column => pen.span(number, Ink::Accent).bold().reversed(),
                number => pen.muted(number),
            }),
            line("unsent".into(), &|column| {
                if is_unsent(column) { pen.span("▼", Ink::Warning) } else { "".into() }
            }),
        ];
        lines.extend(rows.map(|index| {
            let (component, row) = (index / self.graph.rows(), index % self.graph.rows());
            let edge = if index == view.row { '▸' } else { '│' };
            let name = if self.graph.memory() > 0 { format!("B{component} ") } else { String::new() };
            line(
                format!("{name}{} {edge}", row + 1),
                &|column| match self.graph.entry(component, row, column) {
                    0 => pen.span("·", if is_unsent(column) { Ink::Warning } else { Ink::Border }),
                    count if is_unsent(column) => pen.span(count.to_string(), Ink::Warning),
                    count => count.to_string().into(),
                },
            )
        }));
        lines
    }
}
