//! How a command ends when it cannot finish.

use std::{fmt, io, process::ExitCode};

use topstab_reader::{Error, Point, SetError};

use crate::messages::say;

pub const DATA: u8 = 1;
pub const USAGE: u8 = 2;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub enum Failure {
    /// Bad data, a damaged file or I/O.
    Data(String),
    /// The arguments are wrong.
    Usage(String),
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    /// A failure to write the results.
    pub fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Data(format!("cannot write to standard output: {error}")),
        }
    }

    /// What the index file called `name` said.
    pub fn of_index(name: &str, error: Error) -> Self {
        match error {
            Error::ReversedRange { from, to, .. } => Self::reversed(from, to),
            Error::NanPoint | Error::PointKind { .. } => Self::Usage(error.to_string()),
            Error::MissingLayout(_) => Self::Usage(format!("{name}: {error}")),
            _ => Self::Data(format!("{name}: {error}")),
        }
    }

    pub fn reversed(from: Point, to: Point) -> Self {
        Self::Usage(format!("the range is reversed: --from {from} is past --to {to}; swap them"))
    }

    pub fn report(self) -> ExitCode {
        let status = match self {
            Self::Data(_) => DATA,
            Self::Usage(_) => USAGE,
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        say(format_args!("error: {self}"));
        ExitCode::from(status)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Data(message) | Self::Usage(message) => f.write_str(message),
            Self::ClosedPipe => f.write_str("the output was closed"),
        }
    }
}

impl From<SetError> for Failure {
    fn from(error: SetError) -> Self {
        match error {
            SetError::File { name, source, .. } => Self::of_index(&name, source),
            _ => Self::Data(error.to_string()),
        }
    }
}

impl From<topstab_ingest::Error> for Failure {
    fn from(error: topstab_ingest::Error) -> Self {
        if error.is_usage() {
            Self::Usage(error.to_string())
        } else {
            Self::Data(error.to_string())
        }
    }
}

impl From<topstab_builder::Error> for Failure {
    fn from(error: topstab_builder::Error) -> Self {
        match error {
            topstab_builder::Error::Io { source, .. }
                if source.kind() == io::ErrorKind::BrokenPipe =>
            {
                Self::ClosedPipe
            }
            _ => Self::Data(error.to_string()),
        }
    }
}
