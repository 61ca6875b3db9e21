//! The tests that use relaywave from outside, in one binary so that it is linked once.

#![allow(clippy::unwrap_used)]

mod commands;
mod engines;
mod matrices;
mod parsers;
mod presets;
mod pty;
mod reference;
mod searches;
mod shards;
mod support;
mod terminal;
