//! The tests of the proved checker. They need no Coq.
//!
//! Most are those of the hand-written checker. Here each of their checks runs both checkers, which
//! must agree, and goes on with what the proved one says.

#[path = "../../../tests/checker/advice.rs"]
mod advice;
mod cubes;
#[path = "../../../tests/checker/formulas.rs"]
mod formulas;
mod jobs;
mod large;
#[cfg(target_os = "linux")]
#[path = "../../../tests/checker/limits.rs"]
mod limits;
#[path = "../../../tests/checker/models.rs"]
mod models;
#[path = "../../../tests/checker/program.rs"]
mod program;
#[path = "../../../tests/checker/proofs.rs"]
mod proofs;
#[path = "../../../tests/checker/properties.rs"]
mod properties;
mod subject;
#[path = "../../../tests/checker/support/mod.rs"]
mod support;
#[path = "../../../tests/checker/witnesses.rs"]
mod witnesses;
