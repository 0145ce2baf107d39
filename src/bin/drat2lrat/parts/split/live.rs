//! The multiset of clauses that are live at one point of a DRAT proof.
//!
//! Copies of a clause share a slot. Deleted clauses leave holes, and closing them from time to
//! time keeps the memory within a constant factor of the live formula.

use std::hash::BuildHasher;
use std::iter;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::convert::as_set;

/// Holes below this size are not worth closing.
const SLACK: usize = if cfg!(test) { 4 } else { 1 << 12 };

/// The place of a clause. It holds until the next [`LiveFormula::close_holes`].
pub type Slot = usize;

struct Clause {
    literals: Range<usize>,
    copies: usize,
}

/// Clauses as sets of literals, oldest first.
#[derive(Default)]
pub struct LiveFormula {
    literals: Vec<i32>,
    clauses: Vec<Clause>,
    /// The live slots, by the hash of their literals.
    index: HashTable<Slot>,
    hasher: DefaultHashBuilder,
    /// The literals and slots that deleted clauses still take.
    holes: usize,
    key: Vec<i32>,
}

impl LiveFormula {
    /// Adds a copy of the clause, and returns its slot if it is the only one.
    pub fn add(&mut self, literals: &[i32]) -> Option<Slot> {
        if let Some(slot) = self.find(literals) {
            self.clauses[slot].copies += 1;
            return None;
        }
        let start = self.literals.len();
        self.literals.extend(&self.key);
        self.clauses.push(Clause {
            literals: start..self.literals.len(),
            copies: 1,
        });
        let slot = self.clauses.len() - 1;
        self.enter(slot);
        Some(slot)
    }

    /// The slot of the live clause with these literals, in any order.
    pub fn find(&mut self, literals: &[i32]) -> Option<Slot> {
        as_set(literals, &mut self.key);
        let hash = self.hasher.hash_one(&self.key[..]);
        let found = self.index.find(hash, |&slot| self.clause(slot) == self.key);
        found.copied()
    }

    /// Removes one copy of a live clause.
    pub fn remove(&mut self, slot: Slot) {
        self.clauses[slot].copies -= 1;
        if self.copies(slot) == 0 {
            let hash = self.hasher.hash_one(self.clause(slot));
            if let Ok(entry) = self.index.find_entry(hash, |&other| other == slot) {
                entry.remove();
            }
            self.holes += 1 + self.clause(slot).len();
        }
    }

    /// Closes the holes if they take most of the room, and tells whether it did.
    pub fn close_holes(&mut self) -> bool {
        if 2 * self.holes <= self.literals.len() + self.clauses.len() + SLACK {
            return false;
        }
        let mut end = 0;
        self.clauses.retain(|clause| clause.copies > 0);
        for Clause { literals, .. } in &mut self.clauses {
            self.literals.copy_within(literals.clone(), end);
            *literals = end..end + literals.len();
            end = literals.end;
        }
        self.literals.truncate(end);
        self.holes = 0;
        self.index = HashTable::with_capacity(self.clauses.len());
        self.slots().for_each(|slot| self.enter(slot));
        true
    }

    /// Every slot, live or not.
    pub fn slots(&self) -> Range<Slot> {
        0..self.clauses.len()
    }

    /// The literals of a slot, none twice.
    pub fn clause(&self, slot: Slot) -> &[i32] {
        &self.literals[self.clauses[slot].literals.clone()]
    }

    /// How many copies of a slot's clause are live.
    pub fn copies(&self, slot: Slot) -> usize {
        self.clauses[slot].copies
    }

    /// How many different clauses are live.
    pub fn distinct(&self) -> usize {
        self.index.len()
    }

    /// Every live copy of every clause.
    pub fn iter(&self) -> impl Iterator<Item = &[i32]> + Clone {
        let copies = |slot| iter::repeat_n(self.clause(slot), self.copies(slot));
        self.slots().flat_map(copies)
    }

    fn enter(&mut self, slot: Slot) {
        let hash = |&slot: &Slot| {
            let literals = self.clauses[slot].literals.clone();
            self.hasher.hash_one(&self.literals[literals])
        };
        self.index.insert_unique(hash(&slot), slot, hash);
    }
}
