//! What is tested. The proved checker runs the same tests with a module of its own in this place.

pub use drat2lrat_checker::{check, check_model, check_with};

pub const NAME: &str = "drat2lrat-check";
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_drat2lrat-check");
pub const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases");
