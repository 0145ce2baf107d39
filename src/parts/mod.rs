//! Checking a proof in independent parts.
//!
//! [`split`] writes a directory in which each part transforms one formula into the next.
//! [`check_part`] has a part judged and leaves a receipt, and [`join`] follows the receipts from
//! the formula to the empty clause. [`verify`] does all three, with the parts on this machine's
//! threads or on [`Slurm`].
//!
//! ```
//! use drat2lrat::parts::{self, SplitOptions, Trust};
//! use drat2lrat::{Claim, Control, Input};
//!
//! let formula = || Input::bytes("formula", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
//! let claim = Claim::new(formula(), Input::bytes("proof", "3 2 0\n2 0\n0\n"));
//! let (folder, control) = (tempfile::tempdir()?, Control::default());
//!
//! parts::split(claim, folder.path(), &SplitOptions::new(2), &control)?;
//! for part in [2, 1] {
//!     let checked = parts::check_part(folder.path(), part, None, &control)?;
//!     assert!(checked.report.is_verified());
//! }
//! let joined = parts::join(formula(), None, folder.path(), Trust::AnyChecker, &control)?;
//! assert!(joined.outcome.is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod check;
mod directory;
mod inputs;
mod join;
mod parallel;
mod split;
mod verify;

pub use crate::judge::chain::Trust;
pub use crate::judge::chain::gap::{Gap, Status};
pub use crate::slurm::options::Slurm;
pub use check::{CheckedPart, check_part};
pub use directory::MOST_PARTS;
pub use inputs::split;
pub use join::{Joined, join};
pub use split::{Split, SplitOptions};
pub use verify::{Run, VerifyOptions, verify};
