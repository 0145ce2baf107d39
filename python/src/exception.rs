//! The exception for each error of the library.

use std::io;

use drat2lrat::text::escaped;
use drat2lrat::{ElaboratorError, Error};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyTimeoutError, PyValueError};

/// The exception for `error`, with the command's message.
pub fn exception(error: Error) -> PyErr {
    let message = escaped(&error);
    match error {
        Error::Io { cause, .. } => os_error(&cause, message),
        Error::Program(_) => PyOSError::new_err(message),
        Error::TimeLimit(_) => PyTimeoutError::new_err(message),
        Error::OutOfMemory(_) => PyMemoryError::new_err(message),
        Error::Bug(_) | Error::Elaborator(ElaboratorError::Internal(_)) => {
            PyRuntimeError::new_err(message)
        }
        _ => PyValueError::new_err(message),
    }
}

/// An `OSError`. From the number of the error Python picks the subclass, such as
/// `FileNotFoundError`.
fn os_error(cause: &io::Error, message: String) -> PyErr {
    match cause.raw_os_error() {
        Some(number) => PyOSError::new_err((number, message)),
        None => PyOSError::new_err(message),
    }
}
