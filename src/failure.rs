//! Why a proof was not verified, in one form for the elaborator and all checkers.
//!
//! The elaborator's own `Failure` cannot serve here. It always blames a step, for one of a fixed
//! set of reasons, whereas a proof can also just stop short, and another program can refuse it in
//! its own words. Both types have public fields that callers rely on. This module translates.

use std::fmt::{self, Display};

use drat2lrat_checker::{self as checker, Refusal};
use drat2lrat_elaborator::{self as elaborator, Position};

use crate::text::QuotedClause;

/// Why a proof is not verified.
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
    /// Its number, counted from 1 over additions and deletions.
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

    /// A failure that is the fault of `step`.
    pub(crate) fn at(step: InvalidStep, reason: impl Display) -> Self {
        Failure {
            step: Some(step),
            ..Failure::general(reason)
        }
    }

    /// Translates the refusal of the Rust checker.
    pub(crate) fn of_refusal(refusal: Refusal) -> Self {
        match refusal {
            Refusal::InvalidStep {
                step,
                position,
                lemma,
                reason,
                ..
            } => {
                let step = InvalidStep {
                    number: step,
                    position: match position {
                        checker::Position::Line(line) => Position::Line(line),
                        checker::Position::Byte(byte) => Position::Byte(byte),
                    },
                    literals: lemma,
                };
                Failure::at(step, reason)
            }
            Refusal::TargetMissing { ref clause, .. } => {
                Failure::general(format_args!("{refusal}: {}", QuotedClause(clause)))
            }
            Refusal::ClauseNotSatisfied { number, clause, .. } => Failure::general(format_args!(
                "the model does not satisfy clause {number}, \"{}\"",
                QuotedClause(&clause)
            )),
            _ => Failure::general(refusal),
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
