//! The live clauses by their literals, to match deletions and the clauses of a target.
//!
//! With a million live clauses, every look-up misses the cache, and those misses take most of the
//! time of reading a proof. A general hash table takes two in a row and cannot be asked to fetch
//! ahead. This one probes linearly, so a look-up is one cache line, whose address the hash gives.
//!
//! Invariant: no bucket is empty between the home of a clause and the bucket that holds it.

use std::hint::select_unpredictable;

use hashbrown::HashMap;

use super::normalise::Clause;
use crate::data::lit::LitSet;
use crate::data::prefetch::prefetch;
use crate::data::table::{Slot, Table};
use crate::interface::tuning::fixed::{CACHED_BUCKETS, INDEX_EIGHTHS, PREFETCH_STEPS};

/// A multiset of clauses. Copies share one bucket, so that a million of them cause no long probes.
#[derive(Debug)]
pub(super) struct Index {
    /// The latest live copy of each clause. Its length is a power of two, and some bucket is empty.
    buckets: Vec<Bucket>,
    taken: usize,
    /// For a clause that has an earlier live copy, that copy.
    hidden: HashMap<Slot, Slot>,
    scratch: LitSet,
}

/// The hash is kept so that probing and growing never touch the clauses.
#[derive(Clone, Copy, Debug, Default)]
struct Bucket {
    hash: u32,
    /// [`Slot::NONE`] in an empty bucket.
    clause: Slot,
}

impl Index {
    pub(super) fn new() -> Self {
        Index {
            buckets: vec![Bucket::default(); 16],
            taken: 0,
            hidden: HashMap::new(),
            scratch: LitSet::new(0),
        }
    }

    /// An index of all clauses in a table.
    pub(super) fn of(table: &Table, variables: usize) -> Self {
        let mut index = Index::new();
        index.grow(variables);
        let size = (2 * table.len()).next_power_of_two();
        index
            .buckets
            .resize(size.max(index.buckets.len()), Bucket::default());
        let mut clauses = (table.slots()).map(|slot| (Clause::of(table.literals(slot)), slot));
        let mut ahead = Vec::new();
        loop {
            ahead.extend(clauses.by_ref().take(2 * PREFETCH_STEPS));
            if ahead.is_empty() {
                return index;
            }
            ahead
                .iter()
                .for_each(|(clause, _)| index.prefetch_bucket(clause.hash));
            (ahead.drain(..)).for_each(|(clause, slot)| index.insert(table, clause, slot));
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.scratch.grow(variables);
    }

    /// Starts to fetch what the look-ups of these hashes will need, the next one first. A deletion
    /// misses the cache twice, so the bucket is fetched further ahead than the clause in it.
    #[inline]
    pub(super) fn look_ahead(&self, table: &Table, hash: impl Fn(usize) -> Option<u32>) {
        if let (Some(near), Some(far)) = (hash(PREFETCH_STEPS), hash(2 * PREFETCH_STEPS)) {
            self.prefetch_bucket(far);
            let bucket = self.buckets[self.home(near)];
            table.prefetch(select_unpredictable(
                bucket.hash == near,
                bucket.clause,
                Slot::NONE,
            ));
        }
    }

    #[inline]
    fn prefetch_bucket(&self, hash: u32) {
        prefetch(&self.buckets, self.home(hash));
    }

    #[inline]
    pub(super) fn insert(&mut self, table: &Table, clause: Clause, slot: Slot) {
        let index = self.probe(table, clause);
        let earlier = std::mem::replace(
            &mut self.buckets[index],
            Bucket {
                hash: clause.hash,
                clause: slot,
            },
        )
        .clause;
        if earlier != Slot::NONE {
            self.hidden.insert(slot, earlier);
            return;
        }
        self.taken += 1;
        let eighths = INDEX_EIGHTHS[usize::from(self.buckets.len() >= CACHED_BUCKETS)];
        if self.taken > self.buckets.len() / 8 * eighths {
            self.double();
        }
    }

    /// Removes the latest copy.
    #[inline]
    pub(super) fn remove(&mut self, table: &Table, clause: Clause) -> Option<Slot> {
        let index = self.probe(table, clause);
        let slot = self.clause_at(index)?;
        let earlier = match self.hidden.is_empty() {
            true => None,
            false => self.hidden.remove(&slot),
        };
        match earlier {
            Some(earlier) => self.buckets[index].clause = earlier,
            None => self.vacate(index),
        }
        Some(slot)
    }

    pub(super) fn find(&mut self, table: &Table, clause: Clause) -> Option<Slot> {
        let index = self.probe(table, clause);
        self.clause_at(index)
    }

    #[inline]
    fn clause_at(&self, index: usize) -> Option<Slot> {
        Some(self.buckets[index].clause).filter(|&clause| clause != Slot::NONE)
    }

    /// Where probing starts. It rises with the hash, so doubling the table reads and writes in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u128::from(hash) * self.buckets.len() as u128) >> 32) as usize
    }

    #[inline]
    fn wrap(&self, index: usize) -> usize {
        index & (self.buckets.len() - 1)
    }

    /// The bucket that holds this set of literals, or else the empty one where it belongs.
    #[inline]
    fn probe(&mut self, table: &Table, clause: Clause) -> usize {
        let mut index = self.home(clause.hash);
        while let Some(slot) = self.clause_at(index) {
            if self.buckets[index].hash == clause.hash
                && table.literals(slot).len() == clause.literals.len()
            {
                self.scratch.assign(clause.literals);
                if table
                    .literals(slot)
                    .iter()
                    .all(|&lit| self.scratch.contains(lit))
                {
                    break;
                }
            }
            index = self.wrap(index + 1);
        }
        index
    }

    /// Empties a bucket, and closes the gap for those that probed past it.
    #[inline]
    fn vacate(&mut self, mut gap: usize) {
        let mut index = self.wrap(gap + 1);
        while self.clause_at(index).is_some() {
            let home = self.home(self.buckets[index].hash);
            if self.wrap(index.wrapping_sub(home)) >= self.wrap(index.wrapping_sub(gap)) {
                self.buckets[gap] = self.buckets[index];
                gap = index;
            }
            index = self.wrap(index + 1);
        }
        self.buckets[gap] = Bucket::default();
        self.taken -= 1;
    }

    #[cold]
    fn double(&mut self) {
        let larger = vec![Bucket::default(); 2 * self.buckets.len()];
        for bucket in std::mem::replace(&mut self.buckets, larger) {
            if bucket.clause != Slot::NONE {
                let mut index = self.home(bucket.hash);
                while self.clause_at(index).is_some() {
                    index = self.wrap(index + 1);
                }
                self.buckets[index] = bucket;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::clause::ClauseId;
    use crate::data::lit::Lit;

    #[test]
    fn it_is_a_multiset_also_when_hashes_collide_and_probes_wrap() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut table, mut live) = (Table::new(), Index::new());
        live.grow(200);
        let mut copies = vec![Vec::new(); 300];
        for _ in 0..20_000 {
            let which = rng.u32(2..300);
            let mut literals = [Lit(which), Lit(301)];
            rng.shuffle(&mut literals);
            let clause = Clause {
                literals: &literals,
                hash: u32::MAX - which % 40 * 1_000_000,
                witness: &[],
            };
            if rng.u8(..5) < 2 {
                let slot = table.insert(ClauseId(1), &literals).unwrap();
                live.insert(&table, clause, slot);
                copies[which as usize].push(slot);
            } else {
                assert_eq!(live.remove(&table, clause), copies[which as usize].pop());
            }
        }
    }
}
