//! The list of presets.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::{Input, backend::crossterm::to_input_request};

use super::{Dialog, Prompt, Question, State, dialog::rows_moved_below_text};
use crate::{
    files::{Entry, Origin},
    tui::workers::Chore,
};

/// The browser begins with this many explorations. All 20 would push the presets off the screen.
const NEWEST_SHOWN: usize = 5;

#[derive(Default)]
pub struct Browser {
    /// `None` until the folder has been read.
    pub entries: Option<Vec<Entry>>,
    pub filter: Input,
    pub selected: usize,
    pub error: Option<String>,
}

impl Browser {
    /// There the Delete key has no character to remove.
    fn is_at_end_of_filter(&self) -> bool {
        self.filter.cursor() == self.filter.value().chars().count()
    }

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

pub(super) fn move_older_explorations_last(entries: &mut [Entry]) {
    let explorations =
        entries.iter().take_while(|entry| matches!(entry.origin, Origin::Recent { .. })).count();
    if explorations > NEWEST_SHOWN {
        entries[NEWEST_SHOWN..].rotate_left(explorations - NEWEST_SHOWN);
    }
}

impl State {
    /// The browser, which is filled when the folder has been read.
    pub(super) fn browse(&mut self, filter: &str, error: Option<String>) -> Dialog {
        self.start(Chore::List);
        Dialog::Browser(Browser { filter: filter.into(), error, ..Browser::default() })
    }

    pub(super) fn key_in_browser(&mut self, mut browser: Browser, key: KeyEvent) -> Option<Dialog> {
        let chosen = browser.matches().get(browser.selected).map(|&entry| entry.clone());
        let control = |letter| key.code.is_char(letter) && key.modifiers == KeyModifiers::CONTROL;
        let renames = key.code == KeyCode::F(2) || control('r');
        let deletes = control('d') || (key.code == KeyCode::Delete && browser.is_at_end_of_filter());
        match chosen {
            _ if key.code == KeyCode::Enter => {
                self.start(chosen.map_or_else(|| Chore::Find(browser.filter.value().into()), Chore::Load));
                return None;
            }
            Some(Entry { name, origin: Origin::Saved(_), .. }) if renames => {
                return Some(Dialog::Prompt(Prompt::suggesting(Question::Rename(name.clone()), name)));
            }
            Some(Entry { name, origin: Origin::Saved(_), .. }) if deletes => {
                self.start(Chore::Delete(name));
                return None;
            }
            _ if renames || deletes => {
                let error = Some("only a preset that you have saved can be renamed or deleted".into());
                return Some(Dialog::Browser(Browser { error, ..browser }));
            }
            _ if key.code == KeyCode::Tab => self.start(Chore::Complete(browser.filter.value().into())),
            _ => {}
        }
        let typed = to_input_request(&Event::Key(key)).and_then(|request| browser.filter.handle(request));
        if typed.is_some_and(|changed| changed.value) {
            browser.selected = 0;
        }
        let last = browser.matches().len().saturating_sub(1);
        browser.selected = browser.selected.saturating_add_signed(rows_moved_below_text(key)).min(last);
        browser.error = None;
        Some(Dialog::Browser(browser))
    }
}
