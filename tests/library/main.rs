//! The library, as its callers see it.

mod claims;
mod control;
mod steps;
#[path = "../support/mod.rs"]
mod support;
