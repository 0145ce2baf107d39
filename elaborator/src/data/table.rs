//! A table of live clauses, in one vector of words.
//!
//! The slot of a deleted clause is reused for the next clause of its size class, so the table is
//! about as large as the live formula ever was, however long the proof is.
//!
//! Invariant: the slots fill the vector without gaps, and each keeps its size class for ever. So
//! they can be walked from the start.

use crate::data::clause::{ClauseId, IdMap};
use crate::data::lit::Lit;
use crate::data::prefetch::prefetch;
use crate::interface::error::Error;

/// Where a clause lies in the table. After a deletion it names no clause, or a later one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Slot(u32);

impl Slot {
    /// A slot that is never live.
    pub(crate) const NONE: Slot = Slot(0);

    /// A small number that no other live clause has.
    pub(crate) fn key(self) -> u32 {
        self.0 / HEADER as u32
    }
}

/// The words before the literals: the id, the length, and two for the table's user. In a free slot
/// the id is none, and the user's first word is the next free slot of that size.
const HEADER: usize = 4;

#[derive(Debug)]
pub(crate) struct Table {
    words: Vec<u32>,
    /// The first free slot of each size class.
    free: Vec<Slot>,
    live: usize,
}

/// The size class of a clause, and how many literals its slots hold. Long clauses share classes,
/// at a loss of an eighth at most.
#[inline]
fn class(len: usize) -> (usize, usize) {
    let shift = (len | 8).ilog2() as usize - 3;
    let steps = len.div_ceil(1 << shift);
    (8 * shift + steps, steps << shift)
}

impl Table {
    pub(crate) fn new() -> Self {
        Table {
            words: vec![0; HEADER],
            free: vec![Slot::NONE; class(u32::MAX as usize / 2).0 + 1],
            live: 0,
        }
    }

    /// How many clauses are live.
    pub(crate) fn len(&self) -> usize {
        self.live
    }

    /// How many words the slots take, free ones included.
    pub(crate) fn words(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub(crate) fn insert(&mut self, id: ClauseId, literals: &[Lit]) -> Result<Slot, Error> {
        let (class, room) = class(literals.len());
        let free = self.free.get_mut(class).ok_or(Error::TooManyLiterals)?;
        let mut start = free.0 as usize;
        if *free == Slot::NONE {
            start = self.words.len();
            u32::try_from(start + HEADER + room).or(Err(Error::TooManyLiterals))?;
            self.words.resize(start + HEADER + room, 0);
        } else {
            *free = Slot(self.words[start + 2]);
            prefetch(&self.words, free.0 as usize);
        }
        let (header, body) = self.words[start..].split_at_mut(HEADER);
        header.copy_from_slice(&[id.0, literals.len() as u32, 0, 0]);
        body[..literals.len()].copy_from_slice(bytemuck::cast_slice(literals));
        self.live += 1;
        Ok(Slot(start as u32))
    }

    #[inline]
    pub(crate) fn remove(&mut self, slot: Slot) {
        debug_assert_ne!(self.id(slot), ClauseId::NONE);
        let header = &mut self.words[slot.0 as usize..][..HEADER];
        let free = &mut self.free[class(header[1] as usize).0];
        (header[0], header[2]) = (ClauseId::NONE.0, std::mem::replace(free, slot).0);
        self.live -= 1;
    }

    #[inline]
    pub(crate) fn prefetch(&self, slot: Slot) {
        prefetch(&self.words, slot.0 as usize);
        prefetch(&self.words, slot.0 as usize + 2 * HEADER);
    }

    /// The clause's id, or [`ClauseId::NONE`] if the slot is free.
    #[inline]
    pub(crate) fn id(&self, slot: Slot) -> ClauseId {
        ClauseId(self.words[slot.0 as usize])
    }

    pub(crate) fn set_id(&mut self, slot: Slot, id: ClauseId) {
        debug_assert!(self.id(slot) != ClauseId::NONE && id != ClauseId::NONE);
        self.words[slot.0 as usize] = id.0;
    }

    #[inline]
    pub(crate) fn literals(&self, slot: Slot) -> &[Lit] {
        let start = slot.0 as usize;
        bytemuck::cast_slice(&self.words[start + HEADER..][..self.words[start + 1] as usize])
    }

    /// The indices of the two literals that a propagator watches.
    #[inline]
    pub(crate) fn watched(&self, slot: Slot) -> [u32; 2] {
        [2, 3].map(|word| self.words[slot.0 as usize + word])
    }

    #[inline]
    pub(crate) fn set_watched(&mut self, slot: Slot, places: [u32; 2]) {
        self.words[slot.0 as usize + 2..][..2].copy_from_slice(&places);
    }

    /// The slots of the live clauses, in no order.
    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.next_slot(Slot::NONE), |&slot| self.next_slot(slot))
    }

    /// The live clause that [`Table::slots`] has after this one. The first is after [`Slot::NONE`].
    #[inline]
    pub(crate) fn next_slot(&self, slot: Slot) -> Option<Slot> {
        let mut start = slot.0 as usize;
        loop {
            start += HEADER + class(self.words[start + 1] as usize).1;
            if *self.words.get(start)? != ClauseId::NONE.0 {
                return Some(Slot(start as u32));
            }
        }
    }

    /// The slots of the live clauses, in the order of their ids.
    pub(crate) fn in_order(&self) -> Vec<Slot> {
        let mut slots: Vec<_> = self.slots().map(|slot| (self.id(slot), slot.0)).collect();
        slots.sort_unstable();
        slots.into_iter().map(|(_, slot)| Slot(slot)).collect()
    }
}

/// A table whose clauses are found by their ids.
#[derive(Debug)]
pub(crate) struct ById {
    table: Table,
    slots: IdMap<Slot>,
}

impl ById {
    /// An empty table for a formula whose lemmas start at this id.
    pub(crate) fn new(first_lemma: ClauseId) -> Self {
        ById {
            table: Table::new(),
            slots: IdMap::new(first_lemma.index()),
        }
    }

    pub(crate) fn insert(&mut self, id: ClauseId, literals: &[Lit]) -> Result<(), Error> {
        self.slots.insert(id, self.table.insert(id, literals)?);
        Ok(())
    }

    /// Removes a clause that is live.
    pub(crate) fn remove(&mut self, id: ClauseId) {
        self.table.remove(self.slots.remove(id));
    }

    /// The literals of a clause. One that is not live has none.
    #[inline]
    pub(crate) fn get(&self, id: ClauseId) -> &[Lit] {
        self.table.literals(self.slots.get(id))
    }

    /// The live clauses, in the order of their ids.
    pub(crate) fn clauses(&self) -> impl ExactSizeIterator<Item = &[Lit]> {
        let slots = self.table.in_order().into_iter();
        slots.map(|slot| self.table.literals(slot))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_has_one_size_and_that_holds_all_its_lengths() {
        for len in 1..5000 {
            let (before, now) = (class(len - 1), class(len));
            assert!(len <= now.1 && now.1 <= len + len / 8);
            assert_eq!(before.0 == now.0, before.1 == now.1);
            assert!(before.0 <= now.0);
        }
    }

    #[test]
    fn the_table_does_not_grow_while_as_many_clauses_go_as_come() {
        let mut table = ById::new(ClauseId(3));
        let clause = |id: u32| vec![Lit(id); (id % 40) as usize];
        for id in 1..10_000 {
            table.insert(ClauseId(id), &clause(id)).unwrap();
            if id > 40 {
                assert_eq!(table.get(ClauseId(id - 40)), clause(id - 40));
                table.remove(ClauseId(id - 40));
            }
        }
        assert!(table.clauses().eq((9960..10_000).map(clause)));
        assert!(table.table.words() < 3000);
    }
}
