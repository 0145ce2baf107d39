//! Outputs that appear whole or not at all, and the paths of a run.
//!
//! A run first hands every path to [`files::Files`], so that an impossible output is refused before
//! any work. Inputs are read by `judge::input` instead, because that code has to be trusted.

pub mod compression;
pub mod files;
pub mod output;
mod path;
