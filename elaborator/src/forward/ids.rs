//! The ids by which FRAT and LRAT name their clauses.
//!
//! No verdict rests on them. They find the clause that a deletion removes, and the clauses that the
//! solver's hints name, which the backward pass tries before it searches.
//!
//! In LRAT the formula's clauses have the ids 1, 2, and so on. But CaDiCaL as a library derives
//! lemmas while it is still given clauses, and numbers both with one counter. So a clause of the
//! formula gets its id only when a step mentions that id or a higher one, and the ids that lemmas
//! have taken by then are skipped.

use std::collections::VecDeque;

use super::index::Index;
use super::normalise::Clause;
use crate::data::clause::{ClauseId, IdMap};
use crate::data::table::{Slot, Table};
use crate::interface::tuning::fixed::PREFETCH_STEPS;
use crate::step::{Format, Operation, ProofStep, StepBatch};

/// The live clause that has an id. All zeros stand for none.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct NamedClause {
    clause: ClauseId,
    slot: Slot,
}

pub(super) struct Ids {
    clauses: IdMap<NamedClause>,
    /// The most ids that `clauses` may keep in its array, which needs no hashing.
    direct: usize,
    /// LRAT only: the clauses of the formula that have no id yet, and the id that is next in turn.
    unnumbered: std::vec::IntoIter<Slot>,
    next_id: u64,
    /// FRAT only: the clauses of the formula that no step has named yet, and the others.
    unnamed: Index,
    named: Index,
    first_lemma: ClauseId,
    /// The buffer for a lemma's hints.
    hints: Vec<ClauseId>,
    /// The ids that the rest of the batch deletes.
    to_delete: VecDeque<i64>,
}

impl Default for Ids {
    fn default() -> Self {
        Ids {
            clauses: IdMap::new(0),
            direct: 0,
            unnumbered: Vec::new().into_iter(),
            next_id: 1,
            unnamed: Index::new(),
            named: Index::new(),
            first_lemma: ClauseId::NONE,
            hints: Vec::new(),
            to_delete: VecDeque::new(),
        }
    }
}

impl Ids {
    /// Starts on a table that holds the formula. The ids below `direct` need no hash, if the proof
    /// uses most of them.
    pub(super) fn new(formula: &Table, format: Format, variables: usize, direct: usize) -> Self {
        let mut ids = Ids {
            clauses: IdMap::new(formula.len() + 1),
            direct,
            first_lemma: ClauseId(formula.len() as u32 + 1),
            ..Ids::default()
        };
        match format {
            Format::Frat => ids.unnamed = Index::of(formula, variables),
            // GRIT restates each clause that it uses, and the copy is a lemma like any other.
            Format::Grit => {}
            _ => ids.unnumbered = Vec::from_iter(formula.slots()).into_iter(),
        }
        ids
    }

    /// Gives the clauses of the formula their ids, up to the highest that `step` mentions.
    #[inline]
    pub(super) fn number_originals(&mut self, table: &Table, step: ProofStep) {
        if self.unnumbered.len() == 0 {
            return;
        }
        let highest_hint = step.hints.iter().map(|hint| hint.unsigned_abs()).max();
        let own_id = if step.kind == Operation::Add {
            step.id
        } else {
            0
        };
        let end = own_id.max(highest_hint.map_or(0, |hint| hint + 1));
        while self.next_id < end
            && let Some(slot) = self.unnumbered.next()
        {
            self.name(self.next_id, table, slot);
            self.next_id += 1;
        }
        self.next_id += u64::from(self.next_id == own_id);
        if self.unnumbered.len() == 0 {
            self.unnumbered = Vec::new().into_iter();
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.unnamed.grow(variables);
        self.named.grow(variables);
    }

    /// Gives a live clause an id. A clause that had this id stays live without one.
    #[inline]
    pub(super) fn name(&mut self, id: u64, table: &Table, slot: Slot) {
        let clause = table.id(slot);
        let room = self.direct.min(4 * clause.index());
        if (self.clauses.direct() as u64..room as u64 / 2).contains(&id) {
            self.clauses.widen(2 * id as usize);
        }
        self.clauses.insert(id, NamedClause { clause, slot });
    }

    /// Takes note of the ids that the next batch deletes.
    pub(super) fn expect_deletions(&mut self, batch: &StepBatch) {
        self.to_delete.clear();
        let deletions = batch.steps().filter(|it| it.kind == Operation::DeleteIds);
        deletions.for_each(|step| self.to_delete.extend(step.hints));
    }

    /// Frees an id, and returns the clause that had it. A deletion misses the cache twice, so this
    /// starts to fetch what the next [expected](Ids::expect_deletions) ones will need.
    #[inline]
    pub(super) fn remove(&mut self, table: &Table, id: u64) -> Option<Slot> {
        self.to_delete.pop_front();
        if let Some(far) = self.to_delete.get(2 * PREFETCH_STEPS) {
            self.clauses.prefetch(far.unsigned_abs());
        }
        if let Some(near) = self.to_delete.get(PREFETCH_STEPS) {
            table.prefetch(self.clauses.get(near.unsigned_abs()).slot);
        }
        Some(self.clauses.remove(id).slot).filter(|&slot| slot != Slot::NONE)
    }

    /// Changes ids all at once. They come in pairs of the old and the new.
    pub(super) fn relocate(&mut self, ids: &[i64]) {
        let take = |&[from, to]: &[i64; 2]| (to, self.clauses.remove(from.unsigned_abs()));
        let moved: Vec<_> = ids.as_chunks().0.iter().map(take).collect();
        for (id, named) in moved {
            if named.slot != Slot::NONE {
                self.clauses.insert(id.unsigned_abs(), named);
            }
        }
    }

    /// Looks up the clauses' numbers again, after the table has changed them.
    pub(super) fn renumber(&mut self, table: &Table) {
        for named in self.clauses.values_mut() {
            named.clause = table.id(named.slot);
        }
    }

    /// Takes a clause of the formula with these literals that has no id yet. No step can have
    /// deleted such a clause.
    pub(super) fn unnamed_original(&mut self, table: &Table, clause: Clause) -> Option<Slot> {
        let slot = self.unnamed.remove(table, clause)?;
        self.named.insert(table, clause, slot);
        Some(slot)
    }

    /// A clause of the formula with these literals that has been named, and is still live.
    pub(super) fn named_original(&mut self, table: &Table, clause: Clause) -> Option<ClauseId> {
        let id = table.id(self.named.find(table, clause)?);
        (id != ClauseId::NONE && id < self.first_lemma).then_some(id)
    }

    /// The live clauses that the hints name, up to the first candidate. The buffer comes back
    /// through [`Ids::recycle`].
    #[inline]
    pub(super) fn resolve_hints(&mut self, hints: &[i64]) -> Vec<ClauseId> {
        let mut resolved = std::mem::take(&mut self.hints);
        let prefix = hints.split(|&hint| hint < 0).next().unwrap_or_default();
        resolved.clear();
        resolved.extend(prefix.iter().map(|&id| self.clauses.get(id as u64).clause));
        if resolved.contains(&ClauseId::NONE) {
            resolved.retain(|&clause| clause != ClauseId::NONE);
        }
        resolved
    }

    #[inline]
    pub(super) fn recycle(&mut self, resolved: Vec<ClauseId>) {
        self.hints = resolved;
    }
}
