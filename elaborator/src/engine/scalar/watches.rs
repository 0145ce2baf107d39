//! Watch lists, in one pool, so that a million literals do not mean a million allocations.
//!
//! A list does not know its capacity. The spare room after it is filled with marks that name it, so
//! the cache line that a push writes to also tells whether there is room.
//!
//! Invariant: lists do not overlap, and each lies within the pool. A list moves only when it is
//! pushed to.
//!
//! Blockers are from Chu, Harwood and Stuckey, "Cache Conscious Data Structures for Boolean
//! Satisfiability Solvers" (JSAT 2009).

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, PerLit};
use crate::data::prefetch::prefetch;
use crate::engine::arena::{Arena, ArenaRef, ClauseHeader};

/// Core clauses have their own lists, so that core-first propagation reads no list twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    Core,
    Other,
}

/// Names a clause by its place in the arena, or a binary one by twice its id plus one. The watch of
/// a binary clause holds its other literal, so the clause is never read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ClauseRef(u32);

impl ClauseRef {
    pub(super) const NONE: ClauseRef = ClauseRef(0);

    #[inline]
    fn to(header: &ClauseHeader, place: ArenaRef) -> Self {
        match header.is_binary() && header.id.0 <= u32::MAX / 2 {
            true => ClauseRef(2 * header.id.0 + 1),
            false => place.into(),
        }
    }

    /// The id of the clause, if it is named as a binary one.
    #[inline]
    pub(super) fn binary(self) -> Option<ClauseId> {
        (self.0 & 1 == 1).then_some(ClauseId(self.0 >> 1))
    }

    /// The place of a clause that is not named as a binary one.
    #[inline]
    pub(super) fn place(self) -> ArenaRef {
        ArenaRef(self.0)
    }
}

impl From<ArenaRef> for ClauseRef {
    #[inline]
    fn from(place: ArenaRef) -> Self {
        ClauseRef(place.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be fetched.
    pub(super) blocker: Lit,
    pub(super) clause: ClauseRef,
}

impl Watch {
    /// Marks spare room of a list. No clause has the place 0, or the id 0.
    #[inline]
    pub(super) fn vacant(tier: Tier, lit: Lit) -> Self {
        Watch {
            blocker: lit,
            clause: ClauseRef(tier as u32),
        }
    }
}

/// Where a list lies in the pool.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct List {
    start: u32,
    len: u32,
}

#[derive(Debug)]
pub(super) struct Watches {
    lists: PerLit<[List; 2]>,
    pool: Vec<Watch>,
    /// For each small size, the starts of the unused ranges of that size that moved lists have
    /// left.
    abandoned: [Vec<u32>; 33],
    /// Whether a watch was lost because the pool would need an index beyond 32 bits.
    pub(super) has_overflowed: bool,
}

fn tier_of(header: &ClauseHeader) -> Tier {
    if header.is_core() {
        Tier::Core
    } else {
        Tier::Other
    }
}

impl Watches {
    pub(super) fn new(variables: usize) -> Self {
        Watches {
            lists: PerLit::zeroed(variables),
            pool: Vec::new(),
            abandoned: std::array::from_fn(|_| Vec::new()),
            has_overflowed: false,
        }
    }

    pub(super) fn clear(&mut self) {
        bytemuck::fill_zeroes(&mut self.lists.0);
        self.pool.clear();
        self.abandoned.iter_mut().for_each(Vec::clear);
    }

    /// Notes that a clause will be attached after [`Watches::lay_out`]. The pool must be empty.
    #[inline]
    pub(super) fn count(&mut self, arena: &Arena, place: ArenaRef) {
        let tier = tier_of(arena.header(place));
        for &lit in &arena.literals(place)[..2] {
            self.lists[lit][tier as usize].start += 1;
        }
    }

    /// Gives each list room for the clauses that were counted, and some more.
    pub(super) fn lay_out(&mut self) {
        for (lit, lists) in (0..).map(Lit).zip(&mut self.lists.0) {
            for (list, tier) in lists.iter_mut().zip([Tier::Core, Tier::Other]) {
                let room = list.start as usize * 5 / 4;
                self.has_overflowed |=
                    !reserve(list, room, Watch::vacant(tier, lit), &mut self.pool);
            }
        }
    }

    /// Watches the first two literals of a clause.
    #[inline]
    pub(super) fn attach(&mut self, arena: &Arena, place: ArenaRef) {
        let (header, literals) = (arena.header(place), arena.literals(place));
        let (tier, clause) = (tier_of(header), ClauseRef::to(header, place));
        for (lit, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.push(tier, lit, Watch { blocker, clause });
        }
    }

    /// Where a list lies in the pool. It stays there while other lists grow.
    #[inline]
    pub(super) fn span(&self, tier: Tier, lit: Lit) -> Range<usize> {
        let list = self.lists[lit][tier as usize];
        list.start as usize..list.start as usize + list.len as usize
    }

    /// The watch at an index of a [`span`](Watches::span).
    #[inline]
    pub(super) fn at(&mut self, index: usize) -> &mut Watch {
        debug_assert!(index < self.pool.len());
        // SAFETY: every span that is not empty lies within the pool, which shrinks only when all
        // lists are cleared.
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
        for watch in (self.pool.get(index.wrapping_sub(COUNT)..index)).unwrap_or_default() {
            let is_binary = watch.clause.0 & 1 == 1;
            arena.prefetch(select_unpredictable(
                is_binary,
                ArenaRef::NONE,
                watch.clause.place(),
            ));
        }
    }

    /// Shortens a list whose end has been marked as vacant.
    #[inline]
    pub(super) fn truncate(&mut self, tier: Tier, lit: Lit, len: usize) {
        self.lists[lit][tier as usize].len = len as u32;
    }

    #[inline(always)]
    pub(super) fn push(&mut self, tier: Tier, lit: Lit, watch: Watch) {
        let list = &mut self.lists[lit][tier as usize];
        match self.pool.get_mut(list.start as usize + list.len as usize) {
            Some(room) if *room == Watch::vacant(tier, lit) => {
                *room = watch;
                list.len += 1;
            }
            _ => self.relocate(tier, lit, watch),
        }
    }

    /// Moves a full list to more room, and pushes a watch.
    #[inline(never)]
    fn relocate(&mut self, tier: Tier, lit: Lit, watch: Watch) {
        let (old, list) = (self.span(tier, lit), &mut self.lists[lit][tier as usize]);
        let (room, vacant) = (
            (old.len() + 1).next_power_of_two().max(2),
            Watch::vacant(tier, lit),
        );
        if let Some(start) = self.abandoned.get_mut(room).and_then(Vec::pop) {
            list.start = start;
            self.pool[start as usize..][..room].fill(vacant);
        } else if !reserve(list, room, vacant, &mut self.pool) {
            self.has_overflowed = true;
            return;
        }
        if old.len() > 1
            && let Some(starts) = self.abandoned.get_mut(1 << old.len().ilog2())
        {
            starts.push(old.start as u32);
        }
        let start = list.start as usize;
        self.pool[start + old.len()] = watch;
        self.pool.copy_within(old, start);
        list.len += 1;
    }
}

/// Points a list at new room at the end of the pool, unless that would get too long.
#[inline]
fn reserve(list: &mut List, room: usize, vacant: Watch, pool: &mut Vec<Watch>) -> bool {
    let fits = u32::try_from(pool.len() + room).is_ok();
    if fits {
        list.start = pool.len() as u32;
        pool.resize(pool.len() + room, vacant);
    }
    fits
}
