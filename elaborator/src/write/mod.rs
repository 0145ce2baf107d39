//! Writers for DIMACS and DRAT.

mod lrat;
mod steps;

pub use lrat::LratWriter;
pub use steps::{DimacsWriter, DratWriter};
