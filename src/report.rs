//! The result of checking a proof: the verdict, and the figures that were gathered on the way.
//!
//! Only [`Outcome::Verified`] and [`Outcome::VerifiedWithTrustedClauses`] are a checker's word. They
//! hold a [`Success`], which no code outside `judge` can make.

use drat2lrat_checker as checker;
use drat2lrat_elaborator::{Explanation, Statistics, Summary};

use crate::failure::Failure;
use crate::judge::lrat::Decision;
use crate::judge::success::Success;

/// What the check of a proof has found. A field is `None` if the check did not get that far.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the proof may be wrong"]
pub struct Report {
    /// The verdict.
    pub outcome: Outcome,
    /// The sizes of formula and proof, as the elaborator read them.
    pub summary: Option<Summary>,
    /// The size of the core.
    pub core: Option<Statistics>,
    /// The assumptions that the core needs, if the claim has any.
    pub failed_assumptions: Option<Vec<i32>>,
    /// How much of the certificate the trusted checker accepted.
    pub checked: Option<checker::Statistics>,
    /// The cause of a failure, if the options ask for it.
    pub explanation: Option<Explanation>,
}

/// What a proof shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The claim holds: a checker says so.
    Verified(Success),
    /// The elaborator accepts the proof, and no checker was asked.
    Elaborated,
    /// Every lemma is valid, but there is no conflict. Only a check of all lemmas says so.
    Derivation,
    /// The proof is invalid or incomplete.
    NotVerified(Failure),
    /// The formula is unsatisfiable together with some trusted clauses: a checker says so. That
    /// shows nothing about the formula alone, until those clauses are checked by other means.
    VerifiedWithTrustedClauses(Success),
    /// The elaborator accepts the proof, but its core needs trusted clauses. No checker was asked.
    ElaboratedWithTrustedClauses,
}

impl Report {
    /// Whether a checker has accepted the proof, and has taken no clause on trust.
    pub fn is_verified(&self) -> bool {
        matches!(self.outcome, Outcome::Verified(_))
    }

    /// Why the proof is not verified, if it has failed.
    pub fn failure(&self) -> Option<&Failure> {
        match &self.outcome {
            Outcome::NotVerified(failure) => Some(failure),
            _ => None,
        }
    }

    /// A report with a verdict and no figures.
    pub(crate) fn new(outcome: Outcome) -> Self {
        Report {
            outcome,
            summary: None,
            core: None,
            failed_assumptions: None,
            checked: None,
            explanation: None,
        }
    }

    /// The report of a check in which only the checkers took part.
    pub(crate) fn of_decision(decision: Decision) -> Self {
        let outcome = match decision.outcome {
            Ok(success) if success.trusted_clauses() == 0 => Outcome::Verified(success),
            Ok(success) => Outcome::VerifiedWithTrustedClauses(success),
            Err(failure) => Outcome::NotVerified(failure),
        };
        Report {
            checked: decision.statistics,
            ..Report::new(outcome)
        }
    }
}
