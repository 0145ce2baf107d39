//! A small checker of LRAT, LPR and LSR proofs, meant to be read before it is trusted.
//!
//! [`check()`] takes a DIMACS formula and a text or binary LRAT proof as bytes. It makes one pass
//! over the proof and keeps only the live clauses. [`check_with`] also takes proofs with witnesses,
//! and assumptions. The crate depends on nothing but the standard library and has no unsafe code.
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
//! | `check`, `target` | when a proof is a success |
//! | `witness`, `assignment`, `clauses`, `literal`, `table`, `memory` | the data that the rules work on |
//! | `dimacs`, `scanner`, `number`, `source` | which clauses a file holds |
//!
//! Soundness rests on those. It does not rest on `proof`, which reads the steps, because the rules
//! hold whatever steps they are given. `advice` guesses why a proof failed, and yields only text.
//! `options`, `report` and `error` are the public types with their messages.

#![forbid(unsafe_code)]

mod advice;
mod assignment;
mod check;
mod clauses;
mod dimacs;
mod error;
mod literal;
mod memory;
mod number;
mod options;
mod proof;
mod report;
mod rules;
mod scanner;
mod source;
mod table;
mod target;
mod witness;

pub use check::{check, check_with, validate};
pub use error::{Error, Input, Position, Problem};
pub use options::{Format, Options};
pub use report::{Reason, Refusal, Report, Statistics, Verdict, Warning};
