//! Running any SAT solver, and certifying its answer while it works.
//!
//! The solver gets a plain copy of the formula (`plain`) and a named pipe for its proof. `run`
//! follows its process, while the elaborator reads the proof as it arrives. A model is
//! read from what the solver prints (`transcript`, `output`). `command` and `fault` are shared with
//! `test_solver`.
//!
//! Of this folder, only `certify` is trusted. It holds the caller's formula, and hands that to the
//! proved checker with the model or the certificate. What the solver was given, and what it claims,
//! can at worst lose an answer.

pub mod certify;
pub mod command;
pub mod fault;
pub mod output;
pub mod plain;
mod proof_monitor;
pub mod run;
pub mod solution;
mod transcript;
