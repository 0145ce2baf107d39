//! Finds the live clause that has the same set of literals as a clause of the target.

use drat2lrat_checker::internal::{Grow, OutOfMemory, Table};

use super::ids::NO_SLOT;
use super::slots::top;
use crate::generated::Memory;

/// The live clauses at the end of the proof, by a hash of their literals.
#[derive(Default)]
pub struct LiveSets {
    /// For each hash, the last slot whose clause has it.
    last: Table<u32>,
    /// For each slot, the one before it whose clause has the same hash, or [`NO_SLOT`].
    previous: Vec<u32>,
}

impl LiveSets {
    pub fn new(memory: &Memory) -> Result<Self, OutOfMemory> {
        let mut sets = LiveSets::default();
        sets.previous.try_pad(top(memory) as usize)?;
        for slot in 1..top(memory) {
            let clause = memory.clauses.row(slot.into());
            if !clause.is_empty() {
                let hash = hash(clause);
                sets.previous[slot as usize] = sets.last.remove(hash).unwrap_or(NO_SLOT);
                sets.last.insert(hash, slot)?;
            }
        }
        Ok(sets)
    }

    /// The slot of the clause that the program has made false, or else [`NO_SLOT`].
    pub fn slot_of_lemma(&self, memory: &Memory) -> u32 {
        let is_false = |&literal: &u32| memory.falsified.lookup(literal.into()) != 0;
        let mut slot = self
            .last
            .get(hash(&memory.lemma))
            .copied()
            .unwrap_or(NO_SLOT);
        while slot != NO_SLOT {
            let clause = memory.clauses.row(slot.into());
            if clause.len() == memory.lemma.len() && clause.iter().all(is_false) {
                break;
            }
            slot = self.previous[slot as usize];
        }
        slot
    }
}

/// A sum, so that order does not matter. It is never 0, which a [`Table`] cannot take as a key.
fn hash(clause: &[u32]) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let scramble = |&literal: &u32| {
        let product = u64::from(literal).wrapping_mul(ODD);
        (product ^ (product >> 32))
            .wrapping_mul(ODD)
            .rotate_left(32)
    };
    clause.iter().map(scramble).fold(0, u64::wrapping_add) | 1 << 63
}
