//! A map from positive numbers, as quick as an array where they are dense, and small where not.
//!
//! A key lives in the slot that its low bits name. If another key has that slot, it lives in a hash
//! map instead. The number of slots follows the number of keys, never their size.

use std::collections::HashMap;
use std::mem;

/// Up to this many slots, a collision always doubles the table.
const SMALL: usize = 1 << 16;

pub struct Table<V> {
    /// A power of two of them. The key 0 marks a free slot.
    slots: Vec<(u64, V)>,
    overflow: HashMap<u64, V>,
    len: usize,
}

impl<V: Default> Default for Table<V> {
    fn default() -> Self {
        Table {
            slots: vec![Default::default()],
            overflow: HashMap::new(),
            len: 0,
        }
    }
}

impl<V: Default> Table<V> {
    fn home(&self, key: u64) -> usize {
        key as usize & (self.slots.len() - 1)
    }

    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    pub fn get(&self, key: u64) -> Option<&V> {
        match &self.slots[self.home(key)] {
            (tenant, value) if *tenant == key => Some(value),
            _ => self.overflow.get(&key),
        }
    }

    /// Adds a key that is absent.
    pub fn insert(&mut self, key: u64, value: V) {
        self.len += 1;
        if self.slots[self.home(key)].0 != 0 && self.slots() < SMALL.max(2 * self.len) {
            let mut slots = Vec::new();
            slots.resize_with(2 * self.slots(), Default::default);
            let old = mem::replace(&mut self.slots, slots);
            let entries = old.into_iter().filter(|(key, _)| *key != 0);
            for (key, value) in entries.chain(mem::take(&mut self.overflow)) {
                self.place(key, value);
            }
        }
        self.place(key, value);
    }

    fn place(&mut self, key: u64, value: V) {
        let home = self.home(key);
        match &mut self.slots[home] {
            free @ (0, _) => *free = (key, value),
            _ => _ = self.overflow.insert(key, value),
        }
    }

    pub fn remove(&mut self, key: u64) -> Option<V> {
        let home = self.home(key);
        let value = match &mut self.slots[home] {
            slot if slot.0 == key => mem::take(slot).1,
            _ => self.overflow.remove(&key)?,
        };
        self.len -= 1;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (u64, &V)> {
        let slots = self.slots.iter().map(|(key, value)| (key, value));
        let entries = slots.chain(&self.overflow).filter(|(key, _)| **key != 0);
        entries.map(|(key, value)| (*key, value))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        let slots = self.slots.iter_mut().filter(|(key, _)| *key != 0);
        slots
            .map(|slot| &mut slot.1)
            .chain(self.overflow.values_mut())
    }
}
