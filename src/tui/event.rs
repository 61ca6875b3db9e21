//! What reaches the explorer's loop, and what its state asks the loop to do.

use super::workers::{Chore, Finding, Job, Reply, Request};
use crate::{model::Error, tui::look::Background};

pub enum Event {
    Input(crossterm::event::Event),
    /// The terminal has said what colour it is.
    Background(Background),
    /// The process was stopped, and runs again.
    Continued,
    /// Saving automatically has begun to fail for this reason, or works again.
    Autosave(Option<String>),
    /// The player has a new picture.
    Snapshot,
    Finding(Box<Finding>),
    Reply(Reply),
    /// The player cannot do this job.
    Refused(Box<(Job, Error)>),
}

pub enum Effect {
    Analyse(Request),
    Chore {
        chore: Chore,
        is_confirmed: bool,
    },
    /// Puts text on the clipboard of the terminal, wherever that runs.
    Copy(String),
    Repaint,
    Suspend,
}
