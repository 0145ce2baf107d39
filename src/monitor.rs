//! Progress, events and cancellation: all that the library says while it works.
//!
//! The elaborator has a `Monitor` and an `Event` too, because it can be used alone. Its events are
//! data about one proof. These cover every kind of call, and carry warnings as finished text,
//! whoever found them. Callers implement both traits, so neither can take the other's methods.
//! `Control` passes the elaborator's events on to this trait.

use std::sync::Arc;
use std::time::Duration;

use drat2lrat_elaborator::{Statistics, Summary, Work};

use crate::cube_status::{CubeCounts, OpenCube};

/// Follows a call, and may cancel it. Any thread may call any method.
///
/// `()` is the monitor that ignores everything.
pub trait Monitor: Send + Sync {
    /// How far an `activity`, such as "checking lemmas", has come. Without a total, `done` counts
    /// bytes. This is called often.
    fn progress(&self, _activity: &'static str, _done: u64, _total: Option<u64>) {}

    /// Something has happened that a user may want to hear of.
    fn event(&self, _event: Event<'_>) {}

    /// Asked many times a second, in every phase. One `true` ends the call with
    /// [`Error::Cancelled`](crate::error::Error::Cancelled).
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Monitor for () {}

impl<M: Monitor + ?Sized> Monitor for Arc<M> {
    fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) {
        (**self).progress(activity, done, total);
    }

    fn event(&self, event: Event<'_>) {
        (**self).event(event);
    }

    fn is_cancelled(&self) -> bool {
        (**self).is_cancelled()
    }
}

/// What a [`Monitor`] hears. Text may quote a file or its name, so escape it before it is shown.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// An input is odd, but has a meaning.
    #[non_exhaustive]
    Warning {
        /// A plural that sums up warnings of this kind, such as "deletions of absent clauses".
        topic: &'static str,
        /// What is odd, and where.
        message: &'a str,
    },
    /// A line about the work, which the command always prints.
    Note(&'a str),
    /// A line that the command prints under `-v`.
    Detail(&'a str),
    /// A phase, such as "reading", has ended after this long.
    Timed(&'static str, Duration),
    /// The elaborator has read the proof.
    Read(&'a Summary),
    /// The backward pass has succeeded, after this much work.
    Searched(Work),
    /// The elaborator has found the core.
    #[non_exhaustive]
    Trimmed {
        /// The sizes of the whole formula and proof.
        summary: &'a Summary,
        /// The size of the core.
        core: Statistics,
        /// The literals that were dropped from the core's lemmas.
        redundant_literals: u64,
    },
    /// A proof has been split.
    Split {
        /// The number of parts.
        parts: u32,
        /// The additions of the proof.
        lemmas: u64,
        /// The deletions of the proof.
        deletions: u64,
        /// The deletions that were ignored.
        ignored_deletions: u64,
    },
    /// These parts have no valid receipt, and will be checked.
    PartsToCheck(&'a [u32]),
    /// The cubes stand like this now. This comes often.
    Cubes(CubeCounts),
    /// A run with cubes ends with these counts and these open cubes, also if it was stopped.
    CubesEnded(CubeCounts, &'a [OpenCube]),
    /// These are the ids of all jobs that Slurm has been given so far.
    Submitted(&'a [String]),
    /// The counts of a test of a solver, up to now.
    Tested {
        /// The seed from which the formulas are generated.
        seed: u64,
        /// The formulas that the solver has been run on.
        runs: u64,
        /// The formulas that it has shown to be satisfiable.
        satisfiable: u64,
        /// The formulas that it has shown to be unsatisfiable.
        unsatisfiable: u64,
        /// The formulas on which it has failed.
        failed: u64,
    },
    /// The solver of [`solve`](crate::solve()) is still running. This comes many times a second.
    #[non_exhaustive]
    Solving {
        /// The size of its proof so far.
        proof_bytes: u64,
        /// The lemmas in it that wait to be checked, if checking has begun.
        lemmas_behind: Option<u64>,
    },
    /// The outputs are about to get their final names. No limit or cancellation stops the call now.
    Committing,
}
