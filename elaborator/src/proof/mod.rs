//! A formula and its proof in memory, with the forward pass done.
//!
//! Reading is a pipeline: the readers' batches are [`normalise`]d, the [`builder`] stores each
//! lemma and matches each deletion, and the [`forward`] pass propagates until the first conflict.
//! What comes out is a lifetime for every clause, so that any lemma can be checked on its own.

mod builder;
mod forward;
pub(crate) mod journal;
mod live;
pub(crate) mod load;
mod normalise;
pub(crate) mod units;

use std::ops::Range;

use crate::Position;
use crate::lit::{Lit, PerVar};
use crate::store::{ClauseId, ClauseSet, Store};
use journal::{Action, Journal};
use units::{Derived, Units};

/// A formula, a DRAT proof and perhaps a target, ready for [`Proof::elaborate`].
#[derive(Debug)]
pub struct Proof {
    /// The formula's clauses; then the lemmas, each followed by the top-level units that it brings
    /// about; then the clauses of the target that are not live; then the empty clause.
    pub(crate) store: Store,
    /// The number that the files use for each variable.
    pub(crate) names: PerVar<u32>,
    /// The ids of the lemmas and of the units between them.
    pub(crate) lemmas: Range<ClauseId>,
    /// The formula's clauses that were written with a repeated literal.
    pub(crate) repeating: ClauseSet,
    /// When each clause of two or more literals stops mattering to propagation, in that order.
    pub(crate) departures: Vec<Departure>,
    pub(crate) units: Units,
    pub(crate) derived: Derived,
    /// The clauses that must be live at the end, or `None` with neither conflict nor target.
    pub(crate) goals: Option<Vec<ClauseId>>,
    /// Where the target has each clause that propagation must derive, from `lemmas.end` on.
    pub(crate) wanted: Vec<(u64, Position)>,
    pub(crate) journal: Journal,
    pub(crate) summary: Summary,
}

/// A clause serves the lemmas after it and before `until`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Departure {
    pub(crate) clause: ClauseId,
    pub(crate) until: ClauseId,
}

/// What reading a proof found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The formula's variable count: its header's, or its largest variable if that is more.
    pub variables: u64,
    /// The formula's clauses.
    pub clauses: u64,
    /// The proof's additions, with those after the conflict.
    pub lemmas: u64,
    /// The proof's deletions, with those after the conflict.
    pub deletions: u64,
    /// The deletions that [`Deletions`](crate::Deletions) set aside.
    pub ignored_deletions: u64,
    /// The deletions of clauses that were not live.
    pub absent_deletions: u64,
    /// The size of the proof.
    pub bytes_read: u64,
    /// Where the proof's last step starts, if it is incomplete.
    pub cut_off: Option<Position>,
    /// Where propagation first conflicts.
    pub conflict: Conflict,
}

/// Where propagation first conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conflict {
    /// Nowhere.
    #[default]
    None,
    /// On the formula alone.
    Formula,
    /// After a lemma.
    Proof,
}

impl Proof {
    /// What reading found.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// How many variables occur.
    pub(crate) fn variables(&self) -> usize {
        self.names.0.len() - 1
    }

    /// The ids of the formula's clauses.
    pub(crate) fn originals(&self) -> Range<ClauseId> {
        ClauseId(1)..self.lemmas.start
    }

    /// Whether LRAT hints name a clause by its id here. One that repeats a literal is derived again.
    #[inline]
    pub(crate) fn keeps_id(&self, clause: ClauseId) -> bool {
        clause < self.lemmas.start && !self.repeating.contains(clause)
    }

    /// A literal as the files write it.
    #[inline]
    pub(crate) fn name(&self, lit: Lit) -> i32 {
        let name = self.names[lit.var()] as i32;
        if lit.is_negative() { -name } else { name }
    }

    /// A clause as the files write it, without repeats.
    pub(crate) fn named(&self, clause: ClauseId) -> impl Iterator<Item = i32> {
        self.store[clause].iter().map(|&lit| self.name(lit))
    }

    /// For each clause, the moment from which a deletion that counts has removed it.
    /// Clauses that neither the formula nor a step adds are never live.
    pub(crate) fn deaths(&self) -> Vec<ClauseId> {
        let mut deaths = vec![ClauseId::NONE; self.store.end().index()];
        deaths[1..self.lemmas.start.index()].fill(ClauseId::NEVER);
        let mut now = self.lemmas.start;
        for entry in self.journal.entries() {
            match entry.action {
                Action::Add(lemma) => {
                    (deaths[lemma.index()], now) = (ClauseId::NEVER, lemma.next())
                }
                Action::Delete(clause) => deaths[clause.index()] = now,
                Action::Keep(_) | Action::Absent => {}
            }
        }
        deaths
    }
}
