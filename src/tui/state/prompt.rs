//! A question that is answered with a line of text.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::{Input, InputRequest, backend::crossterm::to_input_request};

use super::{Dialog, State, design_options::read_design, navigation::LAST_ITERATION};
use crate::{
    model::{Error, Result, Setting, number},
    tui::{action::Action, workers::Chore},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    Setting(Setting),
    Iteration,
    Position,
    Sweep,
    Design,
    Sort,
    Save,
    Export,
    /// The new name for the preset of this one.
    Rename(String),
}

impl Question {
    /// The one that `action` asks, if it needs text.
    pub(super) fn of(action: Action) -> Option<Self> {
        Some(match action {
            Action::Set(setting) => Self::Setting(setting),
            Action::GoTo => Self::Iteration,
            Action::GoToPosition => Self::Position,
            Action::Sweep => Self::Sweep,
            Action::CustomDesign => Self::Design,
            Action::SortBy => Self::Sort,
            Action::Save => Self::Save,
            Action::Export => Self::Export,
            _ => return None,
        })
    }

    pub fn takes_path(&self) -> bool {
        matches!(self, Self::Export | Self::Setting(Setting::Protograph))
    }
}

pub struct Prompt {
    pub question: Question,
    pub input: Input,
    /// Whether the text is still the suggestion, which typing replaces.
    pub untouched: bool,
    pub error: Option<String>,
}

impl Prompt {
    pub(super) fn holding(question: Question, text: String) -> Self {
        Self { question, input: text.into(), untouched: false, error: None }
    }

    pub(super) fn suggesting(question: Question, text: String) -> Self {
        Self { untouched: true, ..Self::holding(question, text) }
    }
}

impl State {
    pub(super) fn ask(&mut self, question: Question) {
        let suggestion = match &question {
            Question::Setting(setting) => {
                self.settings().rounded_value(*setting).map_or(String::new(), |value| value.to_string())
            }
            Question::Iteration => self.iteration().to_string(),
            Question::Position => self.document.view.cursor.unwrap_or(0).to_string(),
            Question::Sort => self.document.view.sort.to_string(),
            Question::Sweep => self.suggested_sweep(),
            Question::Design => self.last_design.clone(),
            Question::Save => self.name.clone(),
            Question::Export => "relaywave.svg".into(),
            Question::Rename(old) => old.clone(),
        };
        self.dialog = Some(Dialog::Prompt(Prompt::suggesting(question, suggestion)));
    }

    pub(super) fn key_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) -> Option<Prompt> {
        if key.code == KeyCode::Enter {
            let error = self.answer(prompt.question.clone(), prompt.input.value()).err()?;
            return Some(Prompt { error: Some(error.to_string()), untouched: false, ..prompt });
        }
        if key.code == KeyCode::Tab && prompt.question.takes_path() {
            if std::mem::take(&mut prompt.untouched) {
                prompt.input.reset();
            }
            self.start(Chore::Complete(prompt.input.value().into()));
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

    pub(super) fn answer(&mut self, question: Question, text: &str) -> Result<()> {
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
            Question::Position => return self.go_to_position(text),
            Question::Sort => return self.sort_as_typed(text),
            Question::Sweep => return self.sweep_as_typed(text),
            Question::Design => {
                self.design(read_design(text)?)?;
                self.last_design = name;
                return Ok(());
            }
            Question::Save => {
                self.name.clone_from(&name);
                Chore::Save { name, preset }
            }
            Question::Rename(old) => Chore::Rename { old, new: name },
            Question::Export => {
                let export = self.export()?.into();
                self.tell("exporting…");
                Chore::Export { name, export }
            }
        };
        self.start(chore);
        Ok(())
    }
}
