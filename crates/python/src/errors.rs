//! The libraries' errors as Python exceptions.

use std::io;

use pyo3::{
    exceptions::{PyOSError, PyOverflowError, PyTypeError, PyValueError},
    prelude::*,
};
use topstab_builder::Error as BuildError;
use topstab_ingest::Error as IngestError;
use topstab_reader::{Error as ReadError, SetError};

pyo3::import_exception!(topstab._errors, DamagedIndexError);

/// The same on Linux, macOS and Windows.
const ENOSPC: i32 = 28;

/// An exception of any origin, so that `?` converts them all. It needs no interpreter until raised.
pub struct Failure(PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl Failure {
    pub fn value(message: impl Into<String>) -> Self {
        Self(PyValueError::new_err(message.into()))
    }

    /// An error about the index file called `name`.
    pub fn of_index(name: &str, error: ReadError) -> Self {
        let message = format!("{name}: {error}");
        match error {
            ReadError::Io { source, .. } => Self::system(&source, message),
            ReadError::Format(_) | ReadError::Damaged { .. } => {
                Self(DamagedIndexError::new_err(message))
            }
            ReadError::GroupNeeded(_) => SetError::GroupNeeded.into(),
            _ => Self::value(message),
        }
    }

    /// Says which point of a batch the error is about.
    pub fn of_point(self, position: usize) -> Self {
        Self(Python::attach(|py| about(py, &format!("points[{position}]"), self.0)))
    }

    /// Given an `errno`, Python picks the subclass, such as `FileNotFoundError`.
    fn system(error: &io::Error, message: String) -> Self {
        Self(match error.raw_os_error() {
            Some(errno) if cfg!(unix) => PyOSError::new_err((errno, message)),
            _ => io::Error::new(error.kind(), message).into(),
        })
    }
}

impl From<SetError> for Failure {
    fn from(error: SetError) -> Self {
        match error {
            SetError::File { name, source, .. } => Self::of_index(&name, source),
            SetError::GroupNeeded => Self::value(format!("{error}, as in index.group(name)")),
            _ => Self::value(error.to_string()),
        }
    }
}

impl From<BuildError> for Failure {
    fn from(error: BuildError) -> Self {
        let message = error.to_string();
        match error {
            BuildError::Io { source, .. } => Self::system(&source, message),
            BuildError::NoSpace { .. } => Self(PyOSError::new_err((ENOSPC, message))),
            _ => Self::value(message),
        }
    }
}

impl From<IngestError> for Failure {
    fn from(error: IngestError) -> Self {
        let message = with_keywords(&error.to_string());
        match error {
            IngestError::Io { error, .. } => Self::system(&error, message),
            IngestError::Build(error) => error.into(),
            _ => Self::value(message),
        }
    }
}

/// Puts `subject` before the message of an error that an argument caused.
pub fn about(py: Python<'_>, subject: &str, error: PyErr) -> PyErr {
    let message = || format!("{subject}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message())
    } else if error.is_instance_of::<PyValueError>(py)
        || error.is_instance_of::<PyOverflowError>(py)
    {
        PyValueError::new_err(message())
    } else {
        error
    }
}

/// Respells the flags in a message as keywords: `--skip-invalid` becomes `skip_invalid=`.
pub fn with_keywords(message: &str) -> String {
    let mut parts = message.split("--");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let end = part.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(part.len());
        // The user's own text is quoted, so a flag is known by what stands before it.
        let is_flag = end > 0 && (text.is_empty() || text.ends_with([' ', '(']));
        text += &match part.split_at(end) {
            _ if !is_flag => format!("--{part}"),
            ("no-header", rest) => format!("header=False{rest}"),
            (flag, rest) => format!("{}={rest}", flag.replace('-', "_")),
        };
    }
    text
}
