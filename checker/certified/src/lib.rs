//! A checker of LRAT, LPR and LSR proofs and of models, proved in Coq and printed as safe Rust.
//!
//! Its functions take and return what those of [`drat2lrat_checker`] do. But a success here means
//! that the proved program has come to its end, and so that a theorem of
//! `checker/coq/theories/Theorems.v` applies to the bytes of the formula.
//!
//! ```
//! use drat2lrat_checker::{Options, Verdict};
//!
//! let formula = "p cnf 2 4  1 2 0  -1 2 0  1 -2 0  -1 -2 0".as_bytes();
//! let proof = "5 2 0 1 2 0\n6 0 5 3 4 0\n".as_bytes();
//! let report = drat2lrat_certified::check_with(formula, proof, None, &Options::default())?;
//! assert_eq!(report.verdict, Verdict::Refuted);
//! # Ok::<(), drat2lrat_checker::Error>(())
//! ```
//!
//! # Reading the source
//!
//! | files | what they do | trusted |
//! |---|---|---|
//! | `generated` | the proved program, as `Printer.v` prints it | as far as the printer is |
//! | `runtime` | its arithmetic and containers | yes |
//! | `files` | give it the bytes of the formulas, the assumptions and the model | yes |
//! | `check` | start the right procedure, and make a success only if it comes to its end | yes |
//! | `job` | carry inputs and verdicts between processes | yes, where it is used |
//! | `feed`, `translate` | give it the steps of the proof, and word its refusals | no: the theorems hold for any steps |

#![forbid(unsafe_code)]

mod check;
mod feed;
mod files;
#[rustfmt::skip]
mod generated;
#[doc(hidden)]
pub mod job;
#[allow(
    dead_code,
    reason = "the language has operations that the program does not use"
)]
mod runtime;
mod translate;

pub use check::{check_cubes, check_model, check_with, check_with_extra};
pub use feed::Cube;
