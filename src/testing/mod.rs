//! Testing a SAT solver: a fuzzer, a checker and a delta debugger in one call.
//!
//! [`test_solver`] runs a program on many formulas, and checks every model and every proof. When the
//! solver fails, it shrinks the formula, explains the fault, and saves what is needed to repeat it.
//!
//! ```
//! use drat2lrat::Control;
//! use drat2lrat::testing::{FaultKind, TestOptions, test_solver};
//!
//! # let folder = tempfile::tempdir()?;
//! let mut options = TestOptions::default();
//! options.out = folder.path().join("findings");
//!
//! // This solver finds every formula satisfiable.
//! let solver = ["sh", "-c", "echo s SATISFIABLE", "{cnf}", "{proof}"];
//! let report = test_solver(&solver, Vec::new(), &options, &Control::default())?;
//! assert_eq!(report.findings[0].kind, FaultKind::NoModel);
//! assert_eq!(report.findings[0].formula.clauses.len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Public for its fuzz target.
#[doc(hidden)]
pub mod answer;
mod campaign;
mod finding;
mod generate;
mod hints;
mod mutate;
mod options;
mod proof;
mod save;
mod shrink;
mod solver;

pub use campaign::{TestReport, test_solver};
pub use finding::Finding;
pub use options::TestOptions;

pub use crate::solve::fault::FaultKind;
