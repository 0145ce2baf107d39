//! All that is trusted outside the checker crate.

pub mod input;
