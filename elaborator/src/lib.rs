//! Checks DRAT proofs backward and writes their core as LRAT.
//!
//! [`Proof::read`] parses a formula and its proof, and runs forward to the first conflict.
//! [`Proof::elaborate`] goes backward from there and finds hints for each lemma that the conflict
//! needs. The resulting [`Core`] writes itself as LRAT. [`Proof::explain`] says why a proof fails.
//!
//! [`stream`] does all that while a solver writes the proof, and keeps none of it.
//!
//! [`Options::format`] selects the other formats: DPR and DSR, whose cores are LPR and LSR, and those
//! with ids, such as FRAT, whose hints are tried before any search.
//!
//! This crate is built for speed and is not meant to be trusted: let `drat2lrat-checker`, or any
//! other LRAT checker, have the last word.
//!
//! ```
//! use drat2lrat_elaborator::{Encoding, Options, Outcome, Proof};
//!
//! let formula = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n".as_bytes();
//! let drat = "2 0\n0\n".as_bytes();
//! let options = Options::default();
//!
//! let proof = Proof::read(formula, drat, None::<&[u8]>, &options, &())?;
//! let Outcome::Verified(core) = proof.elaborate(&options, &())? else {
//!     panic!("the proof is valid");
//! };
//! let mut lrat = Vec::new();
//! core.write_lrat(&mut lrat, Encoding::Text, &())?;
//! // The unit 2 gets the first id after the formula, and its hints follow the zero.
//! assert!(lrat.starts_with(b"5 2 0 "));
//! # Ok::<(), drat2lrat_elaborator::Error>(())
//! ```

mod backward;
mod core;
mod data;
mod engine;
mod explain;
mod format;
mod forward;
mod interface;
mod modes;
mod problem;
mod proof_log;
mod released;
mod step;
mod streaming;
mod tape;
mod threads;

pub use backward::{MemoryPlan, Outcome};
pub use core::{Core, CoreClause, Literals, Moment, Statistics, TrimmedDrat, Work};
pub use explain::{
    ClausesLeft, Counterexample, Deletion, Explanation, FailedCandidate, FailedPivot, InvalidLemma,
    MissingClause, UnwantedConflict, Witness,
};
pub use format::*;
pub use forward::applied_steps;
#[doc(hidden)]
pub use forward::cuts::{CutFinder, search_cost};
pub use interface::error::{Error, Input};
pub use interface::failure::{Failure, Reason};
pub use interface::monitor::{Event, Monitor, Phase};
pub use interface::options::{
    Deletions, Engine, Goal, LaneWidth, Options, Propagation, Redundancy, Scope, Timing,
};
#[doc(hidden)]
pub use interface::tuning::Tuning;
pub use interface::warning::*;
pub use modes::optimise::Optimised;
pub use modes::satisfiable::{SatVerdict, Satisfiability};
pub use problem::*;
pub use proof_log::proof::{Conflict, Proof, Summary};
pub use released::*;
pub use step::*;
pub use streaming::{StreamFault, Streamed, stream};
