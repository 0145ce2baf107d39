//! A step type for each family of formats, and its conversion to or from [`ProofStep`].

use crate::step::{Operation, Position, ProofStep, StepBatch};

/// What a step does with its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// Adds it. Every clause of a formula is an addition.
    Add,
    /// Deletes one copy of it.
    Delete,
}

/// One clause of a formula, or one step of a DRAT, DPR or DSR proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    /// Addition or deletion.
    pub kind: StepKind,
    /// The literals as written, with any witness and without the closing zero. None is 0 or `i32::MIN`.
    pub literals: &'a [i32],
    /// Where the step starts.
    pub position: Position,
}

impl<'a> Step<'a> {
    pub(super) fn of(step: ProofStep<'a>) -> Self {
        Step {
            kind: match step.kind {
                Operation::Delete => StepKind::Delete,
                _ => StepKind::Add,
            },
            literals: step.literals,
            position: step.position,
        }
    }
}

impl StepKind {
    pub(super) fn with_literals(self, literals: &[i32]) -> ProofStep<'_> {
        match self {
            StepKind::Add => ProofStep::add(literals),
            StepKind::Delete => ProofStep::delete(literals),
        }
    }
}

/// Consecutive [`Step`]s, in buffers that are used again.
#[derive(Debug, Default)]
pub struct Batch(pub(super) StepBatch);

impl Batch {
    /// The steps, in file order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.0.steps().map(Step::of)
    }
}

/// One step of an LRAT, LPR, LSR or GRIT proof. Ids run from 1 to 2^63 - 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LratStep<'a> {
    /// Adds a clause.
    Add {
        /// The name by which later steps know it.
        id: u64,
        /// The literals as written, without the closing zero. The first is the pivot.
        literals: &'a [i32],
        /// The ids of the clauses that justify it. A negative one names a RAT candidate.
        hints: &'a [i64],
    },
    /// Deletes clauses.
    Delete {
        /// Which ones.
        ids: &'a [u64],
    },
}

/// What a [`HintedStep`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintedKind {
    /// Gives an id to a clause of the formula: FRAT's `o`.
    Original,
    /// Adds a lemma. In GRIT, one without hints restates a clause of the formula.
    Add,
    /// Deletes the clauses whose ids stand in `hints`. In FRAT that is one, which `id` names too.
    Delete,
    /// Says that a clause is live at the end: FRAT's `f`.
    Finalise,
    /// Changes ids, all at once: FRAT's `r`. In `hints`, each old id is followed by the new one.
    Relocate,
}

/// One step of an LRAT, LPR, LSR, FRAT or GRIT proof. Ids run from 1 to 2^63 - 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HintedStep<'a> {
    /// What it does.
    pub kind: HintedKind,
    /// The id that it starts with, or 0 if it has none.
    pub id: u64,
    /// The literals as written, with any witness and without the closing zero.
    pub literals: &'a [i32],
    /// The ids that it lists. Only in an addition can one be negative, and then names a candidate.
    pub hints: &'a [i64],
    /// Where the step starts.
    pub position: Position,
}

impl<'a> HintedStep<'a> {
    fn of(step: ProofStep<'a>) -> Self {
        HintedStep {
            kind: match step.kind {
                Operation::Original => HintedKind::Original,
                Operation::Add | Operation::Trust => HintedKind::Add,
                Operation::Delete | Operation::DeleteIds => HintedKind::Delete,
                Operation::Finalise => HintedKind::Finalise,
                Operation::Relocate => HintedKind::Relocate,
            },
            id: step.id,
            literals: step.literals,
            hints: step.hints,
            position: step.position,
        }
    }

    pub(super) fn to_proof_step(self) -> ProofStep<'a> {
        let kind = match self.kind {
            HintedKind::Original => Operation::Original,
            HintedKind::Add => Operation::Add,
            HintedKind::Delete => Operation::DeleteIds,
            HintedKind::Finalise => Operation::Finalise,
            HintedKind::Relocate => Operation::Relocate,
        };
        let step = ProofStep::new(kind, self.literals);
        step.with_id(self.id).with_hints(self.hints)
    }
}

/// Consecutive [`HintedStep`]s, in buffers that are used again.
#[derive(Debug, Default)]
pub struct HintedBatch(pub(super) StepBatch);

impl HintedBatch {
    /// The steps, in file order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = HintedStep<'_>> {
        self.0.steps().map(HintedStep::of)
    }
}
