//! The results of an engine: the justifications of some lemmas of a window.
//!
//! An engine appends a lemma's hints and witness to two shared vectors, and then records the lemma.
//! So a batch needs no allocation for each lemma, and lemmas can be recorded in any order.

use std::ops::Range;

use crate::data::clause::ClauseId;
use crate::data::justification::Justification;
use crate::data::lit::Lit;
use crate::data::substitution::Mapping;

/// A range of neighbouring lemmas.
pub(crate) type Window = Range<ClauseId>;

/// The justifications found for some lemmas of a window.
#[derive(Clone, Debug)]
pub(crate) struct HintBatch {
    /// The end of the window.
    end: ClauseId,
    /// For each lemma from the end backward, its index in `ends`, or 0 if it has no justification.
    places: Vec<u32>,
    /// Where each justification ends, after a first entry of zeros.
    ends: Vec<Boundary>,
    /// An engine appends a lemma's hints and witness to these, and then calls
    /// [`HintBatch::record`].
    pub(super) hints: Vec<ClauseId>,
    pub(super) witnesses: Vec<Mapping>,
}

/// Where one justification ends in the shared vectors, with its pivot.
#[derive(Clone, Copy, Debug, Default)]
struct Boundary {
    hints: usize,
    witnesses: usize,
    pivot: Option<Lit>,
}

impl HintBatch {
    /// An empty batch for lemmas before `end`.
    pub(crate) fn new(end: ClauseId) -> Self {
        HintBatch {
            end,
            places: Vec::new(),
            ends: vec![Boundary::default()],
            hints: Vec::new(),
            witnesses: Vec::new(),
        }
    }

    /// Empties the batch and keeps its allocations, for lemmas before `end`.
    #[inline]
    pub(crate) fn reset(&mut self, end: ClauseId) {
        self.end = end;
        self.places.clear();
        self.ends.truncate(1);
        self.discard();
    }

    /// Makes what was appended since the last record the justification of `lemma`.
    #[inline]
    pub(super) fn record(&mut self, lemma: ClauseId, pivot: Option<Lit>) {
        debug_assert!(lemma < self.end);
        let index = self.end.index() - 1 - lemma.index();
        self.places.resize(self.places.len().max(index + 1), 0);
        self.places[index] = self.ends.len() as u32;
        self.ends.push(Boundary {
            hints: self.hints.len(),
            witnesses: self.witnesses.len(),
            pivot,
        });
    }

    /// Drops what was appended since the last record.
    #[inline]
    pub(super) fn discard(&mut self) {
        let last = self.ends[self.ends.len() - 1];
        self.hints.truncate(last.hints);
        self.witnesses.truncate(last.witnesses);
    }

    /// Records a RUP lemma whose hints needed no search.
    pub(crate) fn record_known(&mut self, lemma: ClauseId, hints: &[ClauseId]) {
        self.hints.extend_from_slice(hints);
        self.record(lemma, None);
    }

    #[inline]
    pub(crate) fn get(&self, lemma: ClauseId) -> Option<Justification<'_>> {
        let place = *self.places.get(self.end.index() - 1 - lemma.index())? as usize;
        let (before, end) = (self.ends[place.checked_sub(1)?], self.ends[place]);
        Some(Justification {
            pivot: end.pivot,
            witness: &self.witnesses[before.witnesses..end.witnesses],
            hints: &self.hints[before.hints..end.hints],
        })
    }
}
