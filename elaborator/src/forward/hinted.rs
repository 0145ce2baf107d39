//! The ids by which FRAT and LRAT name their clauses.
//!
//! Nothing rests on them. They find the clause that a deletion removes, and turn the solver's hints
//! into advice that the backward pass tries before it searches.

use super::index::Index;
use super::normalise::Clause;
use crate::data::clause::{ClauseId, IdMap};
use crate::data::table::{Slot, Table};
use crate::step::Format;

/// A live clause, or zeros.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct Named {
    clause: ClauseId,
    slot: Slot,
}

pub(super) struct Ids {
    clauses: IdMap<Named>,
    direct: usize,
    /// FRAT only: the clauses of the formula that no step has named yet, and the others.
    unnamed: Index,
    named: Index,
    first_lemma: ClauseId,
    advice: Vec<ClauseId>,
}

impl Default for Ids {
    fn default() -> Self {
        Ids {
            clauses: IdMap::new(0),
            direct: 0,
            unnamed: Index::new(),
            named: Index::new(),
            first_lemma: ClauseId::NONE,
            advice: Vec::new(),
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
        if format == Format::Frat {
            ids.unnamed = Index::of(formula, variables);
        } else {
            (formula.slots()).for_each(|slot| ids.name(formula.id(slot).into(), formula, slot));
        }
        ids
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
        self.clauses.insert(id, Named { clause, slot });
    }

    /// Starts to fetch what the removal of these ids will need, the next one first.
    #[inline]
    pub(super) fn look_ahead(&self, table: &Table, ids: &[i64]) {
        if let Some(&[.., near, _, _, _, _, _, far]) = ids.first_chunk::<13>() {
            self.clauses.prefetch(far.unsigned_abs());
            table.prefetch(self.clauses.get(near.unsigned_abs()).slot);
        }
    }

    /// Frees an id, and returns the clause that had it.
    #[inline]
    pub(super) fn remove(&mut self, id: u64) -> Option<Slot> {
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
    pub(super) fn advice(&mut self, hints: &[i64]) -> Vec<ClauseId> {
        let mut advice = std::mem::take(&mut self.advice);
        let prefix = hints.split(|&hint| hint < 0).next().unwrap_or_default();
        advice.clear();
        advice.extend(prefix.iter().map(|&id| self.clauses.get(id as u64).clause));
        if advice.contains(&ClauseId::NONE) {
            advice.retain(|&clause| clause != ClauseId::NONE);
        }
        advice
    }

    #[inline]
    pub(super) fn recycle(&mut self, advice: Vec<ClauseId>) {
        self.advice = advice;
    }
}
