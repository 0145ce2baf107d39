//! Progress, notices and cancellation: all that the library says while it works.

use std::fmt;
use std::ops::ControlFlow;

use crate::{Encoding, Error, Input, Position};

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

/// An oddity of the input that does not stop the run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The proof deletes a clause that is not live.
    AbsentDeletion {
        /// The step, counted from 1.
        step: u64,
        /// Where it starts.
        position: Position,
        /// The clause as written.
        clause: Vec<i32>,
    },
    /// A formula has a variable above the count in its header.
    VariableCount {
        /// The formula or the target.
        input: Input,
        /// The count in the header.
        declared: u64,
        /// The largest variable.
        found: u64,
    },
    /// A formula has more or fewer clauses than its header says.
    ClauseCount {
        /// The formula or the target.
        input: Input,
        /// The count in the header.
        declared: u64,
        /// The clauses in the file.
        found: u64,
    },
    /// The proof ends inside a step, or its stream broke off.
    CutOff {
        /// The start of the incomplete step, or else the end of the proof.
        position: Position,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // DRAT-trim's wording, which scripts search for. Its binary proofs have a step a line.
            Warning::AbsentDeletion {
                step,
                position,
                clause,
            } => {
                let line = match position {
                    Position::Line(line) => line,
                    Position::Byte(_) => step,
                };
                write!(f, "deleted clause on proof line {line} does not occur: ")?;
                clause.iter().try_for_each(|lit| write!(f, "{lit} "))?;
                write!(f, "0")
            }
            Warning::VariableCount {
                input,
                declared,
                found,
            } => write!(
                f,
                "the header of the {input} says {declared} variables, but variable {found} occurs"
            ),
            Warning::ClauseCount {
                input,
                declared,
                found,
            } => write!(
                f,
                "the header of the {input} says {declared} clauses, but there are {found}"
            ),
            Warning::CutOff { position } => write!(
                f,
                "the proof is cut off at {position}: it ends inside a step or a compressed \
                 stream, and its incomplete last step is ignored"
            ),
        }
    }
}

/// Turns a monitor's answer into something for `?`.
pub(crate) fn proceed(answer: ControlFlow<()>) -> Result<(), Error> {
    match answer {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Error::Cancelled),
    }
}
