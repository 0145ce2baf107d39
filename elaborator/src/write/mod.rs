//! Writers for DIMACS and DRAT.

mod steps;

pub use steps::{DimacsWriter, DratWriter};
