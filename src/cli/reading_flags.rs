//! The flags that say how a matrix is to be read.

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};

use super::options::whole;
use crate::{
    files::{Choices, Entries, Header},
    finite::MAX_EDGES,
    model::text,
    view::Choice,
};

pub const HEADING: &str = "Matrices, and how to read them";

#[derive(Args, Clone, Default)]
#[command(next_help_heading = HEADING)]
pub struct ReadingFlags {
    /// What the numbers stand for [default: shifts if any is -1, - or NaN, else counts]
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = named::<Entries>())]
    entries: Option<Entries>,
    /// Which margins of numbers are labels [default: those that the table's shape shows to be]
    #[arg(long, value_name = "WHICH", ignore_case = true, value_parser = named::<Header>())]
    header: Option<Header>,
    /// The rows of the text are the bits, and its columns the checks
    #[arg(long, overrides_with = "no_transpose")]
    transpose: bool,
    /// The rows of the text are the checks, even if there are more of them than bits
    #[arg(long)]
    no_transpose: bool,
    /// The size of the circulants in a matrix of shifts
    #[arg(long, short = 'Z', alias = "lifting-size", value_name = "Z", value_parser = whole(1, MAX_EDGES as u64))]
    lifting: Option<u64>,
}

fn named<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(T::NAMED.iter().map(|&(_, name)| name));
    names.try_map(|typed| text::choose("value", &typed, T::NAMED, |(_, name)| name).map(|(choice, _)| choice))
}

impl ReadingFlags {
    pub fn choices(&self) -> Choices {
        Choices {
            entries: self.entries,
            header: self.header,
            transpose: (self.transpose || self.no_transpose).then_some(self.transpose),
            lifting: self.lifting.map(|size| size as usize),
            unsent: None,
        }
    }
}

/// A matrix may begin with -1, so its flag takes what looks like another flag. A real one is refused here.
pub fn matrix_or_path(given: &str) -> Result<String, &'static str> {
    let is_flag = given.starts_with('-') && given.trim_start_matches('-').starts_with(char::is_alphabetic);
    if is_flag && !std::path::Path::new(given).is_file() {
        Err("expected a file or a matrix")
    } else {
        Ok(given.into())
    }
}
