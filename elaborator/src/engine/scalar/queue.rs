//! The order in which propagation visits the watch lists.
//!
//! A check assigns many times the literals that its conflict needs, and neighbouring lemmas need
//! much the same variables. So the literals that recent hints have used go first, even through
//! clauses outside the core. Among literals of one age, core clauses go first.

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
    /// The false literals of each rank, with `room` places for each.
    literals: Vec<Lit>,
    room: usize,
    heads: [usize; RANKS],
    tails: [usize; RANKS],
    /// How many watches have been visited in the list at each head.
    visited: [usize; RANKS],
    /// A bit for each rank that has a list waiting.
    waiting: u32,
}

/// A list whose turn it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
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
    /// empty one is left out.
    #[inline(always)]
    pub(super) fn push(&mut self, lit: Lit, age: u32, watches: &Watches) {
        let class = self
            .age_limits
            .iter()
            .filter(|&&limit| age >= limit)
            .count();
        for tier in [Tier::Core, Tier::Other] {
            let len = watches.span(tier, lit).len();
            let rank =
                select_unpredictable(len < self.huge_list, 2 * class, HUGE_RANK) + tier as usize;
            let is_wanted = len > 0;
            self.literals[self.tails[rank]] = lit;
            self.tails[rank] += usize::from(is_wanted);
            self.waiting |= u32::from(is_wanted) << rank;
        }
        watches.prefetch_list(Tier::Core, lit);
    }

    /// The list to visit now.
    #[inline(always)]
    pub(super) fn first(&self, watches: &Watches) -> Option<Turn> {
        if self.waiting == 0 {
            return None;
        }
        let rank = self.waiting.trailing_zeros() as usize;
        let tier = select_unpredictable(rank % 2 == 1, Tier::Other, Tier::Core);
        // Past the tail this is some earlier literal, which costs less than a branch would.
        watches.prefetch_list(tier, self.literals[self.heads[rank] + 1]);
        Some(Turn {
            rank,
            tier,
            lit: self.literals[self.heads[rank]],
            visited: self.visited[rank],
        })
    }

    /// Whether a visit should make way. A core list does so only if it is huge.
    #[inline(always)]
    pub(super) fn interrupts(&self, turn: Turn) -> bool {
        let can_wait = turn.tier as u32 | u32::from(turn.rank >= HUGE_RANK);
        self.waiting & (can_wait << turn.rank).saturating_sub(1) != 0
    }

    /// Notes that a visit stopped after so many watches.
    #[inline(always)]
    pub(super) fn pause(&mut self, turn: Turn, visited: usize) {
        self.visited[turn.rank] = visited;
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, turn: Turn) {
        let rank = turn.rank;
        self.visited[rank] = 0;
        self.heads[rank] += 1;
        self.waiting ^= u32::from(self.heads[rank] == self.tails[rank]) << rank;
    }
}

impl Turn {
    /// A visit that is in no queue, and that nothing interrupts.
    pub(super) fn unqueued(tier: Tier, lit: Lit) -> Self {
        Turn {
            rank: 0,
            tier,
            lit,
            visited: 0,
        }
    }
}
