//! The explorer. `state` holds what the user has chosen and does no I/O, `panes` draws it, `workers`
//! compute for it, and `terminal` owns the screen. This file joins them in one loop.

mod action;
mod clipboard;
mod commands;
mod event;
mod help;
mod hints;
mod keys;
mod layout;
mod look;
mod panes;
mod state;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod workers;

use std::{
    io::IsTerminal,
    sync::mpsc::{self, Receiver, Sender},
    time::{Duration, Instant},
};

use anyhow::Result;
use crossterm::event::Event as Input;
use ratatui::buffer::Buffer;

pub use self::look::{TERMINAL, TerminalFlags};
use self::{
    clipboard::Clipboard,
    event::{Effect, Event},
    look::Theme,
    state::State,
    terminal::{Budget, ExitGuard, Painter},
    workers::{Analyst, Chores, Player},
};
use crate::{analysis::Search, files::Store, model::refuse, report::Resolved};

/// After a key, the screen waits this long for the new picture, so that it does not flash empty.
const PATIENCE: Duration = Duration::from_millis(11);

pub fn explore(
    Resolved { preset, notes, matrix, inputs, .. }: Resolved,
    flags: &TerminalFlags,
    every_iteration: bool,
) -> Result<()> {
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    if !std::io::stdout().is_terminal()
        || !std::io::stdin().is_terminal()
        || variable("TERM").as_deref() == Some("dumb")
    {
        refuse!("the explorer needs a terminal (over SSH, use ssh -t); without one, use `relaywave run`");
    }
    let environment = look::Environment::detect(flags, variable);
    let (sender, events) = mpsc::channel();
    let store = Store::locate();
    let guard = ExitGuard::start(&store, preset.clone(), sender.clone())?;
    let announce = forward(&sender, |()| Event::Snapshot);
    let mut state = State::new(preset, terminal::size(), !flags.no_mouse);
    state.every_iteration = every_iteration;
    state.clipboard = Clipboard::detect(variable);
    state.greet(notes, matrix);
    let mut explorer = Explorer {
        has_mouse: state.wants_mouse(),
        state,
        theme: environment.theme,
        painter: Painter::default(),
        budget: Budget::new(environment.bandwidth),
        player: Player::start(
            move || announce(()),
            forward(&sender, |refusal| Event::Refused(Box::new(refusal))),
        )?,
        analyst: Analyst::start(
            Search::default().every_iteration(every_iteration),
            forward(&sender, |finding| Event::Finding(Box::new(finding))),
        )?,
        chores: Chores::new(store, inputs, forward(&sender, Event::Reply)),
        guard: guard.clone(),
    };
    let outcome = explorer.run(&events, sender, environment.ask_background);
    terminal::leave();
    explorer.chores.finish();
    guard.save_and_tell();
    outcome
}

/// Lets a worker send to the loop. Once the loop has ended, nobody needs the news.
fn forward<T>(sender: &Sender<Event>, as_event: fn(T) -> Event) -> impl Fn(T) + use<T> {
    let sender = sender.clone();
    move |news| _ = sender.send(as_event(news))
}

struct Explorer {
    state: State,
    has_mouse: bool,
    theme: Theme,
    painter: Painter,
    budget: Budget,
    player: Player,
    analyst: Analyst,
    chores: Chores,
    guard: ExitGuard,
}

impl Explorer {
    fn run(&mut self, events: &Receiver<Event>, sender: Sender<Event>, ask_background: bool) -> Result<()> {
        terminal::enter(self.has_mouse)?;
        terminal::read_input(sender, self.guard.clone(), ask_background)?;
        self.repaint();
        // Answers to the user are drawn at once. Everything else waits for the budget.
        let (mut urgent, mut stale) = (true, true);
        self.perform_effects()?;
        while !self.state.quit {
            let job_changed = self.player.assign(self.state.job());
            if urgent || (stale && self.budget.wait().is_zero()) {
                let affordable = self.budget.allows_answer();
                if affordable
                    && let Some(snapshot) =
                        self.player.take(if job_changed { PATIENCE } else { Duration::ZERO })
                {
                    self.state.show(snapshot);
                    self.perform_effects()?;
                }
                self.draw()?;
                (urgent, stale) = (false, !affordable);
            }
            self.guard.remember(self.state.preset());

            let first =
                if stale { events.recv_timeout(self.budget.wait()).ok() } else { Some(events.recv()?) };
            // All waiting input is handled before the next frame, so keys never queue behind drawing.
            for event in first.into_iter().chain(events.try_iter().take(1000)) {
                stale = true;
                urgent |= self.handle(event)?;
            }
        }
        self.guard.remember(self.state.preset());
        Ok(())
    }

    /// Says whether the event was the user's.
    fn handle(&mut self, event: Event) -> Result<bool> {
        let from_user = matches!(event, Event::Input(_) | Event::Continued | Event::Background(_));
        match event {
            Event::Input(Input::Resize(..)) => self.repaint(),
            Event::Continued => {
                terminal::enter(self.has_mouse)?;
                self.repaint();
            }
            Event::Background(background) => self.theme.background = background,
            Event::Autosave(fault) => self.state.hear_of_autosave(fault),
            Event::Refused(refusal) => self.state.take_back(&refusal.0, refusal.1)?,
            Event::Snapshot => {}
            Event::Input(input) => self.state.input(input),
            Event::Finding(finding) => self.state.learn(*finding),
            Event::Reply(reply) => self.state.hear(reply),
        }
        Ok(self.perform_effects()? || from_user)
    }

    /// Says whether there were any.
    fn perform_effects(&mut self) -> Result<bool> {
        let mut any = false;
        while let Some(effect) = self.state.effects.pop_front() {
            any = true;
            match effect {
                Effect::Analyse(request) => self.analyst.request(request),
                Effect::Chore { chore, is_confirmed } => self
                    .chores
                    .start(chore, is_confirmed)?
                    .into_iter()
                    .for_each(|reply| self.state.hear(reply)),
                Effect::Copy(text) => {
                    terminal::write(self.state.clipboard.sequence(&text).unwrap_or_default().as_bytes())?
                }
                Effect::Repaint => self.repaint(),
                Effect::Suspend => terminal::suspend()?,
            }
        }
        if self.has_mouse != self.state.wants_mouse() {
            self.has_mouse = !self.has_mouse;
            terminal::capture_mouse(self.has_mouse)?;
        }
        Ok(any)
    }

    fn repaint(&mut self) {
        self.state.screen = terminal::size();
        self.painter = Painter::default();
    }

    fn draw(&mut self) -> Result<()> {
        let mut buffer = Buffer::empty(self.state.screen);
        panes::draw(&self.state, &self.theme, &mut buffer);
        let (bytes, started) = (self.painter.changes(buffer), Instant::now());
        if !bytes.is_empty() {
            terminal::write(bytes.as_bytes())?;
            self.budget.spend(bytes.len(), started);
        }
        Ok(())
    }
}
