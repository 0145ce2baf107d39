//! Steps that name clauses by ids.

use super::position::Position;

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

/// Consecutive steps with ids, in buffers that are used again.
#[derive(Debug, Default)]
pub struct HintedBatch {
    pub(crate) literals: Vec<i32>,
    pub(crate) hints: Vec<i64>,
    pub(crate) entries: Vec<HintedEntry>,
}

/// A step of a batch. Its literals and its hints start where the previous step's end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HintedEntry {
    pub(crate) kind: HintedKind,
    pub(crate) id: u64,
    pub(crate) literals_end: usize,
    pub(crate) hints_end: usize,
    pub(crate) position: Position,
}

impl HintedBatch {
    /// The steps, in file order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = HintedStep<'_>> {
        (0..self.entries.len()).map(|index| self.step(index))
    }

    #[inline]
    pub(crate) fn step(&self, index: usize) -> HintedStep<'_> {
        let (entry, (literals, hints)) = (&self.entries[index], self.starts(index));
        HintedStep {
            kind: entry.kind,
            id: entry.id,
            literals: &self.literals[literals..entry.literals_end],
            hints: &self.hints[hints..entry.hints_end],
            position: entry.position,
        }
    }

    /// Makes a step of the literals and hints that follow the last one.
    #[inline]
    pub(crate) fn close(&mut self, kind: HintedKind, id: u64, position: Position) {
        self.entries.push(HintedEntry {
            kind,
            id,
            literals_end: self.literals.len(),
            hints_end: self.hints.len(),
            position,
        });
    }

    /// Keeps the first `steps` steps, and nothing of an unfinished one.
    pub(crate) fn truncate(&mut self, steps: usize) {
        let (literals, hints) = self.starts(steps);
        self.literals.truncate(literals);
        self.hints.truncate(hints);
        self.entries.truncate(steps);
    }

    /// Where the literals and the hints of a step start.
    #[inline]
    fn starts(&self, index: usize) -> (usize, usize) {
        let previous = self.entries[..index].last();
        previous.map_or((0, 0), |entry| (entry.literals_end, entry.hints_end))
    }
}
