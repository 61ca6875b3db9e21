//! The tests that need more than one folder of the library, and what they share.

mod engines;
mod matrices;
mod parsers;
mod presets;
mod reference;
mod saving;
mod searches;
mod settings;
pub mod support;
