//! What the forward pass derives: the top-level units, and the hints that justify them.
//!
//! Each top-level unit becomes a lemma of its own. Later hints cite that one clause instead of the
//! chain of reasons behind it.

use std::ops::Range;

use crate::lit::Lit;
use crate::store::{ClauseId, ClauseSet};

/// A literal that propagation alone makes true, for the lemmas after `clause` and before `until`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    pub(crate) lit: Lit,
    /// The unit clause that states it.
    pub(crate) clause: ClauseId,
    pub(crate) until: ClauseId,
}

impl Unit {
    pub(crate) fn holds_at(&self, moment: ClauseId) -> bool {
        self.clause < moment && moment < self.until
    }
}

/// Every top-level unit of the proof. At any lemma, those that hold are closed under propagation.
#[derive(Debug, Default)]
pub(crate) struct Units {
    /// Ascending by `clause`.
    pub(super) by_start: Vec<Unit>,
    /// Those that end, ascending by `until`. Only strict deletions end a unit.
    pub(super) by_end: Vec<Unit>,
}

impl Units {
    /// The units that start before a moment.
    pub(crate) fn before(&self, moment: ClauseId) -> &[Unit] {
        &self.by_start[..self.by_start.partition_point(|unit| unit.clause < moment)]
    }

    /// The moments around this one between which no unit starts or ends.
    pub(crate) fn steady(&self, moment: ClauseId) -> Range<ClauseId> {
        let (started, unstarted) = self.by_start.split_at(self.before(moment).len());
        let (ended, lasting) = self
            .by_end
            .split_at(self.by_end.partition_point(|unit| unit.until <= moment));
        let past = [
            started.last().map(|unit| unit.clause.next()),
            ended.last().map(|unit| unit.until),
        ];
        let future = [
            unstarted.first().map(|unit| unit.clause.next()),
            lasting.first().map(|unit| unit.until),
        ];
        let start = past.into_iter().flatten().max().unwrap_or(ClauseId::NONE);
        start
            ..future
                .into_iter()
                .flatten()
                .min()
                .unwrap_or(ClauseId::NEVER)
    }

    /// The units that start or end between two moments, in either order. Some may come twice.
    pub(crate) fn changing(
        &self,
        from: ClauseId,
        to: ClauseId,
    ) -> impl Iterator<Item = &Unit> + Clone {
        let (early, late) = (from.min(to), from.max(to));
        let starting = between(&self.by_start, early..late, |unit| unit.clause);
        let ending = between(&self.by_end, early..late, |unit| ClauseId(unit.until.0 - 1));
        starting.iter().chain(ending)
    }
}

fn between(units: &[Unit], range: Range<ClauseId>, key: impl Fn(&Unit) -> ClauseId) -> &[Unit] {
    let later = &units[units.partition_point(|unit| key(unit) < range.start)..];
    &later[..later
        .iter()
        .take_while(|unit| key(unit) < range.end)
        .count()]
}

/// The lemmas that are ours and not the solver's. Their hints are known from the start.
#[derive(Debug, Default)]
pub(crate) struct Derived {
    members: ClauseSet,
    /// Each lemma, ascending, with the end of its hints.
    lemmas: Vec<(ClauseId, usize)>,
    hints: Vec<ClauseId>,
}

impl Derived {
    pub(super) fn push(&mut self, lemma: ClauseId, hints: impl IntoIterator<Item = ClauseId>) {
        self.members.insert(lemma);
        self.hints.extend(hints);
        self.lemmas.push((lemma, self.hints.len()));
    }

    #[inline]
    pub(crate) fn contains(&self, lemma: ClauseId) -> bool {
        self.members.contains(lemma)
    }

    #[inline]
    pub(crate) fn hints(&self, lemma: ClauseId) -> Option<&[ClauseId]> {
        if !self.contains(lemma) {
            return None;
        }
        let found = self.lemmas.partition_point(|&(other, _)| other < lemma);
        let start = found
            .checked_sub(1)
            .map_or(0, |before| self.lemmas[before].1);
        Some(&self.hints[start..self.lemmas[found].1])
    }
}
