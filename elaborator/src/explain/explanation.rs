//! What an explanation consists of. These types are public, and hold literals as the files write
//! them.

use crate::interface::failure::Failure;
use crate::step::Position;

/// What is wrong with a proof. It prints as a few lines for a person, with long lists shortened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The first invalid lemma, whether or not a refutation needs it. In a proof of satisfiability
    /// it is the first invalid deletion.
    pub invalid: Option<InvalidLemma>,
    /// The first clause of the target that is missing, if the lemmas are taken on trust.
    pub missing: Option<MissingClause>,
    /// In a proof of satisfiability, the conflict that ends it.
    pub unwanted: Option<UnwantedConflict>,
    /// In a proof of satisfiability whose steps are valid, the clauses that it does not delete.
    pub left: Option<ClausesLeft>,
    /// Whether propagation conflicts somewhere, if the lemmas are taken on trust.
    pub conflict: bool,
    /// Where the proof's last step starts, if it is incomplete.
    pub cut_off: Option<Position>,
    /// The deletions of clauses that were not live, up to the invalid step. Under
    /// [`Options::memory`](crate::Options::memory) these may be only the first.
    pub absent_deletions: Vec<Deletion>,
    /// How many more such deletions there are.
    pub unlisted_absent_deletions: u64,
    /// Whether all this is about the second reading of a DPR or DSR proof, with every deletion
    /// honoured. That is so if the proof gets further that way.
    pub second_reading: bool,
    /// Whether the trusted clauses count as live from the start of the proof. That is so if a RAT, PR
    /// or SR step had to be checked against those that follow it.
    pub trusted_first: bool,
    pub(super) purpose: Purpose,
    /// The first step that was looked at, if the proof was a stream whose start is forgotten.
    pub(super) first_known_step: Option<u64>,
}

/// What a proof was meant to end in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Conflict,
    Target,
    NoClause,
}

/// An invalid lemma, with the evidence and perhaps the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidLemma {
    /// The lemma and its place.
    pub failure: Failure,
    /// Shows that the lemma is invalid. It is empty for an original clause that the formula lacks.
    pub witness: Counterexample,
    /// Deletions without which it would hold, in proof order. If one is enough, there is one.
    /// Otherwise none of them can be spared. Empty if no deleted clauses would help.
    ///
    /// A deleted clause may be a candidate of a PR or SR step. It then counts only if the live
    /// clauses imply its image, or if it helps to make the lemma RUP.
    pub deletions: Vec<Deletion>,
    /// The deletions that were ignored, of the candidates that the counterexample names.
    pub ignored_deletions: Vec<Deletion>,
}

/// A clause of the target that is neither live at the end of the proof nor RUP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MissingClause {
    /// Which clause of the target, counted from 1.
    pub index: u64,
    /// Where it starts in the target.
    pub position: Position,
    /// Its literals.
    pub clause: Vec<i32>,
    /// The true literals when propagation stops, starting with the clause's negated literals.
    pub assignment: Vec<i32>,
    /// The last deletion of this very clause, or else as [`InvalidLemma::deletions`].
    pub deletions: Vec<Deletion>,
}

/// A conflict in a proof of satisfiability.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnwantedConflict {
    /// The addition that brings it, or `None` if the formula does.
    pub addition: Option<Failure>,
    /// The literals that propagation makes true, in their order.
    pub assignment: Vec<i32>,
    /// A live clause that they falsify.
    pub clause: Vec<i32>,
}

/// The clauses that are live at the end of a proof of satisfiability.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClausesLeft {
    /// How many there are.
    pub count: u64,
    /// The clauses in the order of their addition. Under
    /// [`Options::memory`](crate::Options::memory) these may be only the first.
    pub clauses: Vec<Vec<i32>>,
}

/// A deletion step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Deletion {
    /// Its number among the proof's additions and deletions, counted from 1.
    pub step: u64,
    /// Where it starts.
    pub position: Position,
    /// The clause: as it was added, or as the deletion writes it if it was not live.
    pub clause: Vec<i32>,
}

/// Shows that a lemma is not RUP, and that nothing else justifies it.
///
/// Under each of its assignments no live clause is falsified or unit. So propagation from any
/// part of one stays within it, and cannot conflict.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The true literals when propagation stops, starting with the lemma's negated literals.
    pub assignment: Vec<i32>,
    /// One entry for each literal of the lemma, if it may be a RAT step.
    pub pivots: Vec<FailedPivot>,
    /// For a PR or SR step, a candidate that fails.
    pub candidate: Option<FailedCandidate>,
    /// For a PR or SR step, a variable that it gives two values. It then has no candidates.
    pub two_values: Option<u32>,
}

/// The earlier name of [`Counterexample`].
pub use Counterexample as Witness;

/// Shows that a lemma is not RAT on one of its literals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedPivot {
    /// That literal.
    pub pivot: i32,
    /// A live clause with the negated pivot, whose resolvent with the lemma is not RUP.
    pub candidate: Vec<i32>,
    /// What becomes true beyond [`Counterexample::assignment`] when the resolvent is assumed false.
    pub assignment: Vec<i32>,
}

/// Shows that a PR or SR step is invalid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedCandidate {
    /// A live clause, or the lemma.
    pub clause: Vec<i32>,
    /// Whether it is the lemma, of which the step makes no literal true.
    pub is_lemma: bool,
    /// What the step maps it to, without false literals and repeats.
    pub image: Vec<i32>,
    /// What becomes true beyond [`Counterexample::assignment`] when the image is assumed false too.
    pub assignment: Vec<i32>,
}
