//! A whole exploration as a RON file.
//!
//! ron reads the file's `syntax`. What it refuses is first put through `respell`, which knows the forms that
//! people type. `read` then gives the `fields` their meaning.

mod contents;
mod fields;
mod point;
mod read;
mod respell;
#[cfg(feature = "app")]
mod save;
mod syntax;
mod token;
mod write;

pub use contents::Preset;
pub use point::{Finding, Point};
