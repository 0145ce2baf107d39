//! The tests of the checker, through its public functions and its program.

mod advice;
mod formulas;
#[cfg(target_os = "linux")]
mod limits;
mod models;
mod program;
mod proofs;
mod properties;
mod subject;
mod support;
mod witnesses;
