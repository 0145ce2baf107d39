//! A map from the ids of clauses to their slots.
//!
//! Every hint is looked up here. Small ids index an array, which is the fastest and, for the clauses
//! of the files, also the smallest. The array has a bounded length, and larger ids go to a table
//! whose size follows the live clauses. So a proof of any length needs no more memory than that.

use std::mem;

use drat2lrat_checker::internal::{Grow, OutOfMemory, Table};

/// The slot that is always free. It is the slot of every id that is not live.
pub const NO_SLOT: u32 = 0;

/// The array may cover this many ids after those of the files, at four bytes each.
const SMALL_LEMMA_IDS: u64 = 1 << 22;

#[derive(Default)]
pub struct SlotsById {
    /// By id, up to the largest small one that was inserted.
    small: Vec<u32>,
    /// The least id that is not small.
    first_large: u64,
    large: Table<u32>,
}

impl SlotsById {
    /// The map in which each id from 1 up to `end` is its own slot.
    pub fn identity_below(end: u32) -> Result<Self, OutOfMemory> {
        let mut small = Vec::new();
        small.try_reserve_exact(end as usize)?;
        small.extend(0..end);
        Ok(SlotsById {
            small,
            first_large: u64::from(end) + SMALL_LEMMA_IDS,
            large: Table::default(),
        })
    }

    #[inline(always)]
    pub fn get(&self, id: u64) -> u32 {
        if id < self.small.len() as u64 {
            return self.small[id as usize];
        }
        self.large.get(id).copied().unwrap_or(NO_SLOT)
    }

    /// Adds an id that is not live.
    #[inline(always)]
    pub fn insert(&mut self, id: u64, slot: u32) -> Result<(), OutOfMemory> {
        debug_assert_eq!(self.get(id), NO_SLOT);
        if id >= self.first_large {
            return self.large.insert(id, slot);
        }
        self.small.try_pad(id as usize + 1)?;
        self.small[id as usize] = slot;
        Ok(())
    }

    /// Removes an id, and returns the slot that it had.
    #[inline(always)]
    pub fn remove(&mut self, id: u64) -> u32 {
        if id < self.small.len() as u64 {
            return mem::replace(&mut self.small[id as usize], NO_SLOT);
        }
        self.large.remove(id).unwrap_or(NO_SLOT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ids_beyond_the_bound_take_the_table_and_they_leave_the_array_alone() {
        let mut map = SlotsById::identity_below(10).unwrap();
        let last_small = 9 + SMALL_LEMMA_IDS;
        let (small, large) = ([10, 1000, last_small], [last_small + 1, 1 << 62]);
        for (id, slot) in large.into_iter().zip(20..) {
            map.insert(id, slot).unwrap();
        }
        assert_eq!(map.small.len(), 10);
        for (id, slot) in small.into_iter().zip(10..) {
            map.insert(id, slot).unwrap();
        }
        assert_eq!(map.large.iter().count(), large.len());

        let ids = [9, 10, 11, 1000, last_small, last_small + 1, 1 << 62];
        let slots = [9, 10, NO_SLOT, 11, 12, 20, 21];
        assert_eq!(ids.map(|id| map.get(id)), slots);
        assert_eq!(ids.map(|id| map.remove(id)), slots);
        assert_eq!(ids.map(|id| map.get(id)), [NO_SLOT; 7]);
    }
}
