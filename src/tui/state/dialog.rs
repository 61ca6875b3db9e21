//! Prompts, the preset browser and the help screen: their state, and how they take keys.

use std::path::PathBuf;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::{Input, InputRequest, backend::crossterm::to_input_request};

use super::{MatrixView, State, navigation::LAST_ITERATION};
use crate::{
    files::{Entry, Given, Origin, Source},
    model::{Error, Result, Setting, number, text::printable},
    tui::{
        event::Effect,
        help,
        keys::{self, Action},
        workers::{Chore, Reply},
    },
};

const PAGE: isize = 18;
/// The browser begins with this many explorations. All 20 would push the presets off the screen.
const NEWEST_SHOWN: usize = 5;

pub enum Dialog {
    Prompt(Prompt),
    Overwrite(Vec<PathBuf>, Chore),
    Browser(Browser),
    Help { scroll: u16 },
    Matrix(MatrixView),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Setting(Setting),
    Iteration,
    Sweep,
    Save,
    Export,
}

pub struct Prompt {
    pub question: Question,
    pub input: Input,
    /// Whether the text is still the suggestion, which typing replaces.
    pub untouched: bool,
    pub error: Option<String>,
}

#[derive(Default)]
pub struct Browser {
    /// `None` until the folder has been read.
    pub entries: Option<Vec<Entry>>,
    pub filter: Input,
    pub selected: usize,
    pub error: Option<String>,
}

impl Browser {
    /// The entries that match the filter: by their whole name, then in their name, then in their description.
    pub fn matches(&self) -> Vec<&Entry> {
        let wanted = self.filter.value().trim().to_lowercase();
        let rank = |entry: &Entry| {
            let (name, description) =
                (entry.name.to_lowercase(), entry.description.as_deref().unwrap_or("").to_lowercase());
            [name == wanted, name.contains(&wanted), description.contains(&wanted)]
                .iter()
                .position(|&found| found)
        };
        let mut found: Vec<_> = self.entries.iter().flatten().filter(|entry| rank(entry).is_some()).collect();
        found.sort_by_key(|entry| rank(entry));
        found
    }
}

fn move_older_explorations_last(entries: &mut [Entry]) {
    let explorations =
        entries.iter().take_while(|entry| matches!(entry.origin, Origin::Recent { .. })).count();
    if explorations > NEWEST_SHOWN {
        entries[NEWEST_SHOWN..].rotate_left(explorations - NEWEST_SHOWN);
    }
}

/// The rows by which `key` moves through a list under a line of text, where `j` and `k` are letters.
fn rows_moved_below_text(key: KeyEvent) -> isize {
    if matches!(key.code, KeyCode::Char(_)) { 0 } else { keys::rows_moved(key, PAGE) }
}

impl State {
    pub(super) fn ask(&mut self, question: Question) {
        let suggestion = match question {
            Question::Setting(setting) => self.settings().get(setting).unwrap_or_default(),
            Question::Iteration => self.iteration().to_string(),
            Question::Sweep => self.suggested_sweep(),
            Question::Save => self.name.clone(),
            Question::Export => "relaywave.svg".into(),
        };
        self.dialog =
            Some(Dialog::Prompt(Prompt { question, input: suggestion.into(), untouched: true, error: None }));
    }

    /// Handles a key for `dialog`, which has been taken out and is put back if it stays open.
    pub(super) fn key_in_dialog(&mut self, dialog: Dialog, key: KeyEvent) {
        if key.code == KeyCode::Esc {
            return;
        }
        // Where nothing is typed, `q` keeps its meaning.
        let takes_text = matches!(dialog, Dialog::Prompt(_) | Dialog::Browser(_));
        self.quit = !takes_text && keys::action(key) == Some(Action::Quit);
        self.dialog = match dialog {
            Dialog::Prompt(prompt) => self.key_in_prompt(prompt, key).map(Dialog::Prompt),
            Dialog::Overwrite(paths, chore) => self.key_in_overwrite(paths, chore, key.code),
            Dialog::Browser(browser) => self.key_in_browser(browser, key).map(Dialog::Browser),
            Dialog::Help { scroll } => self.key_in_help(scroll, key),
            Dialog::Matrix(view) => self.key_in_matrix(view, key),
        };
    }

    fn key_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) -> Option<Prompt> {
        if key.code == KeyCode::Enter {
            let error = self.answer(prompt.question, prompt.input.value()).err()?;
            return Some(Prompt { error: Some(error.to_string()), untouched: false, ..prompt });
        }
        if let Some(request) = to_input_request(&Event::Key(key)) {
            if prompt.untouched && matches!(request, InputRequest::InsertChar(_)) {
                prompt.input.reset();
            }
            prompt.input.handle(request);
            (prompt.untouched, prompt.error) = (false, None);
        }
        Some(prompt)
    }

    fn key_in_overwrite(&mut self, paths: Vec<PathBuf>, mut chore: Chore, key: KeyCode) -> Option<Dialog> {
        match key {
            KeyCode::Char('y' | 'Y') => {
                if let Chore::Save { overwrite, .. } | Chore::Export { overwrite, .. } = &mut chore {
                    *overwrite = true;
                }
                self.effects.push_back(Effect::Chore(chore));
                None
            }
            KeyCode::Char('n' | 'N') => reopened(chore, None),
            _ => Some(Dialog::Overwrite(paths, chore)),
        }
    }

    fn key_in_browser(&mut self, mut browser: Browser, key: KeyEvent) -> Option<Browser> {
        if key.code == KeyCode::Enter {
            let chore = match browser.matches().get(browser.selected) {
                Some(&entry) => Chore::Load(entry.clone()),
                None => Chore::Find(browser.filter.value().into()),
            };
            self.effects.push_back(Effect::Chore(chore));
            return None;
        }
        let typed = to_input_request(&Event::Key(key)).and_then(|request| browser.filter.handle(request));
        if typed.is_some_and(|changed| changed.value) {
            browser.selected = 0;
        }
        let last = browser.matches().len().saturating_sub(1);
        browser.selected = browser.selected.saturating_add_signed(rows_moved_below_text(key)).min(last);
        browser.error = None;
        Some(browser)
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

    fn answer(&mut self, question: Question, text: &str) -> Result<()> {
        let (name, preset) = (text.trim().to_owned(), Box::new(self.preset()));
        let chore = match question {
            Question::Setting(Setting::Protograph)
                if self.settings().get(Setting::Protograph).as_ref() == Some(&name) =>
            {
                return Ok(());
            }
            Question::Setting(Setting::Protograph) => Chore::Matrix(text.into()),
            Question::Setting(setting) => return self.set_from_text(setting, text),
            Question::Iteration => {
                return number::whole(text, 0, LAST_ITERATION)
                    .map(|n| self.pause_at(n))
                    .map_err(Error::Invalid);
            }
            Question::Sweep => return self.sweep_as_typed(text),
            Question::Save => {
                self.name.clone_from(&name);
                Chore::Save { name, preset, overwrite: false }
            }
            Question::Export => {
                self.tell("exporting…");
                Chore::Export { name, every_iteration: self.every_iteration, preset, overwrite: false }
            }
        };
        self.effects.push_back(Effect::Chore(chore));
        Ok(())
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
            Some(Dialog::Overwrite(..) | Dialog::Help { .. }) => {}
            _ if number::real(text).is_ok() => {
                self.tell("to paste a value, press Enter on its setting first")
            }
            _ if !text.contains(char::is_numeric) => self.warn("the paste was ignored: it holds no matrix"),
            _ => self.dialog = Some(Dialog::Matrix(self.read_matrix(Given::new(Source::of_text(text))))),
        }
    }

    pub fn hear(&mut self, reply: Reply) {
        match reply {
            Reply::Listed(mut entries) => {
                move_older_explorations_last(&mut entries);
                if let Some(Dialog::Browser(browser)) = &mut self.dialog {
                    browser.entries = Some(entries);
                }
            }
            Reply::Loaded(name, preset) => self.load(name, *preset),
            Reply::Matrix(given) => {
                let view = self.read_matrix(given);
                match (&self.dialog, view.outcome.clone()) {
                    (None, _) => self.dialog = Some(Dialog::Matrix(view)),
                    // A slow file must not take away what is being typed by now.
                    (Some(_), Ok(notes)) => self.tell(notes.join("; ")),
                    (Some(_), Err(reason)) => self.warn(reason),
                }
            }
            Reply::Written(message) => self.tell(message),
            Reply::Exists(paths, chore) => {
                (self.dialog, self.notice) = (Some(Dialog::Overwrite(paths, chore)), None)
            }
            Reply::Failed(reason, _) if self.dialog.is_some() => self.warn(reason),
            Reply::Failed(reason, chore) => {
                (self.dialog, self.notice) = (reopened(chore, Some(reason)), None);
                if matches!(self.dialog, Some(Dialog::Browser(_))) {
                    self.effects.push_back(Effect::Chore(Chore::List));
                }
            }
        }
    }
}

/// The dialog that started `chore`, with what was typed there, so that nothing has to be typed again.
fn reopened(chore: Chore, error: Option<String>) -> Option<Dialog> {
    let (question, text) = match chore {
        Chore::Matrix(text) => (Question::Setting(Setting::Protograph), text),
        Chore::Save { name, .. } => (Question::Save, name),
        Chore::Export { name, .. } => (Question::Export, name),
        Chore::Load(Entry { name, .. }) | Chore::Find(name) => {
            return Some(Dialog::Browser(Browser { filter: name.into(), error, ..Browser::default() }));
        }
        Chore::List => return None,
    };
    Some(Dialog::Prompt(Prompt { question, input: text.into(), untouched: false, error }))
}
