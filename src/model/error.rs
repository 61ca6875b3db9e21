//! The library's one error type.

use std::path::PathBuf;

/// A result whose failure is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done. The message names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value, or a combination of values, is not allowed.
    #[error("{0}")]
    Invalid(String),
    /// An input file cannot be read, or does not hold what it should.
    #[error("{}{}: {reason}", path.display(), line.map(|n| format!(", line {n}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file.
        path: PathBuf,
        /// The line at fault, counted from 1, if there is one.
        line: Option<usize>,
        /// What is wrong.
        reason: String,
    },
}

/// Returns [`Error::Invalid`] with a formatted reason, as whichever error the function has.
macro_rules! refuse {
    ($($reason:tt)*) => {
        return Err($crate::model::Error::Invalid(format!($($reason)*)).into())
    };
}
pub(crate) use refuse;
