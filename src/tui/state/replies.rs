//! What comes back from reading and writing files.

use std::path::PathBuf;

use crossterm::event::KeyCode;

use super::{Browser, Dialog, Prompt, Question, State, browser::move_older_explorations_last};
use crate::{
    files::Entry,
    model::Setting,
    tui::{
        event::Effect,
        workers::{Chore, Reply},
    },
};

impl State {
    pub(super) fn key_in_overwrite(
        &mut self,
        paths: Vec<PathBuf>,
        mut chore: Chore,
        key: KeyCode,
    ) -> Option<Dialog> {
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
