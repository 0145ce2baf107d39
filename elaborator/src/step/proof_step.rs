//! The step itself.

use super::position::Position;

/// What a [`ProofStep`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// Adds a lemma, or in DIMACS a clause. In GRIT, an addition without hints restates a clause
    /// of the formula.
    Add,
    /// Deletes one copy of the clause that has the step's literals.
    Delete,
    /// Deletes the clauses whose ids stand in `hints`. In FRAT there is only one, and the step also
    /// has its `id` and its literals.
    DeleteIds,
    /// Gives an id to a clause of the formula: FRAT's `o`.
    Original,
    /// Says that a clause is live at the end of the proof: FRAT's `f`.
    Finalise,
    /// Changes ids, all at once: FRAT's `r`. In `hints`, each old id is followed by the new one.
    Relocate,
    /// Adds a clause that needs no justification: the `t` of DRAT, DPR and DSR. It has no witness.
    Trust,
}

/// One step of a proof in any format, or one clause of a formula.
///
/// ```
/// use drat2lrat_elaborator::{Operation, ProofStep};
///
/// let lemma = ProofStep::add(&[1, -2]).with_id(9).with_hints(&[3, 4]);
/// assert_eq!((lemma.kind, lemma.id), (Operation::Add, 9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProofStep<'a> {
    /// What it does.
    pub kind: Operation,
    /// The id that it starts with, from 1 to 2^63 - 1, or 0 if it has none.
    pub id: u64,
    /// The literals as written, with any witness and without the closing 0. The first is the pivot.
    /// None is 0 or `i32::MIN`.
    pub literals: &'a [i32],
    /// The ids that it lists. Only in an addition can one be negative: it names a RAT candidate.
    pub hints: &'a [i64],
    /// Whether this is a piece of a long [`Operation::DeleteIds`] that goes on in the next step.
    pub is_partial: bool,
    /// Where the step starts. Writers ignore it.
    pub position: Position,
}

impl<'a> ProofStep<'a> {
    /// A step with neither id nor hints, on line 0.
    #[inline]
    pub const fn new(kind: Operation, literals: &'a [i32]) -> Self {
        ProofStep {
            kind,
            id: 0,
            literals,
            hints: &[],
            is_partial: false,
            position: Position::Line(0),
        }
    }

    /// The addition of a clause.
    #[inline]
    pub const fn add(literals: &'a [i32]) -> Self {
        ProofStep::new(Operation::Add, literals)
    }

    /// The addition of a trusted clause.
    #[inline]
    pub const fn trust(literals: &'a [i32]) -> Self {
        ProofStep::new(Operation::Trust, literals)
    }

    /// The deletion of the clause with these literals.
    #[inline]
    pub const fn delete(literals: &'a [i32]) -> Self {
        ProofStep::new(Operation::Delete, literals)
    }

    /// The deletion of the clauses with these ids.
    #[inline]
    pub fn delete_ids(ids: &'a [u64]) -> Self {
        ProofStep::new(Operation::DeleteIds, &[]).with_hints(bytemuck::cast_slice(ids))
    }

    /// The same step with another id.
    #[inline]
    #[must_use]
    pub const fn with_id(self, id: u64) -> Self {
        ProofStep { id, ..self }
    }

    /// The same step with other literals.
    #[inline]
    #[must_use]
    pub const fn with_literals(self, literals: &'a [i32]) -> Self {
        ProofStep { literals, ..self }
    }

    /// The same step with other hints.
    #[inline]
    #[must_use]
    pub const fn with_hints(self, hints: &'a [i64]) -> Self {
        ProofStep { hints, ..self }
    }

    /// The same step at another position.
    #[inline]
    #[must_use]
    pub const fn at(self, position: Position) -> Self {
        ProofStep { position, ..self }
    }

    /// The ids that a deletion or a relocation lists.
    #[inline]
    pub fn ids(&self) -> &'a [u64] {
        debug_assert!(self.hints.iter().all(|&id| id >= 0));
        bytemuck::cast_slice(self.hints)
    }
}
