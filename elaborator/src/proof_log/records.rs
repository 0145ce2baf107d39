//! The lemmas of the core with their hints, between the backward pass and the writers.
//!
//! They arrive latest lemma first, and are read earliest first.

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::data::clause::ClauseId;
use crate::data::justification::Justification;
use crate::data::lit::Lit;
use crate::interface::error::Error;
use crate::tape::{Budget, Reader, Tape, Writer};

/// A lemma of the core.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) lemma: ClauseId,
    pub(crate) literals: &'a [Lit],
    pub(crate) justification: Justification<'a>,
    /// The clauses that no later lemma needs.
    pub(crate) released: &'a [ClauseId],
}

impl Record<'_> {
    /// The literals in their order, but for the pivot.
    pub(crate) fn pivot_first(&self) -> impl Iterator<Item = Lit> {
        let pivot = self.justification.pivot;
        let others = (self.literals.iter().copied()).filter(move |&lit| Some(lit) != pivot);
        pivot.into_iter().chain(others)
    }
}

#[derive(Debug)]
pub(crate) struct Records(Tape<5>);

#[derive(Debug)]
pub(crate) struct RecordWriter(Writer<5>);

impl RecordWriter {
    pub(crate) fn new(budget: &Arc<Budget>, allowance: Option<u64>) -> Self {
        RecordWriter(Writer::new(budget).within(allowance.unwrap_or(u64::MAX)))
    }

    #[inline]
    pub(crate) fn push(&mut self, record: Record) -> Result<(), Error> {
        let Justification {
            pivot,
            witness,
            hints,
        } = record.justification;
        let head = [record.lemma.0, pivot.unwrap_or(Lit::NONE).0];
        self.0.push([
            &head[..1 + usize::from(pivot.is_some())],
            cast_slice(record.literals),
            cast_slice(witness),
            cast_slice(hints),
            cast_slice(record.released),
        ])
    }

    pub(crate) fn finish(self) -> Result<Records, Error> {
        self.0.finish().map(Records)
    }
}

impl Records {
    /// How many blocks they make. Each can be read by any thread, and its text fits in cache.
    pub(crate) fn blocks(&self) -> usize {
        self.0.pages()
    }

    pub(crate) fn reader(&self) -> RecordReader<'_> {
        RecordReader {
            tape: &self.0,
            reader: self.0.reader(),
        }
    }
}

pub(crate) struct RecordReader<'a> {
    tape: &'a Tape<5>,
    reader: Reader<'a, 5>,
}

impl RecordReader<'_> {
    /// Shows `visit` the records of a block, earliest first. Block 0 has the earliest of all.
    #[inline]
    pub(crate) fn read(
        &mut self,
        block: usize,
        mut visit: impl FnMut(Record) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for record in self.tape.page(self.tape.pages() - 1 - block).rev() {
            let [head, literals, witness, hints, released] = self.reader.get(record)?;
            visit(Record {
                lemma: ClauseId(head[0]),
                literals: cast_slice(literals),
                justification: Justification {
                    pivot: head.get(1).copied().map(Lit),
                    witness: cast_slice(witness),
                    hints: cast_slice(hints),
                },
                released: cast_slice(released),
            })?;
        }
        Ok(())
    }
}
