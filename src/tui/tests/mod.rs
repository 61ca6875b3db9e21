//! The explorer without a terminal: its state, the player's work and the drawing, all on one thread.

mod designs;
mod dialogs;
mod keys;
mod noise;
mod pairs;
mod random;
mod results;
mod screens;

use std::sync::{
    atomic::{AtomicUsize, Ordering},
    mpsc,
};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::{buffer::Buffer, layout::Rect};

use super::{
    event::Effect,
    look::Theme,
    panes,
    state::{Dialog, State},
    workers::{Playback, Reply},
};
use crate::{
    analysis::Search,
    files::{Preset, Store},
    model::Setting,
    tui::look::{Background, ColourDepth, GlyphSet},
};

const PLAIN: Theme =
    Theme { depth: ColourDepth::None, glyphs: GlyphSet::Braille, background: Background::Dark, shades: 20 };

struct Session {
    state: State,
    playback: Option<Playback>,
}

impl Session {
    fn new(preset: &str, width: u16, height: u16) -> Self {
        Self::of(Store::load(preset, None).unwrap(), width, height)
    }

    fn of(preset: Preset, width: u16, height: u16) -> Self {
        let state = State::new(preset, Rect::new(0, 0, width, height), true);
        Self { state, playback: None }
    }

    /// Types `keys`, and leaves the player and the analyst no time.
    fn hurry(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            let event = match c {
                '\r' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '←' => KeyCode::Left.into(),
                '→' => KeyCode::Right.into(),
                '↑' => KeyCode::Up.into(),
                '↓' => KeyCode::Down.into(),
                '⇥' => KeyCode::End.into(),
                '⇟' => KeyCode::PageDown.into(),
                _ => KeyCode::Char(c).into(),
            };
            self.state.input(Event::Key(event));
        }
        self
    }

    /// Types `keys`, and does all that they ask of the player and the analyst.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.hurry(&key.to_string()).play();
            while self.state.paused
                && self.state.shown.as_ref().is_none_or(|shown| shown.seeking || shown.end.is_none())
            {
                self.play();
            }
            self.analyse();
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.state.input(Event::Paste(text.into()));
        self
    }

    fn play(&mut self) {
        let mut playback = Playback::new(self.state.job(), self.playback.take());
        playback.tick(&|| false).into_iter().for_each(|snapshot| self.state.show(snapshot));
        self.playback = Some(playback);
    }

    fn analyse(&mut self) {
        self.analyse_for(usize::MAX);
    }

    /// Each request is cut short once it has asked so many `times` whether to go on.
    fn analyse_for(&mut self, times: usize) {
        while let Some(effect) = self.state.effects.pop_front() {
            let Effect::Analyse(request) = effect else { continue };
            let (sender, findings) = mpsc::channel();
            let asked = AtomicUsize::new(0);
            let is_cancelled = || asked.fetch_add(1, Ordering::Relaxed) >= times;
            request.answer(&Search::default(), &is_cancelled, &|finding| sender.send(finding).unwrap());
            findings.try_iter().for_each(|finding| self.state.learn(finding));
        }
    }

    fn draw(&self, theme: &Theme) -> Buffer {
        let mut buffer = Buffer::empty(self.state.screen);
        panes::draw(&self.state, theme, &mut buffer);
        buffer
    }

    fn screen(&self) -> String {
        text(&self.draw(&PLAIN))
    }

    fn value(&self, setting: Setting) -> String {
        self.state.settings().get(setting).unwrap()
    }
}

fn text(buffer: &Buffer) -> String {
    let line =
        |row: Rect| row.positions().map(|at| buffer[at].symbol()).collect::<String>().trim_end().to_owned();
    buffer.area.rows().map(line).collect::<Vec<_>>().join("\n")
}

fn assert_screen(name: &str, screen: String) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, screen);
    });
}
