//! What a caller chooses for a run of a solver, and what comes of it.

use drat2lrat_elaborator::{Deletions, Format};

use super::fault::{Fault, FaultKind};
use crate::report::{Outcome, Report};

/// How a solver is run and its proof is read. Start from [`SolveOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The format of the solver's proof. The default is DRAT.
    pub format: Format,
    /// Which deletions in the proof count.
    pub deletions: Deletions,
    /// Literals that join the formula as unit clauses.
    pub assumptions: Vec<i32>,
    /// Whether each line that the solver prints reaches the monitor, as an
    /// [`Event::Detail`](crate::Event::Detail).
    pub echo: bool,
}

/// The answer of a solver, as far as the proved checker has confirmed it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// These literals satisfy the formula and the assumptions. They are ordered by their variables.
    /// A variable that the solver has left out may take either value.
    Satisfiable(Vec<i32>),
    /// The formula has no model in which the assumptions hold.
    Unsatisfiable,
    /// Nothing is certified, for this cause. The report's failure has the details.
    Unknown(FaultKind),
}

/// An answer with its evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the answer may be unknown"]
pub struct Solution {
    /// The answer.
    pub answer: Answer,
    /// The checker's verdict on the model or the proof, or else the failure with its explanation.
    /// It is verified exactly if the answer is known.
    pub report: Report,
}

impl Solution {
    /// The solution of a run that has failed before any check.
    pub(crate) fn of_fault(fault: Fault) -> Self {
        Solution {
            answer: Answer::Unknown(fault.kind),
            report: Report::new(Outcome::NotVerified(fault.failure)),
        }
    }
}

/// Adds to the report of a stream that an invalid lemma need not be the end of the proof.
pub(crate) fn with_advice_to_keep(mut report: Report) -> Report {
    const ADVICE: &str = "verify on a stored proof may still pass, if the core does not need this \
                          lemma, and so may solve with -l FILE, which keeps the proof";
    if let Outcome::NotVerified(failure) = &mut report.outcome
        && failure.step.is_some()
    {
        failure.likely_cause = Some(match failure.likely_cause.take() {
            Some(cause) => format!("{cause}; {ADVICE}"),
            None => ADVICE.to_owned(),
        });
    }
    report
}
