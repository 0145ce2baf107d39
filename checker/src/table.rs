//! A map from positive numbers, as quick as an array where they are dense, and small where not.
//!
//! A key lives in the slot that its low bits name. If another key has that slot, it lives in a hash
//! map instead. The number of slots follows the number of keys, never their size.

use std::collections::HashMap;
use std::mem;

use crate::memory::{Grow, OutOfMemory};

/// The key of a free slot. No caller may use it.
const FREE: u64 = 0;

/// A collision doubles a table that is half full. One with at most this many slots doubles when it
/// is a sixteenth full: that costs little, and keeps more keys out of the slower hash map.
const SMALL: usize = 1 << 15;

/// A map from positive numbers.
#[derive(Default)]
pub struct Table<V> {
    /// None, or a power of two of them.
    slots: Vec<(u64, V)>,
    overflow: HashMap<u64, V>,
    len: usize,
}

impl<V: Default> Table<V> {
    /// The index of the slot for `key`. It is out of bounds if there are no slots.
    fn home(&self, key: u64) -> usize {
        debug_assert_ne!(key, FREE);
        key as usize & self.slots.len().wrapping_sub(1)
    }

    /// The value of a key.
    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<&V> {
        match self.slots.get(self.home(key))? {
            (stored, value) if *stored == key => Some(value),
            _ => self.overflow.get(&key),
        }
    }

    /// Adds a key that is absent. After an error the table is of no further use.
    pub fn insert(&mut self, key: u64, value: V) -> Result<(), OutOfMemory> {
        let home = self.home(key);
        if let Some(slot @ (FREE, _)) = self.slots.get_mut(home) {
            *slot = (key, value);
        } else if self.is_crowded() {
            self.double()?;
            return self.insert(key, value);
        } else {
            self.overflow.try_reserve(1)?;
            self.overflow.insert(key, value);
        }
        self.len += 1;
        Ok(())
    }

    fn is_crowded(&self) -> bool {
        self.slots.len() <= (16 * self.len).min(SMALL).max(2 * self.len)
    }

    #[cold]
    fn double(&mut self) -> Result<(), OutOfMemory> {
        let old = mem::take(self);
        self.slots.try_pad((2 * old.slots.len()).max(1))?;
        for (key, value) in old.into_entries() {
            self.insert(key, value)?;
        }
        Ok(())
    }

    /// Removes a key, and returns its value.
    pub fn remove(&mut self, key: u64) -> Option<V> {
        let home = self.home(key);
        let value = match self.slots.get_mut(home)? {
            slot if slot.0 == key => mem::take(slot).1,
            _ => self.overflow.remove(&key)?,
        };
        self.len -= 1;
        Some(value)
    }

    /// The entries, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &V)> {
        let slots = self.slots.iter().map(|(key, value)| (key, value));
        let entries = slots.chain(&self.overflow);
        entries.filter_map(|(&key, value)| (key != FREE).then_some((key, value)))
    }

    /// The entries by value, in no order.
    pub fn into_entries(self) -> impl Iterator<Item = (u64, V)> {
        let entries = self.slots.into_iter().chain(self.overflow);
        entries.filter(|&(key, _)| key != FREE)
    }

    /// How many places [`iter`](Self::iter) looks at.
    pub fn capacity(&self) -> usize {
        self.slots.len() + self.overflow.capacity()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dense_keys_get_a_slot_each_and_no_more() {
        let mut table = Table::default();
        (1..=1000).for_each(|key| table.insert(key, ()).unwrap());
        assert_eq!((table.slots.len(), table.overflow.len()), (1024, 0));
    }

    #[test]
    fn keys_that_collide_are_kept_apart_in_room_that_follows_their_number() {
        for (count, slots) in [(100, 2048), (20_000, 1 << 16)] {
            let mut table = Table::default();
            for n in 1..=2 * count {
                table.insert(n << 32, n).unwrap();
                if n > count {
                    assert_eq!(table.remove((n - count) << 32), Some(n - count));
                }
            }
            assert_eq!((table.len, table.slots.len()), (count as usize, slots));
            assert_eq!(table.capacity(), slots + table.overflow.capacity());
            for n in 1..=2 * count {
                assert_eq!(table.get(n << 32), (n > count).then_some(&n));
            }
        }
    }
}
