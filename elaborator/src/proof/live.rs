//! The live clauses by their literals, to match deletions and the clauses of a target.
//!
//! With a million live clauses, every look-up misses the cache, and those misses were most of the
//! time of reading a proof. A general hash table takes two in a row and cannot be asked to fetch
//! ahead. This one probes linearly, so a look-up is one cache line, whose address the hash gives.

use std::hint::black_box;

use hashbrown::HashMap;

use super::normalise::Clause;
use crate::lit::LitSet;
use crate::store::{ClauseId, Store};

/// Up to this many slots, the table stays in cache by itself.
const CACHED: usize = 1 << 16;

/// A multiset of clauses. Copies share one slot, so that a million of them cause no long probes.
#[derive(Debug)]
pub(super) struct Live {
    /// The latest live copy of each clause. Its length is a power of two, and some slot is empty.
    slots: Vec<Slot>,
    taken: usize,
    /// The copy that each later one hides.
    hidden: HashMap<ClauseId, ClauseId>,
    scratch: LitSet,
}

/// The hash is kept so that probing and growing never touch the store.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    hash: u32,
    /// [`ClauseId::NONE`] in an empty slot.
    clause: ClauseId,
}

impl Live {
    pub(super) fn new() -> Self {
        Live {
            slots: vec![Slot::default(); 16],
            taken: 0,
            hidden: HashMap::new(),
            scratch: LitSet::new(0),
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.scratch.grow(variables);
    }

    /// Touches the slots of these hashes. In a loop of nothing else, the cache misses overlap.
    pub(super) fn warm(&self, hashes: impl Iterator<Item = u32>) {
        if self.slots.len() > CACHED {
            black_box(hashes.fold(0, |sum, hash| sum ^ self.slots[self.home(hash)].hash));
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, store: &Store, clause: Clause, id: ClauseId) {
        let index = self.probe(store, clause);
        let earlier = std::mem::replace(
            &mut self.slots[index],
            Slot {
                hash: clause.hash,
                clause: id,
            },
        )
        .clause;
        if earlier != ClauseId::NONE {
            self.hidden.insert(id, earlier);
            return;
        }
        self.taken += 1;
        // Short probes save mispredictions, which count for more while the table is small.
        let eighths = if self.slots.len() < CACHED { 2 } else { 5 };
        if self.taken > self.slots.len() / 8 * eighths {
            self.double();
        }
    }

    /// Removes the latest copy.
    #[inline]
    pub(super) fn remove(&mut self, store: &Store, clause: Clause) -> Option<ClauseId> {
        let index = self.probe(store, clause);
        let id = self.clause_at(index)?;
        match self.hidden.remove(&id) {
            Some(earlier) => self.slots[index].clause = earlier,
            None => self.vacate(index),
        }
        Some(id)
    }

    pub(super) fn find(&mut self, store: &Store, clause: Clause) -> Option<ClauseId> {
        let index = self.probe(store, clause);
        self.clause_at(index)
    }

    #[inline]
    fn clause_at(&self, index: usize) -> Option<ClauseId> {
        Some(self.slots[index].clause).filter(|&clause| clause != ClauseId::NONE)
    }

    /// Where probing starts. It rises with the hash, so doubling the table reads and writes in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 32) as usize
    }

    #[inline]
    fn wrap(&self, index: usize) -> usize {
        index & (self.slots.len() - 1)
    }

    /// The slot that holds this set of literals, or else the empty one where it belongs.
    #[inline]
    fn probe(&mut self, store: &Store, clause: Clause) -> usize {
        let mut index = self.home(clause.hash);
        while let Some(id) = self.clause_at(index) {
            if self.slots[index].hash == clause.hash && store[id].len() == clause.literals.len() {
                self.scratch.assign(clause.literals);
                if store[id].iter().all(|&lit| self.scratch.contains(lit)) {
                    break;
                }
            }
            index = self.wrap(index + 1);
        }
        index
    }

    /// Empties a slot, and closes the gap for those that probed past it.
    #[inline]
    fn vacate(&mut self, mut gap: usize) {
        let mut index = self.wrap(gap + 1);
        while self.clause_at(index).is_some() {
            let home = self.home(self.slots[index].hash);
            if self.wrap(index.wrapping_sub(home)) >= self.wrap(index.wrapping_sub(gap)) {
                self.slots[gap] = self.slots[index];
                gap = index;
            }
            index = self.wrap(index + 1);
        }
        self.slots[gap] = Slot::default();
        self.taken -= 1;
    }

    #[cold]
    fn double(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.clause != ClauseId::NONE {
                let mut index = self.home(slot.hash);
                while self.clause_at(index).is_some() {
                    index = self.wrap(index + 1);
                }
                self.slots[index] = slot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lit::Lit;

    #[test]
    fn it_is_a_multiset_also_when_hashes_collide_and_probes_wrap() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut store, mut live) = (Store::new(), Live::new());
        live.grow(200);
        let mut copies = vec![Vec::new(); 300];
        for _ in 0..20_000 {
            let which = rng.u32(2..300);
            let mut literals = [Lit(which), Lit(301)];
            rng.shuffle(&mut literals);
            let clause = Clause {
                literals: &literals,
                hash: u32::MAX - which % 40 * 1_000_000,
            };
            if rng.u8(..5) < 2 {
                let id = store.push(&literals).unwrap();
                live.insert(&store, clause, id);
                copies[which as usize].push(id);
            } else {
                assert_eq!(live.remove(&store, clause), copies[which as usize].pop());
            }
        }
    }
}
