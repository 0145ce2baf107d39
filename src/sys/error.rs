//! An error of the operating system, with what was being tried.

use std::fmt::Display;
use std::io;

/// A file or a program that could not be used.
#[derive(Debug, thiserror::Error)]
#[error("{context}: {cause}")]
#[non_exhaustive]
pub struct IoError {
    /// What was being tried, such as "cannot read formula.cnf".
    pub context: String,
    /// Why it failed.
    pub cause: io::Error,
}

impl IoError {
    /// Puts `context` before a cause.
    pub fn new(context: impl Display, cause: io::Error) -> Self {
        let context = context.to_string();
        IoError { context, cause }
    }

    /// The error for an input of this name.
    pub fn reading(name: impl Display, cause: io::Error) -> Self {
        Self::new(format_args!("cannot read {name}"), cause)
    }

    /// The error for an output of this name.
    pub fn writing(name: impl Display, cause: io::Error) -> Self {
        Self::new(format_args!("cannot write {name}"), cause)
    }
}

impl From<IoError> for io::Error {
    fn from(error: IoError) -> Self {
        io::Error::new(error.cause.kind(), error)
    }
}

/// Adds to an I/O result what was being tried.
pub trait Context<T> {
    /// Calls `context` only after a failure.
    fn context<C: Display>(self, context: impl FnOnce() -> C) -> Result<T, IoError>;
}

impl<T> Context<T> for io::Result<T> {
    fn context<C: Display>(self, context: impl FnOnce() -> C) -> Result<T, IoError> {
        self.map_err(|cause| IoError::new(context(), cause))
    }
}
