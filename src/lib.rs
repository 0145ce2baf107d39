//! Checks the proofs of SAT solvers. All that the `drat2lrat` program does is a function here.
//!
//! A DRAT proof lists lemmas, but not why each holds. An untrusted *elaborator* finds the *hints*
//! for each lemma: the clauses whose unit propagation justifies it. Lemmas with hints are a
//! *certificate*, in the format LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp,
//! "Efficient Certified RAT Verification"). A small trusted checker follows the hints, and it alone
//! can say that a proof is verified.
//!
//! Nothing in this crate prints, ends the process or installs a signal handler.
//!
//! # Files and streams
//!
//! [`verify_claim`] takes a [`Claim`] whose inputs are paths or readers, and returns a [`Report`].
//! [`check_claim`] checks a certificate as it is written. A [`Control`] holds a call to its
//! [`Limits`], and its [`Monitor`] follows the progress and may cancel.
//!
//! ```
//! use std::time::Duration;
//!
//! use drat2lrat::{Claim, Control, Limits, Options, Outputs, verify_claim};
//!
//! let mut limits = Limits::default();
//! limits.time = Some(Duration::from_secs(60));
//! let control = Control::new(limits, ());
//!
//! let claim = Claim::new("examples/pigeonhole.cnf", "examples/pigeonhole.drat");
//! let report = verify_claim(claim, &Options::default(), Outputs::default(), &control)?;
//! assert!(report.is_verified());
//! # Ok::<(), drat2lrat::Error>(())
//! ```
//!
//! # Running a solver
//!
//! [`solve()`] runs any solver, and returns its [`Answer`] only if the proved checker confirms it.
//! [`check_model`] checks a model that you already have. [`cubes`] has cube-and-conquer.
//!
//! # In the tests of a solver
//!
//! Hand [`verify()`] the clauses and the steps that the solver logged. It elaborates the proof, and
//! only the trusted LRAT checker can then say [`Verdict::Verified`]. For a wrong proof it returns
//! the first invalid step and its cause. No file is written.
//!
//! ```
//! use drat2lrat::{Deletions, Step, Verdict, verify};
//!
//! let formula = [[1, 2], [-1, 2], [1, -2], [-1, -2]];
//! let proof = [Step::Add(vec![2]), Step::Delete(vec![1, 2]), Step::Add(vec![])];
//! assert_eq!(verify(&formula, &proof, Deletions::Strict)?, Verdict::Verified);
//!
//! // This solver deletes a clause one step too early.
//! let proof = [Step::Delete(vec![1, 2]), Step::Add(vec![2]), Step::Add(vec![])];
//! let Verdict::NotVerified(explanation) = verify(&formula, &proof, Deletions::Strict)? else {
//!     panic!("what is left after the deletion is satisfiable");
//! };
//! println!("{explanation}");
//! let invalid = explanation.invalid.unwrap();
//! assert_eq!(invalid.failure.step, 2);
//! assert_eq!(invalid.deletions[0].clause, [1, 2]);
//! # Ok::<(), drat2lrat::Error>(())
//! ```
//!
//! With `default-features = false` the crate needs neither a C compiler nor the command's
//! dependencies. The features `xz` and `zstd` bring back those two compression formats.

mod check;
mod claim;
mod control;
mod convert;
mod cube_status;
pub mod cubes;
mod error;
mod failure;
mod formula;
mod monitor;
pub mod parts;
mod proof_format;
mod report;
mod rewrite;
mod slurm;
mod solve;
mod steps;
pub mod testing;
mod verify;
mod work;

// These are public only for the command, the Python package and the fuzzers. They may change in
// any release.
#[doc(hidden)]
pub mod io;
#[doc(hidden)]
pub mod json;
#[doc(hidden)]
pub mod judge;
#[doc(hidden)]
pub mod sys;
#[doc(hidden)]
pub mod text;

pub use drat2lrat_checker::Statistics as Checked;
pub use drat2lrat_elaborator::{
    Conflict, Deletions, Encoding, Error as ElaboratorError, Explanation, Format, LaneWidth,
    Literals, Position, Propagation, Redundancy, Statistics, Summary, Work,
};

#[doc(inline)]
pub use crate::{
    check::{CheckOptions, ModelOptions, check_claim, check_model},
    claim::{Claim, Input, Output},
    control::{Control, Limits},
    convert::{ConvertOptions, convert},
    error::Error,
    failure::{Failure, InvalidStep},
    formula::Formula,
    judge::certified::certifier::Certifier,
    judge::certified::proved::{run_proved_checker_in, serve_proved_checker},
    judge::success::Success,
    monitor::{Event, Monitor},
    report::{Outcome, Report},
    solve::certify::solve,
    solve::solution::{Answer, Solution, SolveOptions},
    steps::{Step, Verdict, verify},
    verify::options::{Mode, Options},
    verify::outputs::{CorePart, Outputs},
    verify::{elaborate_claim, verify_claim},
};
