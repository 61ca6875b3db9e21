//! The tests that run the program, in one binary so that it is linked once.

#![allow(clippy::unwrap_used)]

#[cfg(target_os = "linux")]
mod checkpoints;
mod commands;
mod designs;
#[cfg(unix)]
mod exports;
mod figures;
mod help;
#[cfg(target_os = "linux")]
mod interruptions;
mod layers;
mod library;
mod long_chains;
#[cfg(unix)]
mod manual;
mod matrices;
mod noise;
#[cfg(unix)]
mod outputs;
mod pairs;
mod presets;
#[cfg(unix)]
mod pty;
mod shards;
#[cfg(unix)]
mod signals;
mod support;
mod sweeps;
#[cfg(unix)]
mod tasks;
#[cfg(unix)]
mod terminal;
mod windows;
