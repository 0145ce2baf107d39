//! The exception for each error of the library.

use std::fmt::Display;
use std::io;

use drat2lrat::Error;
use drat2lrat_elaborator as elaborator;
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyTimeoutError, PyValueError};

pub fn exception(error: Error) -> PyErr {
    let message = printable(&error);
    match error {
        Error::Io { cause, .. } | Error::Elaborator(elaborator::Error::Spill(cause)) => {
            os_error(&cause, message)
        }
        Error::Program(_) => PyOSError::new_err(message),
        Error::TimeLimit(_) => PyTimeoutError::new_err(message),
        Error::OutOfMemory(_) => PyMemoryError::new_err(message),
        Error::Bug(_) | Error::Elaborator(elaborator::Error::Internal(_)) => {
            PyRuntimeError::new_err(message)
        }
        _ => PyValueError::new_err(message),
    }
}

/// With a number, Python picks the subclass, such as `FileNotFoundError`.
fn os_error(cause: &io::Error, message: String) -> PyErr {
    match cause.raw_os_error() {
        Some(number) => PyOSError::new_err((number, message)),
        None => PyOSError::new_err(message),
    }
}

/// Text that may quote a file, with its control characters escaped.
pub fn printable(text: impl Display) -> String {
    let escape = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.to_string().chars().map(escape).collect()
}
