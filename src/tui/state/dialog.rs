//! What floats above the panes, and takes the keys while it does.

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::{Batch, Browser, MatrixView, Palette, Prompt, Question, State};
use crate::{
    files::{Given, Source},
    model::{Setting, number, text::printable},
    tui::{action::Action, help, keys, workers::Doubt},
};

const PAGE: isize = 18;

pub enum Dialog {
    Prompt(Prompt),
    Confirm(Doubt),
    Browser(Browser),
    Palette(Palette),
    Batch(Batch),
    Help { scroll: u16 },
    Matrix(MatrixView),
}

/// The rows by which `key` moves through a list under a line of text, where `j` and `k` are letters.
pub(super) fn rows_moved_below_text(key: KeyEvent) -> isize {
    if matches!(key.code, KeyCode::Char(_)) { 0 } else { keys::rows_moved(key, PAGE) }
}

impl State {
    /// Handles a key for `dialog`, which has been taken out and is put back if it stays open.
    pub(super) fn key_in_dialog(&mut self, dialog: Dialog, key: KeyEvent) {
        if key.code == KeyCode::Esc {
            return;
        }
        // Where nothing is typed, `q` keeps its meaning.
        let takes_text = matches!(dialog, Dialog::Prompt(_) | Dialog::Browser(_) | Dialog::Palette(_));
        self.quit = !takes_text && keys::action(key) == Some(Action::Quit);
        self.dialog = match dialog {
            Dialog::Prompt(prompt) => self.key_in_prompt(prompt, key).map(Dialog::Prompt),
            Dialog::Confirm(doubt) => self.key_in_confirmation(doubt, key.code),
            Dialog::Browser(browser) => self.key_in_browser(browser, key),
            Dialog::Palette(palette) => self.key_in_palette(palette, key),
            Dialog::Batch(batch) => self.key_in_batch(batch, key),
            Dialog::Help { scroll } => self.key_in_help(scroll, key),
            Dialog::Matrix(view) => self.key_in_matrix(view, key),
        };
    }

    fn key_in_help(&self, scroll: u16, key: KeyEvent) -> Option<Dialog> {
        let last = help::overflow(self.screen);
        let rows = match key.code {
            KeyCode::Enter | KeyCode::Char('?') => return None,
            KeyCode::Char(' ') => PAGE,
            KeyCode::Home => return Some(Dialog::Help { scroll: 0 }),
            KeyCode::End => return Some(Dialog::Help { scroll: last }),
            _ => keys::rows_moved(key, PAGE),
        };
        Some(Dialog::Help { scroll: scroll.saturating_add_signed(rows as i16).min(last) })
    }

    /// Pasted text is never taken as keys. Outside a dialog, it can only be a base matrix.
    pub(super) fn paste(&mut self, text: &str) {
        let insert = |input: &mut Input, text: &str| {
            let (before, after): (String, String) = (
                input.value().chars().take(input.cursor()).collect(),
                input.value().chars().skip(input.cursor()).collect(),
            );
            *input = Input::new(before + text + &after).with_cursor(input.cursor() + text.chars().count());
        };
        match &mut self.dialog {
            Some(Dialog::Prompt(prompt)) => {
                if std::mem::take(&mut prompt.untouched) {
                    prompt.input.reset();
                }
                let is_matrix = prompt.question == Question::Setting(Setting::Protograph);
                insert(&mut prompt.input, &if is_matrix { text.into() } else { printable(text.trim()) });
                prompt.error = None;
            }
            Some(Dialog::Browser(browser)) => {
                insert(&mut browser.filter, &printable(text.trim()));
                browser.selected = 0;
            }
            Some(Dialog::Palette(palette)) => {
                // Run together, the rows of a matrix would be read as one.
                if text.trim().contains(['\n', '\r']) {
                    palette.error = Some("several lines can be pasted only outside the palette".into());
                } else {
                    insert(&mut palette.input, &printable(text.trim()));
                    palette.selected = 0;
                }
            }
            Some(Dialog::Confirm(_) | Dialog::Batch(_) | Dialog::Help { .. }) => {}
            _ if number::real(text).is_ok() => {
                self.tell("to paste a value, press Enter on its setting first")
            }
            _ if !text.contains(char::is_numeric) => self.warn("the paste was ignored: it holds no matrix"),
            _ => self.dialog = Some(Dialog::Matrix(self.read_matrix(Given::new(Source::of_text(text))))),
        }
    }
}
