//! Which slot of the program holds the clause with a given id.
//!
//! A clause of the files has its id as its slot, and no other clause ever takes that slot. A lemma
//! takes the slot that was freed last, so the slots in use follow the live clauses and not the ids.

use drat2lrat_checker::internal::{Grow, OutOfMemory};

use super::ids::{NO_SLOT, SlotsById};
use crate::generated::Memory;

/// How the program stores the empty clause.
const EMPTY_CLAUSE: &[u32] = &[0];

/// An id that no proof can use. It is the magnitude of the least `i64`.
const RESERVED_ID: u64 = 1 << 63;

/// The slot after the last one that holds a clause.
pub fn top(memory: &Memory) -> u32 {
    memory.top.lookup(0) as u32
}

#[derive(Default)]
pub struct Slots {
    by_id: SlotsById,
    /// The first slot after those of the files, or 0 before the first step.
    first_lemma: u32,
    /// For each slot from `first_lemma` on, the id of its clause, or 0 if it is free.
    lemma_ids: Vec<u64>,
    free: Vec<u32>,
    /// The slots of the clauses of the files that the proof has deleted.
    deleted_originals: Vec<u32>,
    /// Whether those are listed, which only a run with cubes needs.
    restores_originals: bool,
    /// The slot of an empty clause of the files. It loses its id when deleted, but stays.
    empty_clause: Option<u32>,
}

impl Slots {
    /// Takes in the clauses that the program has loaded, unless that was done before.
    #[inline(always)]
    pub fn start(&mut self, memory: &Memory) -> Result<(), OutOfMemory> {
        if self.first_lemma == 0 {
            self.add_originals(memory)?;
        }
        Ok(())
    }

    #[cold]
    fn add_originals(&mut self, memory: &Memory) -> Result<(), OutOfMemory> {
        self.first_lemma = top(memory);
        self.by_id = SlotsById::identity_below(self.first_lemma)?;
        let is_empty = |&slot: &u32| memory.clauses.row(slot.into()) == EMPTY_CLAUSE;
        self.empty_clause = (1..self.first_lemma).rfind(is_empty);
        Ok(())
    }

    /// Prepares for [`restart`](Self::restart). Returns the first slot after those of the files.
    pub fn keep_originals(&mut self) -> u32 {
        self.restores_originals = true;
        self.first_lemma
    }

    /// The slot of a live clause, or else [`NO_SLOT`].
    #[inline(always)]
    pub fn slot_of(&self, id: u64) -> u32 {
        self.by_id.get(id)
    }

    /// The id of the live clause in a slot.
    pub fn id_in(&self, slot: u32) -> u64 {
        match slot.checked_sub(self.first_lemma) {
            Some(index) => self.lemma_ids[index as usize],
            None => slot.into(),
        }
    }

    /// Gives a free slot to an id that is not live.
    #[inline(always)]
    pub fn add(&mut self, id: u64) -> Result<u32, OutOfMemory> {
        let slot = match self.free.pop() {
            Some(slot) => slot,
            None => {
                let slot = self.first_lemma as usize + self.lemma_ids.len();
                self.lemma_ids.try_push(0)?;
                u32::try_from(slot).map_err(|_| OutOfMemory)?
            }
        };
        self.lemma_ids[(slot - self.first_lemma) as usize] = id;
        self.by_id.insert(id, slot)?;
        Ok(slot)
    }

    /// Forgets an id. Returns the slot that the program must free, if any.
    #[inline(always)]
    pub fn remove(&mut self, id: u64) -> Result<Option<u32>, OutOfMemory> {
        let slot = self.by_id.remove(id);
        if slot == NO_SLOT {
            return Ok(None);
        }
        if let Some(index) = slot.checked_sub(self.first_lemma) {
            self.lemma_ids[index as usize] = 0;
            self.free.try_push(slot)?;
        } else if self.restores_originals {
            self.deleted_originals.try_push(slot)?;
        }
        Ok((Some(slot) != self.empty_clause).then_some(slot))
    }

    /// An id for the empty clause of the files, if they have one.
    pub fn name_empty_clause(&mut self) -> Result<Option<u64>, OutOfMemory> {
        let Some(slot) = self.empty_clause else {
            return Ok(None);
        };
        self.by_id.remove(RESERVED_ID);
        self.by_id.insert(RESERVED_ID, slot)?;
        Ok(Some(RESERVED_ID))
    }

    /// Goes back to the clauses of the files. Returns the slots that must be filled again.
    pub fn restart(&mut self) -> Result<Vec<u32>, OutOfMemory> {
        for id in self.lemma_ids.drain(..).filter(|&id| id != 0) {
            self.by_id.remove(id);
        }
        self.free.clear();
        for &slot in &self.deleted_originals {
            self.by_id.insert(slot.into(), slot)?;
        }
        Ok(std::mem::take(&mut self.deleted_originals))
    }
}
