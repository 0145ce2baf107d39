//! Why a proof was not verified, in one form for the elaborator and all checkers.

use std::fmt::{self, Display};

use drat2lrat_elaborator::{self as elaborator, Position};

use crate::text::QuotedClause;

/// Why a proof shows nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The invalid step, if one is to blame.
    pub step: Option<InvalidStep>,
    /// What is wrong, as a sentence.
    pub reason: String,
    /// A guess at how it came about, such as a proof in another format.
    pub likely_cause: Option<String>,
}

/// The step of a proof that is to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidStep {
    /// Counted from 1, over additions and deletions.
    pub number: u64,
    /// Where it starts.
    pub position: Position,
    /// Its literals as written.
    pub literals: Vec<i32>,
}

impl Failure {
    /// A failure that is no single step's fault.
    pub(crate) fn general(reason: impl Display) -> Self {
        Failure {
            step: None,
            reason: reason.to_string(),
            likely_cause: None,
        }
    }

    pub(crate) fn at(step: InvalidStep, reason: impl Display) -> Self {
        Failure {
            step: Some(step),
            ..Failure::general(reason)
        }
    }
}

impl From<elaborator::Failure> for Failure {
    fn from(failure: elaborator::Failure) -> Self {
        let step = InvalidStep {
            number: failure.step,
            position: failure.position,
            literals: failure.lemma,
        };
        Failure::at(step, failure.reason)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(step) = &self.step {
            let clause = QuotedClause(&step.literals);
            write!(
                f,
                "step {} ({}), \"{clause}\": ",
                step.number, step.position
            )?;
        }
        f.write_str(&self.reason)
    }
}
