//! What comes back from reading and writing files.

use crossterm::event::KeyCode;

use super::{Dialog, Prompt, Question, State, browser::move_older_explorations_last};
use crate::{
    files::Entry,
    model::{Note, Setting},
    tui::{
        event::Effect,
        workers::{Chore, Completion, Doubt, Reply},
    },
};

/// More names than this fit on no screen.
const MOST_LISTED: usize = 100;

impl State {
    pub(super) fn key_in_confirmation(&mut self, doubt: Doubt, key: KeyCode) -> Option<Dialog> {
        match key {
            KeyCode::Char('y' | 'Y') => {
                self.effects.push_back(Effect::Chore { chore: doubt.chore, is_confirmed: true });
                None
            }
            KeyCode::Char('n' | 'N') => self.reopened(doubt.chore, None),
            _ => Some(Dialog::Confirm(doubt)),
        }
    }

    pub(super) fn start(&mut self, chore: Chore) {
        self.effects.push_back(Effect::Chore { chore, is_confirmed: false });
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
                    (Some(_), Ok(notes)) => self.tell(Note::joined(&notes)),
                    (Some(_), Err(reason)) => self.warn(reason),
                }
            }
            Reply::Completed(completion) => self.complete(completion),
            Reply::Written(message) => self.tell(message),
            Reply::Renamed { old, new } => {
                self.tell(format!("renamed {old} to {new}"));
                self.dialog = self.dialog.take().or_else(|| Some(self.browse(&new, None)));
                if self.name == old {
                    self.name = new;
                }
            }
            Reply::Deleted(name) => {
                self.tell(format!("deleted {name}"));
                self.dialog = self.dialog.take().or_else(|| Some(self.browse("", None)));
            }
            Reply::Doubt(doubt) => (self.dialog, self.notice) = (Some(Dialog::Confirm(doubt)), None),
            Reply::Failed(reason, _) if self.dialog.is_some() => self.warn(reason),
            Reply::Failed(reason, chore) => {
                (self.dialog, self.notice) = (self.reopened(chore, Some(reason)), None)
            }
        }
    }

    pub fn hear_of_autosave(&mut self, fault: Option<String>) {
        self.is_autosave_failing = fault.is_some();
        match fault {
            Some(fault) => self.warn(format!("autosave failed: {fault}")),
            None => self.tell("autosave works again"),
        }
    }

    /// It is dropped if more has been typed meanwhile.
    fn complete(&mut self, Completion { typed, completed, names }: Completion) {
        let input = match &mut self.dialog {
            Some(Dialog::Prompt(prompt)) => &mut prompt.input,
            Some(Dialog::Browser(browser)) => &mut browser.filter,
            _ => return,
        };
        if input.value() == typed {
            *input = completed.into();
            match names.len() {
                0 => self.tell("no file begins so"),
                1 => {}
                count => self.tell(format!("{count} files: {}", names[..count.min(MOST_LISTED)].join("  "))),
            }
        }
    }

    /// The dialog that started `chore`, with what was typed there, so that nothing has to be typed again.
    fn reopened(&mut self, chore: Chore, error: Option<String>) -> Option<Dialog> {
        let (question, text) = match chore {
            Chore::Matrix(text) => (Question::Setting(Setting::Protograph), text),
            Chore::Save { name, .. } => (Question::Save, name),
            Chore::Export { name, .. } => (Question::Export, name),
            Chore::Rename { old, new } => (Question::Rename(old), new),
            Chore::Load(Entry { name, .. }) | Chore::Find(name) | Chore::Delete(name) => {
                return Some(self.browse(&name, error));
            }
            Chore::List | Chore::Complete(_) => return None,
        };
        Some(Dialog::Prompt(Prompt { error, ..Prompt::holding(question, text) }))
    }
}
