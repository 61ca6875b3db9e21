//! The base matrix as a grid: what was read, and the keys that read it otherwise or leave columns unsent.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Dialog, State};
use crate::{
    files::{Choices, Given},
    model::{Ensemble, Note, Setting, Value},
    tui::keys,
    view::Choice,
};

const PAGE: isize = 10;

pub struct MatrixView {
    /// The text that the matrix came from, if it was just read.
    pub given: Option<Given>,
    /// The notes on that reading, or why it changed nothing.
    pub outcome: Result<Vec<Note>, String>,
    /// The cursor, from 0. Its row counts through all components.
    pub column: usize,
    pub row: usize,
}

impl MatrixView {
    pub fn new(given: Option<Given>, outcome: Result<Vec<Note>, String>) -> Self {
        Self { given, outcome, column: 0, row: 0 }
    }
}

impl State {
    pub(super) fn show_matrix(&mut self) {
        if self.settings().applies(Setting::Protograph) {
            self.dialog = Some(Dialog::Matrix(MatrixView::new(None, Ok(Vec::new()))));
        } else {
            let ways = if keys::HAS_PASTE { "paste one, or open one with O" } else { "open one with O" };
            self.tell(format!("this ensemble has no base matrix; {ways}"));
        }
    }

    /// Takes the matrix if it can be read, and shows what came of it either way.
    pub(super) fn read_matrix(&mut self, given: Given) -> MatrixView {
        let outcome = given.read().and_then(|reading| {
            let import = reading.ensemble()?;
            self.edit(import.apply(self.settings())?);
            Ok(import.notes)
        });
        MatrixView::new(Some(given), outcome.map_err(|error| error.to_string()))
    }

    /// A key that has no use here closes the view, and does what it always does.
    pub(super) fn key_in_matrix(&mut self, mut view: MatrixView, key: KeyEvent) -> Option<Dialog> {
        let (rows, columns) = match self.settings().ensemble() {
            Ensemble::Protograph { graph, .. } if view.outcome.is_ok() => {
                (graph.rows() * (graph.memory() + 1), graph.columns())
            }
            _ => (0, 0),
        };
        let rows_moved = keys::rows_moved(key, PAGE);
        let is_plain = (key.modifiers - KeyModifiers::SHIFT).is_empty();
        match (key.code, view.given.as_mut().filter(|_| is_plain)) {
            (KeyCode::Enter | KeyCode::Char('b'), _) => return None,
            (KeyCode::Char(letter @ ('e' | 'h' | 'w')), Some(given)) => {
                choose_next(&mut given.choices, letter);
                view = self.read_matrix(view.given?);
            }
            (KeyCode::Left, _) if columns > 0 => view.column = view.column.saturating_sub(1),
            (KeyCode::Right, _) if columns > 0 => view.column = (view.column + 1).min(columns - 1),
            _ if rows > 0 && rows_moved != 0 => {
                view.row = view.row.saturating_add_signed(rows_moved).min(rows - 1)
            }
            (KeyCode::Char(' '), _) if columns > 0 => self.toggle_unsent(&mut view),
            _ => {
                keys::action(key).into_iter().for_each(|action| self.act(action));
                return self.dialog.take();
            }
        }
        Some(Dialog::Matrix(view))
    }

    fn toggle_unsent(&mut self, view: &mut MatrixView) {
        let Ensemble::Protograph { unsent, .. } = self.settings().ensemble() else { return };
        let chosen = view.column + 1;
        let mut columns: Vec<_> = unsent.iter().copied().filter(|&column| column != chosen).collect();
        if columns.len() == unsent.len() {
            columns.push(chosen);
        }
        if let Err(error) = self.set(Setting::PuncturedColumns, Value::Columns(columns.clone())) {
            return self.warn(error);
        }
        // A note may speak of the unsent columns, and another reading must keep them.
        if let Some(given) = &mut view.given {
            given.choices.unsent = Some(columns);
            if let Ok(import) = given.read().and_then(|reading| reading.ensemble()) {
                view.outcome = Ok(import.notes);
            }
        }
    }
}

/// Each key goes through the values of one flag, and then back to leaving it out.
fn choose_next(choices: &mut Choices, key: char) {
    fn next<T: Choice>(choice: Option<T>) -> Option<T> {
        T::NAMED.get(choice.map_or(0, |choice| choice.index() + 1)).map(|&(next, _)| next)
    }
    match key {
        'e' => choices.entries = next(choices.entries),
        'h' => choices.header = next(choices.header),
        _ => {
            choices.transpose = match choices.transpose {
                None => Some(true),
                Some(true) => Some(false),
                Some(false) => None,
            }
        }
    }
}
