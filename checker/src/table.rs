//! A map from positive numbers, as quick as an array where they are dense, and small where not.
//!
//! A key lives in the slot that its low bits name. If another key has that slot, it lives in a hash
//! map instead. The number of slots follows the number of keys, never their size.

use std::{collections::HashMap, mem};

/// A collision doubles a table that is half full. One with at most this many slots doubles when it is
/// a sixteenth full: that costs little, and keeps more keys out of the slower hash map.
const SMALL: usize = 1 << 15;

#[derive(Default)]
pub struct Table<V> {
    /// None, or a power of two of them. The key 0 marks a free slot.
    slots: Vec<(u64, V)>,
    overflow: HashMap<u64, V>,
    len: usize,
}

impl<V: Clone + Default> Table<V> {
    fn home(&self, key: u64) -> usize {
        key as usize & self.slots.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<&V> {
        match self.slots.get(self.home(key))? {
            (tenant, value) if *tenant == key => Some(value),
            _ => self.overflow.get(&key),
        }
    }

    /// Adds a key that is absent.
    pub fn insert(&mut self, key: u64, value: V) {
        let roomy = self.slots.len() > (16 * self.len).min(SMALL).max(2 * self.len);
        let home = self.home(key);
        match self.slots.get_mut(home) {
            Some(free @ (0, _)) => *free = (key, value),
            _ if roomy => _ = self.overflow.insert(key, value),
            _ => return self.grow().insert(key, value),
        }
        self.len += 1;
    }

    fn grow(&mut self) -> &mut Self {
        let old = mem::take(self);
        self.slots = vec![Default::default(); (2 * old.slots.len()).max(1)];
        let entries = old.slots.into_iter().chain(old.overflow);
        for (key, value) in entries.filter(|(key, _)| *key != 0) {
            self.insert(key, value);
        }
        self
    }

    pub fn remove(&mut self, key: u64) -> Option<V> {
        let home = self.home(key);
        let value = match self.slots.get_mut(home)? {
            slot if slot.0 == key => mem::take(slot).1,
            _ => self.overflow.remove(&key)?,
        };
        self.len -= 1;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&u64, &V)> {
        let slots = self.slots.iter().map(|(key, value)| (key, value));
        slots.chain(&self.overflow).filter(|(key, _)| **key != 0)
    }
}
