//! A whole exploration as a RON file.
//!
//! ron reads the file's `syntax`. What it refuses is first put through `respell`, which knows the forms that
//! people type. `read` then gives the `fields` their meaning.

mod contents;
mod fields;
mod read;
mod respell;
mod syntax;
mod token;
mod write;

pub use contents::{MAX_MIB, Point, Preset};
