//! Outputs that appear whole or not at all, and the paths of a run.
//!
//! A run first hands every path to [`files::Files`], so that an impossible output is refused before
//! any work. What an input holds is trusted, so it is read by the judge's own code.

pub mod compression;
pub mod files;
pub mod output;
mod path;
