//! The edge at which text becomes values, and everything that is read from or written to disk.

#[cfg(feature = "app")]
pub mod checkpoint;
mod degrees;
mod digest;
mod encoding;
#[cfg(feature = "app")]
mod explorations;
mod fault;
mod import;
mod matrix;
#[cfg(feature = "app")]
mod output;
mod preset;
#[cfg(feature = "app")]
mod store;
mod values;
mod variation;

pub use digest::Digest;
#[cfg(any(test, fuzzing))]
pub(crate) use encoding::decode;
pub use encoding::read_text;
#[cfg(feature = "app")]
pub use explorations::Autosave;
use fault::Fault;
pub use import::Import;
pub use matrix::{Choices, Entries, Given, Header, Reading, Source, write_alist};
#[cfg(feature = "app")]
pub use output::{
    CannotWrite, cannot_write, check_output, is_same_file, is_written_in_place, write_atomically,
};
pub use preset::{Point, Preset};
#[cfg(feature = "app")]
pub use store::{COMMANDS, Entry, Origin, Store};
pub use values::columns;
