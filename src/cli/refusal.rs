//! Bad input, as the commands report it.

use crate::model::Error;

/// A refusal of the user's input, which ends the program with status 2.
pub fn invalid(reason: impl Into<String>) -> anyhow::Error {
    Error::Invalid(reason.into()).into()
}
