//! Oddities of the input that do not stop a run.

use std::fmt;

use crate::interface::error::Input;
use crate::problem::ClauseExcerpt;
use crate::step::Position;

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
    /// A formula has more than zeros and comments after the `%` line that ends it.
    Trailer {
        /// The formula.
        input: Input,
        /// Where that text starts.
        position: Position,
    },
    /// What follows a complete refutation cannot be read or parsed.
    AfterRefutation {
        /// The message of the error that this would be at an earlier place.
        cause: String,
    },
    /// The proof trusts the empty clause, which refutes any formula.
    TrustedEmptyClause {
        /// Where the step starts.
        position: Position,
    },
    /// A `t` step follows a complete refutation. Only the first one is reported.
    TrustAfterRefutation {
        /// Where the step starts.
        position: Position,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // This is DRAT-trim's wording, which scripts search for. In a binary proof, DRAT-trim
            // counts each step as a line.
            Warning::AbsentDeletion {
                step,
                position,
                clause,
            } => {
                let line = match position {
                    Position::Line(line) => line,
                    Position::Byte(_) => step,
                };
                let clause = ClauseExcerpt(clause);
                write!(
                    f,
                    "deleted clause on proof line {line} does not occur: {clause}"
                )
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
            Warning::Trailer { input, position } => write!(
                f,
                "the {input} ends at its \"%\" line, so the text from {position} on is ignored"
            ),
            Warning::AfterRefutation { cause } => write!(
                f,
                "what follows the complete refutation cannot be parsed, and is ignored: {cause}"
            ),
            Warning::TrustedEmptyClause { position } => write!(
                f,
                "the trusted clause at {position} is empty, so it refutes any formula by itself"
            ),
            Warning::TrustAfterRefutation { position } => write!(
                f,
                "the trusted clauses from {position} on follow the complete refutation, and are \
                 ignored"
            ),
        }
    }
}
