//! The lemmas of the core with their hints, between the backward pass and the writers.
//!
//! They arrive latest lemma first, and are read earliest first.

use std::cmp::Ordering;
use std::ops::Range;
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

impl<'a> Record<'a> {
    #[inline]
    fn from_lists([head, literals, witness, hints, released]: [&'a [u32]; 5]) -> Self {
        Record {
            lemma: ClauseId(head[0]),
            literals: cast_slice(literals),
            justification: Justification {
                pivot: head.get(1).copied().map(Lit),
                witness: cast_slice(witness),
                hints: cast_slice(hints),
            },
            released: cast_slice(released),
        }
    }

    /// The literals in their order, but for the pivot.
    pub(crate) fn pivot_first(&self) -> impl Iterator<Item = Lit> {
        let pivot = self.justification.pivot;
        let others = (self.literals.iter().copied()).filter(move |&lit| Some(lit) != pivot);
        pivot.into_iter().chain(others)
    }
}

#[derive(Clone, Debug)]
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

    pub(crate) fn latest_first(&self) -> RecordFinder<'_> {
        RecordFinder {
            reader: self.0.reader(),
            unread: 0..self.0.len(),
        }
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
            visit(Record::from_lists(self.reader.get(record)?))?;
        }
        Ok(())
    }
}

/// Finds records in the order in which they were written, latest lemma first.
pub(crate) struct RecordFinder<'a> {
    reader: Reader<'a, 5>,
    unread: Range<u64>,
}

impl RecordFinder<'_> {
    /// The record of a lemma, if it has one. Lemmas must come in descending order.
    #[inline]
    pub(crate) fn find(&mut self, lemma: ClauseId) -> Result<Option<Record<'_>>, Error> {
        while !self.unread.is_empty() {
            let [head, ..] = self.reader.get(self.unread.start)?;
            match head[0].cmp(&lemma.0) {
                Ordering::Greater => self.unread.start += 1,
                Ordering::Equal => {
                    let lists = self.reader.get(self.unread.start)?;
                    return Ok(Some(Record::from_lists(lists)));
                }
                Ordering::Less => break,
            }
        }
        Ok(None)
    }
}
