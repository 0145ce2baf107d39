//! What a check found.

use std::fmt::{self, Display, Formatter};

use crate::{Input, Position};

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the verdict may be a refusal"]
pub struct Report {
    /// What the proof shows.
    pub verdict: Verdict,
    /// Wrong counts in a header, and a cut last step of a proof with a target.
    pub warnings: Vec<Warning>,
    /// How much was checked.
    pub statistics: Statistics,
}

/// An oddity that does not stop a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The input that it is about.
    pub input: Input,
    /// What is odd. It is left to the caller to name the file.
    pub message: String,
}

/// How much a check has accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The clauses of the formula.
    pub clauses: u64,
    /// The valid additions.
    pub lemmas: u64,
    /// The deletion steps. Each may name many clauses.
    pub deletions: u64,
}

/// What a proof shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The formula is unsatisfiable. Only a check without a target says this.
    Refuted,
    /// If the formula is satisfiable, so is the target. Only a check with a target says this.
    Transformed,
    /// Nothing.
    Refused(Refusal),
}

/// Why a proof shows nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// An addition breaks the rules.
    #[non_exhaustive]
    InvalidStep {
        /// The first such step, counted from 1 over additions and deletions.
        step: u64,
        /// Where it starts.
        position: Position,
        /// Its lemma as written.
        lemma: Vec<i32>,
        /// The rule that it breaks, with the hint at fault.
        reason: Reason,
    },
    /// Every step is valid, but none adds the empty clause.
    NoEmptyClause,
    /// The same, and the proof ends inside the step that starts here.
    CutOff(Position),
    /// Every step is valid, but a clause of the target is not live at the end.
    #[non_exhaustive]
    TargetMissing {
        /// Where in the target the first such clause starts.
        position: Position,
        /// Its literals as written.
        clause: Vec<i32>,
    },
}

impl Display for Refusal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::InvalidStep {
                step,
                position,
                reason,
                ..
            } => write!(f, "step {step} ({position}): {reason}"),
            Self::NoEmptyClause => write!(f, "the proof does not add the empty clause"),
            Self::CutOff(position) => write!(f, "the proof ends inside a step, at {position}"),
            Self::TargetMissing { position, .. } => {
                write!(f, "the target's clause at {position} is missing at the end")
            }
        }
    }
}

/// The rule that an addition breaks. A hint is given as written: negative for a RAT candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The lemma has this id, as does a live clause.
    IdInUse(u64),
    /// The lemma is empty, and its hints reach no conflict.
    NoConflict,
    /// The lemma is not RUP, and no hint names this live clause, which holds the negated pivot.
    CandidateLeftOut(u64),
    /// This hint names no live clause.
    NotLive(i64),
    /// This hint is neither falsified, unit nor satisfied.
    NotUnit(i64),
    /// This hint names a clause without the negated pivot.
    NotACandidate(i64),
    /// This hint does not name a later candidate than the one before it.
    OutOfOrder(i64),
    /// The hints that follow this one reach no conflict.
    CandidateFails(i64),
}

impl Display for Reason {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (hint, fault) = match self {
            Self::IdInUse(id) => return write!(f, "id {id} already belongs to a live clause"),
            Self::NoConflict => return write!(f, "the empty clause's hints reach no conflict"),
            Self::CandidateLeftOut(id) => {
                return write!(f, "no conflict, and RAT candidate {id} is left out");
            }
            Self::NotLive(hint) => (hint, "not a live clause"),
            Self::NotUnit(hint) => (hint, "not unit: several of its literals are unassigned"),
            Self::NotACandidate(hint) => (hint, "no RAT candidate: it lacks the negated pivot"),
            Self::OutOfOrder(hint) => (hint, "out of order: RAT candidates must ascend strictly"),
            Self::CandidateFails(hint) => (hint, "a RAT candidate whose hints reach no conflict"),
        };
        write!(f, "hint {hint} is {fault}")
    }
}
