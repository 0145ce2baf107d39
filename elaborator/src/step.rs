//! Clauses and steps as files write them, before any meaning is attached.

use std::fmt;

/// The two ways to write a DRAT or LRAT proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Decimal numbers.
    Text,
    /// Groups of seven bits.
    Binary,
}

/// Where something starts in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// A line of a text file, counted from 1.
    Line(u64),
    /// An offset into a binary file, counted from 0.
    Byte(u64),
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Position::Line(line) => write!(f, "line {line}"),
            Position::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}

/// What a step does with its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// Adds it. Every clause of a formula is an addition.
    Add,
    /// Deletes one copy of it.
    Delete,
}

/// One clause of a formula, or one step of a DRAT proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    /// Addition or deletion.
    pub kind: StepKind,
    /// The literals as written, without the closing zero. None is 0 or `i32::MIN`.
    pub literals: &'a [i32],
    /// Where the step starts.
    pub position: Position,
}

/// One step of an LRAT or GRIT proof. Ids run from 1 to 2^63 - 1.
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
