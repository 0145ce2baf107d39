//! The engines answer one question: given these lemmas, which hints justify them?
//!
//! They see the proof a [`Window`] at a time, from its end to its start.

mod arena;
pub(crate) mod candidates;
pub(crate) mod lanes;
mod prefetch;
pub(crate) mod scalar;

use std::ops::Range;

use crate::lit::Lit;
use crate::proof::Departure;
use crate::store::ClauseId;

/// Neighbouring lemmas that are checked against one set of clauses.
pub(crate) type Window = Range<ClauseId>;

/// Stands before each RAT candidate in a list of hints.
pub(crate) const CANDIDATE: ClauseId = ClauseId::NONE;

/// Why a lemma is valid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Justification<'a> {
    /// The pivot of a RAT step.
    pub(crate) pivot: Option<Lit>,
    /// The units under the lemma's negation, in order. A RUP step ends them with its conflict.
    /// A RAT step goes on with [`CANDIDATE`], a candidate and its hints, for each candidate.
    pub(crate) hints: &'a [ClauseId],
}

impl<'a> Justification<'a> {
    /// The hints before the first candidate, and each candidate followed by its own.
    pub(crate) fn parts(
        &self,
    ) -> (
        &'a [ClauseId],
        impl Iterator<Item = &'a [ClauseId]> + Clone + use<'a>,
    ) {
        let mut parts = self.hints.split(|&hint| hint == CANDIDATE);
        (parts.next().unwrap_or_default(), parts)
    }
}

/// The justifications found so far for the lemmas of a window.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    start: ClauseId,
    found: Vec<Option<(Range<usize>, Option<Lit>)>>,
    /// An engine appends a lemma's hints here, and then calls [`Findings::record`].
    hints: Vec<ClauseId>,
}

impl Findings {
    pub(crate) fn reset(&mut self, window: &Window) {
        self.start = window.start;
        self.found.clear();
        self.found
            .resize(window.end.index() - window.start.index(), None);
        self.hints.clear();
    }

    /// Gives `lemma` the hints from `from` on.
    #[inline]
    fn record(&mut self, lemma: ClauseId, pivot: Option<Lit>, from: usize) {
        self.found[lemma.index() - self.start.index()] = Some((from..self.hints.len(), pivot));
    }

    #[inline]
    pub(crate) fn get(&self, lemma: ClauseId) -> Option<Justification<'_>> {
        let (hints, pivot) = self.found[lemma.index() - self.start.index()].clone()?;
        Some(Justification {
            pivot,
            hints: &self.hints[hints],
        })
    }
}

/// The proof's departures, read backward: going back in time, a clause arrives when it was deleted.
#[derive(Debug)]
pub(crate) struct Arrivals<'a>(pub(crate) &'a [Departure]);

impl<'a> Arrivals<'a> {
    /// Whether [`Arrivals::advance`] has anything to do.
    #[inline]
    pub(crate) fn pending(&self, window: &Window) -> bool {
        self.0
            .last()
            .is_some_and(|departure| departure.until > window.start)
    }

    /// The clauses that serve a lemma of this window, and that no earlier call has yielded.
    pub(crate) fn advance(&mut self, window: &Window) -> impl Iterator<Item = Departure> + use<'a> {
        let (waiting, arrived) = self.0.split_at(
            self.0
                .partition_point(|departure| departure.until <= window.start),
        );
        self.0 = waiting;
        let end = window.end;
        arrived
            .iter()
            .rev()
            .copied()
            .filter(move |departure| departure.clause < end)
    }
}
