//! The list of presets.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::{Input, backend::crossterm::to_input_request};

use super::{State, dialog::rows_moved_below_text};
use crate::{
    files::{Entry, Origin},
    tui::{event::Effect, workers::Chore},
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
    pub(super) fn key_in_browser(&mut self, mut browser: Browser, key: KeyEvent) -> Option<Browser> {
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
}
