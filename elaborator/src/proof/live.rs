//! The live clauses by their literals, to match deletions and the clauses of a target.

use hashbrown::hash_table::Entry;
use hashbrown::{HashMap, HashTable};

use super::normalise::Clause;
use crate::lit::LitSet;
use crate::store::{ClauseId, Store};

/// A multiset of clauses. Copies share one slot, so that a million of them cause no long probes.
#[derive(Debug)]
pub(super) struct Live {
    /// The latest live copy of each clause.
    slots: HashTable<Slot>,
    /// The copy that each later one hides.
    hidden: HashMap<ClauseId, ClauseId>,
    scratch: LitSet,
}

/// The hash is kept so that probing and growing never touch the store.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    clause: ClauseId,
}

impl Live {
    pub(super) fn new() -> Self {
        Live {
            slots: HashTable::new(),
            hidden: HashMap::new(),
            scratch: LitSet::new(0),
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.scratch.grow(variables);
    }

    #[inline]
    pub(super) fn insert(&mut self, store: &Store, clause: Clause, id: ClauseId) {
        let same = holds(store, clause, &mut self.scratch);
        match self
            .slots
            .entry(widen(clause.hash), same, |slot| widen(slot.hash))
        {
            Entry::Occupied(mut slot) => {
                self.hidden
                    .insert(id, std::mem::replace(&mut slot.get_mut().clause, id));
            }
            Entry::Vacant(slot) => {
                slot.insert(Slot {
                    hash: clause.hash,
                    clause: id,
                });
            }
        }
    }

    /// Removes the latest copy.
    #[inline]
    pub(super) fn remove(&mut self, store: &Store, clause: Clause) -> Option<ClauseId> {
        let same = holds(store, clause, &mut self.scratch);
        let mut slot = self.slots.find_entry(widen(clause.hash), same).ok()?;
        let id = slot.get().clause;
        match self.hidden.remove(&id) {
            Some(earlier) => slot.get_mut().clause = earlier,
            None => drop(slot.remove()),
        }
        Some(id)
    }

    pub(super) fn find(&mut self, store: &Store, clause: Clause) -> Option<ClauseId> {
        let same = holds(store, clause, &mut self.scratch);
        self.slots
            .find(widen(clause.hash), same)
            .map(|slot| slot.clause)
    }
}

/// The test for a slot that holds this set of literals.
#[inline]
fn holds(store: &Store, clause: Clause, scratch: &mut LitSet) -> impl FnMut(&Slot) -> bool {
    move |slot| {
        if slot.hash != clause.hash {
            return false;
        }
        let stored = &store[slot.clause];
        scratch.assign(clause.literals);
        stored.len() == clause.literals.len() && stored.iter().all(|&lit| scratch.contains(lit))
    }
}

/// The table reads both ends of a 64-bit hash.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
