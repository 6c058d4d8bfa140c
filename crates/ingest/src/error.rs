//! Why reading failed.

use std::{fmt, io};

use crate::words::printable;

/// A failure to read. The message says what is wrong, where, and which flag settles it.
///
/// Text from the input appears with its control characters escaped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options are wrong in themselves, or name a column that is not there.
    #[error("{0}")]
    Usage(String),
    /// An input is damaged, ambiguous, past a limit, or has rows that cannot be read.
    #[error("{0}")]
    Data(String),
    /// The system could not open or read an input.
    #[error("{name}: {error}")]
    Io {
        /// The input, as messages name it.
        name: String,
        /// What the system said.
        error: io::Error,
    },
    /// [`Progress::cancel`](topstab_builder::Progress::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// The builder failed, for example for lack of room for the kept columns.
    #[error(transparent)]
    Build(#[from] topstab_builder::Error),
}

impl Error {
    /// Whether the options are at fault (exit status 2) rather than the data (exit status 1).
    pub fn is_usage(&self) -> bool {
        matches!(self, Self::Usage(_))
    }

    pub(crate) fn data(place: impl fmt::Display, what: impl fmt::Display) -> Self {
        Self::Data(format!("{place}: {what}"))
    }

    pub(crate) fn damaged(name: &str, cause: impl fmt::Display) -> Self {
        let cause = printable(&cause.to_string());
        Self::data(name, format!("the input is cut off (truncated) or damaged: {cause}"))
    }

    /// Tells the system's errors from those of a decompressor.
    pub(crate) fn reading(name: &str, error: io::Error) -> Self {
        match error.raw_os_error() {
            Some(_) => Self::Io { name: name.into(), error },
            None => Self::damaged(name, error),
        }
    }
}
