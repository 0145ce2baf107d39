//! Unit propagation with two watched literals, in the order of the [`queue`](super::queue).
//!
//! Invariant: a clause watches its first two literals. Once a false watch has been visited, either
//! a literal that is true stands earlier on the trail, or all literals but the other watch are false
//! and stand earlier. Undoing the trail from its top keeps this, so no backtracking touches a watch.
//!
//! Nearly every branch here is unpredictable, and each misprediction would leave the next cache miss
//! in the open. So lists and clauses are prefetched a step ahead.

use std::ops::Range;

use super::Scalar;
use super::queue::Turn;
use super::watches::{Tier, Watch};
use crate::data::lit::Lit;
use crate::engine::arena::Place;
use crate::interface::tuning::cost;

/// Why the visit of a watch list ended.
enum Visit {
    Done,
    /// A more promising list is waiting. This many watches have been visited.
    Paused(usize),
    Conflict(Place),
}

impl Scalar<'_> {
    /// Propagates the trail from `from` on. Returns a falsified clause, if it comes to one.
    pub(super) fn propagate(&mut self, from: usize) -> Option<Place> {
        self.queue.clear();
        for assumed in (from..).map_while(|index| self.trail.literal(index)) {
            self.queue.push(!assumed, 0, &self.watches);
        }
        let conflict = loop {
            let Some(turn) = self.queue.first(&self.watches) else {
                break None;
            };
            match self.visit::<true>(turn) {
                Visit::Done => self.queue.finish(turn),
                Visit::Paused(visited) => self.queue.pause(turn, visited),
                Visit::Conflict(place) => break Some(place),
            }
        };
        self.ticks
            .add(cost::ASSIGN * (self.trail.len() - from) as u64);
        conflict
    }

    /// Propagates these places of the trail, but not the literals that they imply.
    pub(super) fn propagate_once(&mut self, places: Range<usize>) -> Option<Place> {
        self.queue.clear();
        for place in places {
            for tier in [Tier::Core, Tier::Other] {
                let turn = Turn::unqueued(tier, !self.trail.literal(place)?);
                if let Visit::Conflict(clause) = self.visit::<true>(turn) {
                    return Some(clause);
                }
            }
        }
        None
    }

    /// Moves the watches off a literal whose consequences are all on the trail.
    pub(super) fn unwatch(&mut self, lit: Lit) {
        for tier in [Tier::Core, Tier::Other] {
            self.visit::<false>(Turn::unqueued(tier, lit));
        }
    }

    /// Visits the watches of a false literal in one tier. Without `FIRE` it only moves them. Lists
    /// are read from their end, where the latest lemmas are: those are the likeliest reasons, and
    /// the first to become garbage.
    #[inline(always)]
    fn visit<const FIRE: bool>(&mut self, turn: Turn) -> Visit {
        let Turn {
            tier,
            lit,
            visited: resume,
            ..
        } = turn;
        let span = self.watches.span(tier, lit);
        let (mut next, mut end) = (span.end - resume, span.end);
        let mut fetched = 0;
        self.watches
            .prefetch_clauses::<4>(next, &self.clauses.arena);
        let visit = loop {
            if next == span.start {
                break Visit::Done;
            }
            next -= 1;
            let mut watch = *self.watches.at(next);
            if self.trail.is_true(watch.blocker) {
                continue;
            }
            // Garbage, and clauses that have joined the core, go when they are next seen.
            let leaves = if let Some(id) = watch.clause.binary() {
                id >= self.clauses.end
            } else {
                fetched += 1;
                self.watches
                    .prefetch_clauses::<2>(next, &self.clauses.arena);
                let (header, literals) = self.clauses.arena.clause_mut(watch.clause.place());
                let mut leaves =
                    header.id >= self.clauses.end || header.is_core() != (tier == Tier::Core);
                if !leaves {
                    watch.blocker = Lit(literals[0].0 ^ literals[1].0 ^ lit.0);
                    *self.watches.at(next) = watch;
                    if self.trail.is_true(watch.blocker) {
                        continue;
                    }
                    // Going on from the last search keeps a very long clause from costing its square.
                    let from = header.searched();
                    let open = |&index: &usize| !self.trail.is_false(literals[index]);
                    if let Some(index) = (from..literals.len())
                        .find(open)
                        .or_else(|| (2..from).find(open))
                    {
                        header.set_searched(index);
                        let found = literals[index];
                        if self.trail.is_true(found) {
                            self.watches.at(next).blocker = found;
                            continue;
                        }
                        (literals[0], literals[1], literals[index]) = (watch.blocker, found, lit);
                        self.watches.push(tier, found, watch);
                        leaves = true;
                    }
                }
                leaves
            };
            if leaves {
                end -= 1;
                *self.watches.at(next) = *self.watches.at(end);
                *self.watches.at(end) = Watch::vacant(tier, lit);
            } else if FIRE {
                if self.trail.is_false(watch.blocker) {
                    break Visit::Conflict(self.clauses.resolve(watch.clause));
                }
                self.trail.imply(watch.blocker, watch.clause, lit);
                (self.queue).push(!watch.blocker, self.trail.age(watch.blocker), &self.watches);
                if self.queue.interrupts(turn) {
                    break Visit::Paused(end - next);
                }
            }
        };
        self.watches.truncate(tier, lit, end - span.start);
        self.ticks.add(
            (span.end - resume - next) as u64 + cost::FETCH_WATCHED * fetched + cost::VISIT_LIST,
        );
        visit
    }
}
