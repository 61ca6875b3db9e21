//! Reads the keyboard on a thread of its own, and picks out the terminal's answer about its background.

use std::{
    io,
    sync::mpsc::Sender,
    thread,
    time::{Duration, Instant},
};

use crossterm::event::{self, Event as Input, KeyCode, KeyModifiers};

use super::{ExitGuard, notice::HUNG_UP, screen};
use crate::tui::{event::Event, look::Background};

/// After this many failed reads in a row, the terminal is taken to be gone.
const MAX_FAILURES: u32 = 100;

/// Later than this, Esc and then `]` are the user's own keys.
const ANSWER_WITHIN: Duration = Duration::from_secs(10);

/// Starts the reader. It is never joined: crossterm's read can spin for ever on a terminal that has gone.
///
/// The question about the background is not waited for, since on a slow link that would delay the start.
pub fn read_input(events: Sender<Event>, guard: ExitGuard, ask_background: bool) -> io::Result<()> {
    // crossterm starts watching for resizes on its first use, which must come before the first frame.
    event::poll(Duration::ZERO)?;
    if ask_background {
        screen::write(b"\x1b]11;?\x07")?;
    }
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut answer = Answer { is_awaited: ask_background, after_escape: false, so_far: None };
        let (started, mut failures) = (Instant::now(), 0);
        while failures < MAX_FAILURES {
            let Ok(input) = event::read() else {
                failures += 1;
                continue;
            };
            failures = 0;
            answer.is_awaited &= started.elapsed() < ANSWER_WITHIN;
            if answer.sift(input).is_some_and(|event| events.send(event).is_err()) {
                return;
            }
        }
        guard.exit(HUNG_UP);
    })?;
    Ok(())
}

/// crossterm delivers `ESC ] 11;rgb:…` as Alt-] and then a key for each character. If the link splits it
/// after the first byte, it comes as Esc and then `]`.
struct Answer {
    is_awaited: bool,
    after_escape: bool,
    so_far: Option<String>,
}

impl Answer {
    fn sift(&mut self, input: Input) -> Option<Event> {
        let Input::Key(key) = input else { return Some(Event::Input(input)) };
        let escaped = key.modifiers == KeyModifiers::ALT || self.after_escape && self.is_awaited;
        self.after_escape = key.code == KeyCode::Esc;
        let ends = key.code == KeyCode::Esc || !(key.modifiers - KeyModifiers::SHIFT).is_empty();
        match (key.code, self.so_far.take()) {
            (KeyCode::Char(']'), _) if escaped => {
                (self.so_far, self.is_awaited) = (Some(String::new()), false)
            }
            (_, Some(text)) if ends && !text.is_empty() => return background(&text).map(Event::Background),
            (KeyCode::Char(c), Some(text))
                if text.len() < 40 && (c.is_ascii_hexdigit() || ";:/rg".contains(c)) =>
            {
                self.so_far = Some(text + &c.to_string());
            }
            _ => return Some(Event::Input(input)),
        }
        None
    }
}

fn background(answer: &str) -> Option<Background> {
    let intensity = |hex: &str| {
        Some(f64::from(u16::from_str_radix(hex, 16).ok()?) / (16_f64.powi(hex.len() as i32) - 1.0))
    };
    let channels = answer.strip_prefix("11;rgb")?.split_once(':')?.1.split('/').zip([0.3, 0.59, 0.11]);
    let brightness: f64 = channels.map(|(hex, weight)| Some(intensity(hex)? * weight)).sum::<Option<_>>()?;
    Some(if brightness > 0.5 { Background::Light } else { Background::Dark })
}
