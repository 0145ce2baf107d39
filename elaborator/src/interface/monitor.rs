//! Progress, events and cancellation: all that this crate says while it works.
//!
//! Events here are data about one proof. The `drat2lrat` crate has its own monitor for every kind
//! of call, and passes these events on to it as text. Callers implement both traits, so neither can
//! take the other's methods.

use std::ops::ControlFlow;

use crate::interface::error::Error;
use crate::interface::warning::Warning;
use crate::step::Encoding;

/// Follows a run. Returning [`ControlFlow::Break`] ends it with [`Error::Cancelled`].
///
/// `()` is the monitor that ignores everything.
pub trait Monitor: Sync {
    /// Called often, from any thread. The unit of `done` and `total` depends on the phase.
    fn progress(&self, _phase: Phase, _done: u64, _total: Option<u64>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called for each event, in the order of the input.
    fn event(&self, _event: Event) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Monitor for () {}

/// Follows a second run over the same input, whose events the user has heard already.
pub(crate) struct ProgressOnly<'a>(pub(crate) &'a dyn Monitor);

impl Monitor for ProgressOnly<'_> {
    fn progress(&self, phase: Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
        self.0.progress(phase, done, total)
    }
}

/// A stage of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Parsing, with the forward pass behind it. Counts clauses and steps.
    Reading,
    /// The backward pass. Counts lemmas.
    Checking,
    /// Writing an output. Counts blocks of lemmas.
    Writing,
    /// Looking for the cause of an invalid lemma. Counts nothing.
    Explaining,
}

/// Something that a user may want to hear of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The formula's header was read.
    Header {
        /// The number of variables that it claims.
        variables: u64,
        /// The number of clauses that it claims.
        clauses: u64,
    },
    /// The proof's encoding is known.
    Encoding(Encoding),
    /// The input is odd, but has a meaning.
    Warning(Warning),
    /// The proof is checked once more with its trusted clauses first, since they could be
    /// candidates of earlier RAT, PR or SR steps.
    Hoisting,
    /// [`Core::optimise`](crate::Core::optimise) has trimmed the proof once more.
    Pass {
        /// Counted from 1.
        number: u64,
        /// The lemmas that are left.
        lemmas: u64,
        /// The literals in all steps that are left.
        literals: u64,
    },
}

/// Turns a monitor's request to stop into [`Error::Cancelled`].
pub(crate) fn proceed(answer: ControlFlow<()>) -> Result<(), Error> {
    match answer {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Error::Cancelled),
    }
}
