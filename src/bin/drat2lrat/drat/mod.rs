//! Calls of the elaborator for the commands that are not yet in the library.

mod args;
mod elaboration;
mod narrator;

pub use crate::job::Job;
pub use args::default_options;
pub use elaboration::elaborate_and_judge;
pub use narrator::Narrator;
