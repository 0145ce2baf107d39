//! A small checker of LRAT, LPR and LSR proofs, meant to be read before it is trusted.
//!
//! [`check()`] takes a DIMACS formula and a text or binary LRAT proof as bytes. It makes one pass
//! over the proof and keeps only the live clauses. [`check_with`] also takes proofs with witnesses,
//! and assumptions, and [`check_with_extra`] a second file of clauses. [`check_model`] checks the
//! other answer of a solver. The crate depends on nothing but the standard library and has no
//! unsafe code.
//!
//! ```
//! use drat2lrat_checker::{Verdict, check};
//!
//! let formula = "p cnf 2 4  1 2 0  -1 2 0  1 -2 0  -1 -2 0";
//! let proof = "5 2 0 1 2 0\n6 0 5 3 4 0\n";
//! let report = check(formula.as_bytes(), proof.as_bytes(), None)?;
//! assert_eq!(report.verdict, Verdict::Refuted);
//!
//! let report = check(formula.as_bytes(), "5 0 1 0\n".as_bytes(), None)?;
//! let Verdict::Refused(refusal) = report.verdict else { unreachable!() };
//! assert_eq!(
//!     refusal.to_string(),
//!     "step 1 (line 1): hint 1 is not unit: several of its literals are unassigned",
//! );
//! # Ok::<(), drat2lrat_checker::Error>(())
//! ```
//!
//! # Reading the source
//!
//! | files | what they decide |
//! |---|---|
//! | `rules` | when a lemma is valid: start here |
//! | `check`, `target`, `steps` | when a proof is a success |
//! | `model` | when a model is a success |
//! | `witness`, `assignment`, `clauses`, `literal`, `table`, `memory` | the data that the rules work on |
//! | `dimacs`, `scanner`, `number`, `source` | which clauses a file holds |
//!
//! Soundness rests on those, and in the program `drat2lrat-check` also on `command`. It does not
//! rest on `proof` and `model_file`, because the rules hold for any steps and any model.
//! `diagnosis` guesses why a check failed, and yields only text. `options`, `report` and `error`
//! are the public types with their messages.

#![forbid(unsafe_code)]

mod assignment;
mod check;
mod clauses;
mod command;
mod diagnosis;
mod dimacs;
mod error;
mod literal;
mod memory;
mod model;
mod model_file;
mod number;
mod options;
mod proof;
mod report;
mod rules;
mod scanner;
mod source;
mod steps;
mod table;
mod target;
mod witness;

pub use check::{check, check_with, check_with_extra, validate};
pub use error::{Error, Input, Position, Problem};
pub use model::{ModelReport, check_model};
pub use model_file::read_model;
pub use options::{Format, Options};
pub use report::{Reason, Refusal, Report, Statistics, Verdict, Warning};

/// What the crate `drat2lrat-certified` takes from this one: the command line, the proof reader and
/// the messages. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::check::{read_dimacs, validate_options};
    pub use crate::clauses::LONG;
    pub use crate::command::Program;
    pub use crate::dimacs::Role;
    pub use crate::error::error_in;
    pub use crate::memory::{Grow, OutOfMemory};
    pub use crate::proof::Step;
    pub use crate::rules::{Addition, WrittenWitness};
    pub use crate::steps::{Steps, Tally};
    pub use crate::table::Table;
    pub use crate::target::Target;
}
