//! The tests that need more than one folder of the library, and what they share.

mod designs;
mod engines;
mod jumps;
mod limits;
mod noise;
mod parsers;
#[cfg(feature = "app")]
mod presets;
mod reference;
#[cfg(feature = "app")]
pub mod saving;
mod searches;
mod settings;
mod strategies;
pub mod support;
mod unlimited;
mod windows;
