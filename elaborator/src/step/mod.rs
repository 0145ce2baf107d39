//! Clauses and steps as files write them, before any meaning is attached.

mod format;
mod hinted;
mod position;
mod witness;

pub use format::{Format, UnknownFormat};
pub use hinted::{HintedBatch, HintedKind, HintedStep, LratStep};
pub use position::{Encoding, Position};
pub use witness::{HalfPair, Witnessed, Witnesses};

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

/// Consecutive steps in one allocation: what a reader hands to the next stage.
#[derive(Debug, Default)]
pub struct Batch {
    pub(crate) literals: Vec<i32>,
    pub(crate) entries: Vec<Entry>,
}

/// A step of a batch. Its literals end at `end`, and start where the previous step's end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) kind: StepKind,
    pub(crate) end: usize,
    pub(crate) position: Position,
}

impl Batch {
    /// The steps, in file order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        let mut start = 0;
        self.entries.iter().map(move |entry| {
            let literals = &self.literals[start..entry.end];
            start = entry.end;
            Step {
                kind: entry.kind,
                literals,
                position: entry.position,
            }
        })
    }
}
