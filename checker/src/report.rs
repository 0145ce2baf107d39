//! What a check found.

use std::fmt::{self, Display, Formatter};

use crate::error::{Input, Position};

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the verdict may be a refusal"]
pub struct Report {
    /// What the proof shows.
    pub verdict: Verdict,
    /// Oddities such as wrong counts in a header, or text after a refutation that is no step.
    pub warnings: Vec<Warning>,
    /// With a refusal, perhaps a guess at its cause, such as a proof in another format.
    pub advice: Option<String>,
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
    /// The clauses of the formula, without the assumptions.
    pub clauses: u64,
    /// The valid additions.
    pub lemmas: u64,
    /// The deletion steps. Each may name many clauses.
    pub deletions: u64,
    /// The clauses of the second file of [`check_with_extra`](crate::check_with_extra).
    pub extra_clauses: u64,
}

/// What a proof shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The formula is unsatisfiable, together with any assumptions and extra clauses. Only a
    /// check without a target says this.
    Refuted,
    /// If the formula is satisfiable, so is the target. Only a check with a target says this.
    Transformed,
    /// The proof shows nothing.
    Refused(Refusal),
}

/// Why a proof or a model shows nothing.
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
        /// Its lemma as written, without the witness.
        lemma: Vec<i32>,
        /// The rule that it breaks, with the hint at fault.
        reason: Reason,
    },
    /// Every step is valid, but none adds the empty clause.
    NoEmptyClause,
    /// Every whole step is valid, none adds the empty clause, and the proof ends inside the step that starts here.
    CutOff(Position),
    /// Every step is valid, but a clause of the target is not live at the end.
    #[non_exhaustive]
    TargetMissing {
        /// Where in the target the first such clause starts.
        position: Position,
        /// Its literals as written.
        clause: Vec<i32>,
    },
    /// Every cube is refuted, but none is empty.
    NoEmptyCube,
    /// The model makes this variable both true and false.
    ModelContradiction(u32),
    /// The model does not hold this assumption.
    AssumptionNotSatisfied(i32),
    /// The model holds no literal of a clause of the formula.
    #[non_exhaustive]
    ClauseNotSatisfied {
        /// The first such clause, counted from 1.
        number: u64,
        /// Where it starts.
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
            Self::NoEmptyCube => write!(f, "the cubes do not end in the empty one"),
            Self::CutOff(position) => write!(f, "the proof ends inside a step, at {position}"),
            Self::TargetMissing { position, .. } => {
                write!(f, "the target's clause at {position} is missing at the end")
            }
            Self::ModelContradiction(variable) => {
                write!(f, "the model holds both {variable} and -{variable}")
            }
            Self::AssumptionNotSatisfied(literal) => {
                write!(f, "the model does not satisfy the assumption {literal}")
            }
            Self::ClauseNotSatisfied {
                number, position, ..
            } => write!(
                f,
                "the model does not satisfy clause {number}, at {position}"
            ),
        }
    }
}

/// The rule that an addition breaks. A hint is given as written: negative for a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The lemma has this id, as does a live clause.
    IdInUse(u64),
    /// The lemma is empty, and its hints reach no conflict.
    NoConflict,
    /// The lemma is not RUP, and no hint names this live clause, which is a candidate.
    CandidateLeftOut(u64),
    /// This hint names no live clause.
    NotLive(i64),
    /// This hint is neither falsified, unit nor satisfied.
    NotUnit(i64),
    /// The step has no witness, and this hint names a clause without the negated pivot.
    NotACandidate(i64),
    /// Never given: candidates may come in any order.
    OutOfOrder(i64),
    /// The hints that follow this one reach no conflict.
    CandidateFails(i64),
    /// This hint starts two groups.
    NamedTwice(i64),
    /// The witness gives this variable two different values.
    TwoValues(u32),
    /// The witness makes no literal of the lemma true, and no group bears the lemma's own id.
    LemmaLeftOut,
}

impl Display for Reason {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (hint, fault) = match self {
            Self::IdInUse(id) => return write!(f, "id {id} already belongs to a live clause"),
            Self::NoConflict => return write!(f, "the empty clause's hints reach no conflict"),
            Self::CandidateLeftOut(id) => {
                return write!(f, "no conflict, and RAT candidate {id} is left out");
            }
            Self::TwoValues(variable) => {
                return write!(f, "the witness gives variable {variable} two values");
            }
            Self::LemmaLeftOut => {
                let own = "the lemma's own group is left out";
                return write!(f, "the witness does not satisfy the lemma, and {own}");
            }
            Self::NamedTwice(hint) => (hint, "there twice: a candidate has one group"),
            Self::NotLive(hint) => (hint, "not a live clause"),
            Self::NotUnit(hint) => (hint, "not unit: several of its literals are unassigned"),
            Self::NotACandidate(hint) => (hint, "no RAT candidate: it lacks the negated pivot"),
            Self::OutOfOrder(hint) => (hint, "out of order: RAT candidates must ascend strictly"),
            Self::CandidateFails(hint) => (hint, "a RAT candidate whose hints reach no conflict"),
        };
        write!(f, "hint {hint} is {fault}")
    }
}
