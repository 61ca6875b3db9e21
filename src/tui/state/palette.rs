//! The command palette.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::{Input, backend::crossterm::to_input_request};

use super::{Dialog, Prompt, Question, State, dialog::rows_moved_below_text};
use crate::{
    analysis::design::Family,
    model::Result,
    tui::{
        action::Action,
        commands::{self, Command},
        workers::Chore,
    },
};

#[derive(Default)]
pub struct Palette {
    pub input: Input,
    pub selected: usize,
    pub error: Option<String>,
}

impl State {
    pub(super) fn key_in_palette(&mut self, mut palette: Palette, key: KeyEvent) -> Option<Dialog> {
        let typed = palette.input.value().to_owned();
        let (found, argument) = commands::find(&typed);
        match (key.code, found.get(palette.selected)) {
            (KeyCode::Enter, Some(command)) => match self.run_command(command.action, argument) {
                Ok(()) => return self.dialog.take(),
                Err(error) => palette.error = Some(error.to_string()),
            },
            (KeyCode::Tab, Some(command)) => return Some(self.complete_command(command, argument)),
            _ => {
                let change =
                    to_input_request(&Event::Key(key)).and_then(|request| palette.input.handle(request));
                let moved = palette.selected.saturating_add_signed(rows_moved_below_text(key));
                let is_new = change.is_some_and(|change| change.value);
                palette.selected = if is_new { 0 } else { moved.min(found.len().saturating_sub(1)) };
                palette.error = None;
            }
        }
        Some(Dialog::Palette(palette))
    }

    fn run_command(&mut self, action: Action, argument: &str) -> Result<()> {
        match (Question::of(action), action) {
            (Some(question), _) if !argument.is_empty() => self.answer(question, argument)?,
            (_, Action::Open) if !argument.is_empty() => self.start(Chore::Find(argument.into())),
            (_, Action::Design(family)) if !argument.is_empty() => {
                let coupled = if family == Family::Chain { "coupled " } else { "" };
                self.answer(Question::Design, &format!("{coupled}{argument}"))?;
            }
            // In the table, the key for this goes to the first or the last row.
            (_, Action::Jump(_)) => self.act_in_any_pane(action),
            _ => self.act(action),
        }
        Ok(())
    }

    /// Completes the name or, in the command's own dialog, a path after it.
    fn complete_command(&mut self, command: &Command, argument: &str) -> Dialog {
        let of_path = match Question::of(command.action) {
            _ if argument.is_empty() => None,
            Some(question) if question.takes_path() => {
                Some(Dialog::Prompt(Prompt::holding(question, argument.into())))
            }
            _ => (command.action == Action::Open).then(|| self.browse(argument, None)),
        };
        if of_path.is_some() {
            self.start(Chore::Complete(argument.into()));
        }
        let input = format!("{} {argument}", command.name).into();
        of_path.unwrap_or(Dialog::Palette(Palette { input, ..Palette::default() }))
    }
}
