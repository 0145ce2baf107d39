//! Cube-and-conquer, as one certified claim.
//!
//! [`solve`] runs a solver on the formula under each cube of a list, and then once more on the
//! *cover*: the formula with the negations of those cubes. The proved checker checks each run. A
//! cube or a cover that is too hard is split into further cubes, which get a cover of their own.
//! Nothing rests on the list, so one with a gap or an overlap still gives the right answer.
//! [`check`] checks the stored certificates again, and needs no solver.
//!
//! ```
//! use drat2lrat::cubes::{self, CubeClaim, CubeOptions};
//! use drat2lrat::{Answer, Control, Input};
//!
//! let formula = || Input::bytes("formula", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
//! let claim = CubeClaim::new(formula(), Input::bytes("cubes", "a 1 0\na -1 0\n"));
//! let (folder, control) = (tempfile::tempdir()?, Control::default());
//!
//! // This stands in for a real solver, such as ["kissat"].
//! let mut options = CubeOptions::new(["sh", "-c", "echo 0 > {proof}; echo s UNSATISFIABLE"]);
//! options.work = Some(folder.path().to_owned());
//! options.keep = true;
//! let solved = cubes::solve(claim, &options, &control)?;
//! assert_eq!(solved.solution.answer, Answer::Unsatisfiable);
//! assert_eq!(solved.counts.done, 2);
//!
//! assert!(cubes::check(formula(), folder.path(), &control)?.report.is_verified());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// `solve` opens the inputs and gives the verdict. Between those, `conquest` hands out the tasks of
// the `plan`, which `pool` runs on threads, or `batches` on a cluster. A `worker` does one task.
// `directory` and `log` are the stored form. The rule that joins the cubes is in `judge::cubes`.
mod batches;
mod certify;
mod check;
mod conquest;
mod cover;
mod cuber;
mod directory;
mod list;
mod log;
mod options;
mod plan;
mod pool;
mod solve;
mod task;
mod worker;

pub use crate::cube_status::{CubeCounts, OpenCube};
pub use crate::slurm::options::Slurm;
#[doc(hidden)]
pub use batches::solve_batch;
pub use check::{CheckedCubes, check};
pub use options::{CubeClaim, CubeOptions, Transformation};
pub use solve::{SolvedCubes, solve};
