//! Watch lists, in one pool, so that a million literals do not mean a million allocations.

use std::ops::Range;

use crate::engine::arena::{Arena, Place};
use crate::engine::prefetch::prefetch;
use crate::lit::{Lit, PerLit};

/// Core clauses have their own lists, so that core-first propagation reads no list twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    Core,
    Other,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be fetched.
    pub(super) blocker: Lit,
    /// The clause's place, plus one if it is binary: then the blocker is all the rest of it.
    tagged: u32,
}

impl Watch {
    #[inline]
    pub(super) fn place(self) -> Place {
        Place(self.tagged & !1)
    }

    #[inline]
    pub(super) fn is_binary(self) -> bool {
        self.tagged & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct List {
    start: usize,
    len: u32,
    capacity: u32,
}

#[derive(Debug)]
pub(super) struct Watches {
    lists: PerLit<[List; 2]>,
    pool: Vec<Watch>,
}

impl Watches {
    pub(super) fn new(variables: usize) -> Self {
        Watches {
            lists: PerLit::zeroed(variables),
            pool: Vec::new(),
        }
    }

    pub(super) fn clear(&mut self) {
        bytemuck::fill_zeroes(&mut self.lists.0);
        self.pool.clear();
    }

    /// Watches the first two literals of a clause.
    #[inline]
    pub(super) fn attach(&mut self, arena: &Arena, place: Place) {
        let literals = arena.literals(place);
        let tier = if arena.header(place).is_core() {
            Tier::Core
        } else {
            Tier::Other
        };
        let tagged = place.0 | u32::from(literals.len() == 2);
        self.push(
            tier,
            literals[0],
            Watch {
                blocker: literals[1],
                tagged,
            },
        );
        self.push(
            tier,
            literals[1],
            Watch {
                blocker: literals[0],
                tagged,
            },
        );
    }

    /// Where a list lies in the pool. It stays there while other lists grow.
    #[inline]
    pub(super) fn span(&self, tier: Tier, lit: Lit) -> Range<usize> {
        let list = self.lists[lit][tier as usize];
        list.start..list.start + list.len as usize
    }

    /// The watch at an index of a [`span`](Watches::span).
    #[inline]
    pub(super) fn at(&mut self, index: usize) -> &mut Watch {
        debug_assert!(index < self.pool.len());
        // SAFETY: every span lies within the pool, which shrinks only when all lists are cleared.
        unsafe { self.pool.get_unchecked_mut(index) }
    }

    #[inline]
    pub(super) fn prefetch_list(&self, tier: Tier, lit: Lit) {
        prefetch(&self.pool, self.span(tier, lit).end.wrapping_sub(1));
    }

    /// Prefetches the clauses of `COUNT` watches before an index, even past the start of its list:
    /// a branch would cost more than the odd useless load.
    #[inline]
    pub(super) fn prefetch_clauses<const COUNT: usize>(&self, index: usize, arena: &Arena) {
        for watch in self
            .pool
            .get(index.wrapping_sub(COUNT)..index)
            .unwrap_or_default()
        {
            arena.prefetch(watch.place());
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, tier: Tier, lit: Lit, len: usize) {
        self.lists[lit][tier as usize].len = len as u32;
    }

    #[inline(always)]
    pub(super) fn push(&mut self, tier: Tier, lit: Lit, watch: Watch) {
        let list = &mut self.lists[lit][tier as usize];
        if list.len == list.capacity {
            relocate(list, &mut self.pool);
        }
        self.pool[list.start + list.len as usize] = watch;
        list.len += 1;
    }
}

/// Moves a full list to the end of the pool, with twice the room.
#[inline(never)]
fn relocate(list: &mut List, pool: &mut Vec<Watch>) {
    let old = list.start..list.start + list.len as usize;
    list.start = pool.len();
    list.capacity = list.capacity.saturating_mul(2).max(2);
    pool.extend_from_within(old);
    pool.resize(list.start + list.capacity as usize, Watch::default());
}
