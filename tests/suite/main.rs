//! The tests that run the program, in one binary so that it is linked once.

#![allow(clippy::unwrap_used)]

mod commands;
mod pty;
mod shards;
mod support;
mod sweeps;
mod terminal;
