//! Where the engines put what they find.

use std::ops::Range;

use crate::clause::ClauseId;
use crate::justification::Justification;
use crate::lit::Lit;
use crate::substitution::Mapping;

/// Neighbouring lemmas that are checked against one set of clauses.
pub(crate) type Window = Range<ClauseId>;

/// The justifications found so far for the lemmas of a window.
#[derive(Debug)]
pub(crate) struct Findings {
    start: ClauseId,
    /// For each lemma, its place in `ends`, or 0.
    places: Vec<u32>,
    /// Where each justification ends, after a first entry of zeros.
    ends: Vec<End>,
    /// An engine appends a lemma's hints and witness to these, and then calls [`Findings::record`].
    pub(super) hints: Vec<ClauseId>,
    pub(super) witnesses: Vec<Mapping>,
}

#[derive(Clone, Copy, Debug, Default)]
struct End {
    hints: usize,
    witnesses: usize,
    pivot: Option<Lit>,
    is_final: bool,
}

impl Default for Findings {
    fn default() -> Self {
        Findings {
            start: ClauseId::NONE,
            places: Vec::new(),
            ends: vec![End::default()],
            hints: Vec::new(),
            witnesses: Vec::new(),
        }
    }
}

impl Findings {
    pub(crate) fn reset(&mut self, window: &Window) {
        self.start = window.start;
        self.places.clear();
        self.places
            .resize(window.end.index() - window.start.index(), 0);
        self.ends.truncate(1);
        self.discard();
    }

    /// Gives `lemma` what was appended since the last call.
    #[inline]
    pub(super) fn record(&mut self, lemma: ClauseId, pivot: Option<Lit>) {
        self.places[lemma.index() - self.start.index()] = self.ends.len() as u32;
        self.ends.push(End {
            hints: self.hints.len(),
            witnesses: self.witnesses.len(),
            pivot,
            is_final: false,
        });
    }

    /// Drops what was appended since the last record.
    pub(super) fn discard(&mut self) {
        let last = self.ends[self.ends.len() - 1];
        self.hints.truncate(last.hints);
        self.witnesses.truncate(last.witnesses);
    }

    /// Notes that the last record has a group for every candidate that the core can come to hold.
    pub(crate) fn mark_final(&mut self) {
        if let Some(last) = self.ends.last_mut() {
            last.is_final = true;
        }
    }

    pub(crate) fn is_final(&self, lemma: ClauseId) -> bool {
        self.ends[self.places[lemma.index() - self.start.index()] as usize].is_final
    }

    /// Records a RUP lemma whose hints were known before.
    pub(crate) fn record_known(&mut self, lemma: ClauseId, hints: &[ClauseId]) {
        self.hints.extend_from_slice(hints);
        self.record(lemma, None);
    }

    #[inline]
    pub(crate) fn get(&self, lemma: ClauseId) -> Option<Justification<'_>> {
        let place = self.places[lemma.index() - self.start.index()] as usize;
        let (before, end) = (self.ends[place.checked_sub(1)?], self.ends[place]);
        Some(Justification {
            pivot: end.pivot,
            witness: &self.witnesses[before.witnesses..end.witnesses],
            hints: &self.hints[before.hints..end.hints],
        })
    }
}
