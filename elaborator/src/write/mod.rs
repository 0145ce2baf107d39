//! Writers: of single clauses and steps, and of a core as DIMACS, DRAT or TraceCheck.

mod clauses;
mod drat;
mod lrat;
mod schedule;
mod steps;
mod tracecheck;

pub use clauses::Moment;
pub use drat::{Literals, TrimmedDrat};
pub use lrat::LratWriter;
pub use steps::{DimacsWriter, DratWriter};
