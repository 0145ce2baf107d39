//! Running a SAT solver, and reading what it says.

pub mod command;
pub mod fault;
pub mod output;
