//! Clauses and assumptions from Python iterables.
//!
//! This is trusted: the checker sees only the numbers that come out here. Python can iterate over
//! text too, where `b"1 0"` yields 49, 32 and 48, and `""` would be the empty clause. So text is
//! refused before its items are looked at.

use drat2lrat::text::shortened;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyMemoryView, PyString, PyTuple, PyType};

/// Raises `TypeError` if `value` is text or bytes. The message starts with `place`, such as
/// "formula: clause 2", and ends with `advice`.
pub fn refuse_text(
    value: &Bound<'_, PyAny>,
    place: impl Fn() -> String,
    advice: &str,
) -> PyResult<()> {
    if !is_text(value)? {
        return Ok(());
    }
    let (place, kind) = (place(), value.get_type().name()?);
    Err(PyTypeError::new_err(format!(
        "{place}: expected literals, not text or bytes ({kind}); {advice}"
    )))
}

/// Whether a value is a string, a file, or a buffer of characters or of unsigned bytes.
fn is_text(value: &Bound<'_, PyAny>) -> PyResult<bool> {
    static USER_STRING: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    // Nearly every clause is one of these, and the other questions are slower.
    if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return Ok(false);
    }
    if value.is_instance_of::<PyString>()
        || value.is_instance(USER_STRING.import(value.py(), "collections", "UserString")?)?
        || value.hasattr("read")?
    {
        return Ok(true);
    }
    let Ok(buffer) = PyMemoryView::from(value) else {
        return Ok(false);
    };
    // The type codes of Python's `struct` and `array` modules.
    let item_type: String = buffer.getattr("format")?.extract()?;
    Ok(item_type.ends_with(['B', 'c', 's', 'u', 'w']))
}

/// The literals in an iterable. Raises `ValueError`, with a message that starts with `place`, if
/// it holds anything else.
pub fn literals(numbers: &Bound<'_, PyAny>, place: impl Fn() -> String) -> PyResult<Vec<i32>> {
    let py = numbers.py();
    let refusal = |value: &Bound<'_, PyAny>, expected: &str| {
        let found = shortened(format_args!("{value:?}"));
        PyValueError::new_err(format!("{}: expected {expected}, found {found}", place()))
    };
    let literal = |number: Bound<'_, PyAny>| {
        let is_no_number = |error: &PyErr| {
            error.is_instance_of::<PyTypeError>(py) || error.is_instance_of::<PyOverflowError>(py)
        };
        match number.extract() {
            Err(error) if !is_no_number(&error) => Err(error),
            Ok(0 | i32::MIN) | Err(_) => Err(refusal(
                &number,
                "a literal, whose variable is from 1 to 2147483647",
            )),
            Ok(literal) => Ok(literal),
        }
    };
    let items = numbers
        .try_iter()
        .map_err(|_| refusal(numbers, "literals"))?;
    items.map(|number| literal(number?)).collect()
}
