//! Many steps in three buffers, so that reading a step allocates nothing.
//!
//! A reader appends a step's literals and hints, and then closes the step. So the buffers may end
//! with numbers that belong to no step yet.

use super::{Operation, Position, ProofStep};

/// Consecutive steps: what a reader hands to the next stage. Its buffers are meant to be reused.
#[derive(Debug, Default)]
pub struct StepBatch {
    pub(crate) literals: Vec<i32>,
    pub(crate) hints: Vec<i64>,
    heads: Vec<StepHead>,
}

/// A step without its lists, which start where those of the step before it end.
#[derive(Clone, Copy, Debug)]
struct StepHead {
    kind: Operation,
    is_partial: bool,
    id: u64,
    literals_end: usize,
    hints_end: usize,
    position: Position,
}

impl StepBatch {
    /// The steps, in file order.
    #[inline]
    pub fn steps(&self) -> impl ExactSizeIterator<Item = ProofStep<'_>> {
        let mut starts = (0, 0);
        self.heads.iter().map(move |head| {
            let ends = (head.literals_end, head.hints_end);
            self.assemble(head, std::mem::replace(&mut starts, ends))
        })
    }

    #[inline]
    pub(crate) fn step(&self, index: usize) -> ProofStep<'_> {
        self.assemble(&self.heads[index], self.starts(index))
    }

    /// How many steps there are.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.heads.len()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// The number of steps, literals and hints together, by which a batch counts as full.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.heads.len() + self.literals.len() + self.hints.len()
    }

    /// Appends a copy of a step.
    #[inline]
    pub(crate) fn push(&mut self, step: ProofStep<'_>) {
        self.literals.extend_from_slice(step.literals);
        self.hints.extend_from_slice(step.hints);
        self.close(step.kind, step.id, step.position);
    }

    /// Makes a step of the literals and hints that follow the last step.
    #[inline]
    pub(crate) fn close(&mut self, kind: Operation, id: u64, position: Position) {
        self.heads.push(StepHead {
            kind,
            is_partial: false,
            id,
            literals_end: self.literals.len(),
            hints_end: self.hints.len(),
            position,
        });
    }

    /// Gives the last step the hints that were appended after it was closed.
    #[inline]
    pub(crate) fn attach_hints(&mut self) {
        if let Some(last) = self.heads.last_mut() {
            last.hints_end = self.hints.len();
        }
    }

    /// Says that the last step goes on in the next one.
    pub(crate) fn mark_partial(&mut self) {
        if let Some(last) = self.heads.last_mut() {
            last.is_partial = true;
        }
    }

    /// Keeps the first `steps` steps, and drops all numbers after them.
    pub(crate) fn truncate(&mut self, steps: usize) {
        let (literals, hints) = self.starts(steps);
        self.literals.truncate(literals);
        self.hints.truncate(hints);
        self.heads.truncate(steps);
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// Replaces the contents of `out` by the closed steps. The literals of an open step stay here.
    pub(crate) fn move_closed_steps(&mut self, out: &mut StepBatch) {
        out.clear();
        if let Some(&StepHead { literals_end, .. }) = self.heads.last() {
            std::mem::swap(self, out);
            self.literals.extend(out.literals.drain(literals_end..));
        }
    }

    /// Where the literals and the hints of a step start.
    #[inline]
    fn starts(&self, index: usize) -> (usize, usize) {
        let previous = self.heads[..index].last();
        previous.map_or((0, 0), |head| (head.literals_end, head.hints_end))
    }

    #[inline]
    fn assemble(&self, head: &StepHead, (literals, hints): (usize, usize)) -> ProofStep<'_> {
        ProofStep {
            kind: head.kind,
            id: head.id,
            literals: &self.literals[literals..head.literals_end],
            hints: &self.hints[hints..head.hints_end],
            is_partial: head.is_partial,
            position: head.position,
        }
    }
}
