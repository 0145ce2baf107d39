//! The order in which propagation visits the watch lists.
//!
//! A check assigns many times more literals than its conflict needs, and neighbouring lemmas need
//! much the same variables. So the literals whose variables recent hints have used go first, even
//! through clauses outside the core. Among literals of one age class, core clauses go first. Huge
//! lists go last of all, while the engine is wasting its [`effort`](super::effort).
//!
//! Each list has a rank, and each rank is a first-in, first-out queue. Invariant: a rank's bit in
//! `waiting` is set exactly if its head is before its tail.

use std::hint::select_unpredictable;

use super::watches::{Tier, Watches};
use crate::data::lit::Lit;

/// The number of age classes. A variable's class is the number of age limits that it has reached.
const CLASSES: usize = 4;

/// A list's rank is twice its variable's age class, plus one outside the core. The two ranks from
/// this one on are for huge lists, whatever their age.
const HUGE_RANK: usize = 2 * CLASSES;
const RANKS: usize = HUGE_RANK + 2;

/// The lists that are still to be visited. Which one is next cannot be predicted, so nothing here
/// branches on it.
#[derive(Debug)]
pub(super) struct Queue {
    age_limits: [u32; CLASSES - 1],
    /// The length from which a list waits for all shorter ones.
    pub(super) huge_list: usize,
    /// The false literals of each rank, in `room` entries for each.
    literals: Vec<Lit>,
    room: usize,
    /// For each rank, the index in `literals` of its first list.
    heads: [usize; RANKS],
    /// For each rank, the index in `literals` after its last list.
    tails: [usize; RANKS],
    /// How many watches have been visited in the list at each head.
    visited: [usize; RANKS],
    /// A bit for each rank that has a list waiting.
    waiting: u32,
}

/// A watch list that is to be visited, and how many of its watches have been already.
#[derive(Clone, Copy, Debug)]
pub(super) struct ListVisit {
    rank: usize,
    pub(super) tier: Tier,
    pub(super) lit: Lit,
    pub(super) visited: usize,
}

impl Queue {
    pub(super) fn new(variables: usize, age_limits: [u32; CLASSES - 1]) -> Self {
        Queue {
            age_limits,
            huge_list: usize::MAX,
            literals: bytemuck::zeroed_vec(RANKS * (variables + 2)),
            room: variables + 2,
            heads: [0; RANKS],
            tails: [0; RANKS],
            visited: [0; RANKS],
            waiting: 0,
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.heads = std::array::from_fn(|rank| rank * self.room);
        (self.tails, self.visited, self.waiting) = (self.heads, [0; RANKS], 0);
    }

    /// Enters the lists of a literal that has become false. They cannot grow while it is, so an
    /// empty one is left out. Without `HUGE`, no list counts as huge.
    #[inline(always)]
    pub(super) fn push<const HUGE: bool>(&mut self, lit: Lit, age: u32, watches: &Watches) {
        let class = self
            .age_limits
            .iter()
            .filter(|&&limit| age >= limit)
            .count();
        for tier in [Tier::Core, Tier::Other] {
            let len = watches.span(tier, lit).len();
            let rank = select_unpredictable(!HUGE || len < self.huge_list, 2 * class, HUGE_RANK)
                + tier as usize;
            let is_wanted = len > 0;
            self.literals[self.tails[rank]] = lit;
            self.tails[rank] += usize::from(is_wanted);
            self.waiting |= u32::from(is_wanted) << rank;
        }
        watches.prefetch_list(Tier::Core, lit);
    }

    /// The list to visit now.
    #[inline(always)]
    pub(super) fn first(&self, watches: &Watches) -> Option<ListVisit> {
        if self.waiting == 0 {
            return None;
        }
        let rank = self.waiting.trailing_zeros() as usize;
        let tier = select_unpredictable(rank % 2 == 1, Tier::Other, Tier::Core);
        // Past the tail this is some earlier literal, which costs less than a branch would.
        watches.prefetch_list(tier, self.literals[self.heads[rank] + 1]);
        Some(ListVisit {
            rank,
            tier,
            lit: self.literals[self.heads[rank]],
            visited: self.visited[rank],
        })
    }

    /// Whether a huge list is waiting.
    #[inline(always)]
    pub(super) fn has_huge_list(&self) -> bool {
        self.waiting >> HUGE_RANK != 0
    }

    /// Whether a visit should pause for a list of a lower rank. The visit of a core list does so
    /// only if the list is huge.
    #[inline(always)]
    pub(super) fn interrupts<const HUGE: bool>(&self, list: ListVisit) -> bool {
        let can_wait = list.tier as u32 | u32::from(HUGE && list.rank >= HUGE_RANK);
        self.waiting & (can_wait << list.rank).saturating_sub(1) != 0
    }

    /// Notes that a visit stopped after `visited` watches.
    #[inline(always)]
    pub(super) fn pause(&mut self, list: ListVisit, visited: usize) {
        self.visited[list.rank] = visited;
    }

    /// Removes a list that has been visited to its end.
    #[inline(always)]
    pub(super) fn finish(&mut self, list: ListVisit) {
        let rank = list.rank;
        debug_assert!(self.heads[rank] < self.tails[rank]);
        self.visited[rank] = 0;
        self.heads[rank] += 1;
        self.waiting ^= u32::from(self.heads[rank] == self.tails[rank]) << rank;
    }
}

impl ListVisit {
    /// A visit that is in no queue, and that nothing interrupts.
    pub(super) fn unqueued(tier: Tier, lit: Lit) -> Self {
        ListVisit {
            rank: 0,
            tier,
            lit,
            visited: 0,
        }
    }
}
