//! Unit propagation with two watched literals, in the order of the [`queue`](super::queue).
//!
//! Invariant: a clause watches its first two literals. Once a false watch has been visited, either
//! a true literal of the clause stands earlier on the trail, or all literals but the other watch
//! are false and stand earlier. Undoing the trail from its top keeps this, so backtracking never
//! touches a watch.
//!
//! Nearly every branch here is unpredictable, and a misprediction keeps the processor from starting
//! on the next cache miss. So lists and clauses are prefetched a step ahead.
//!
//! Watched literals are from Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an
//! Efficient SAT Solver" (DAC 2001). The circular search for a new watch is from Gent, "Optimal
//! Implementation of Watched Literals and More General Techniques" (JAIR 2013).

use std::ops::Range;

use super::Scalar;
use super::queue::ListVisit;
use super::watches::{Tier, Watch};
use crate::data::lit::Lit;
use crate::engine::arena::ArenaRef;
use crate::interface::tuning::cost;

/// Why the visit of a watch list ended.
enum VisitEnd {
    Done,
    /// A more promising list is waiting. This many watches have been visited.
    Paused(usize),
    Conflict(ArenaRef),
}

impl Scalar<'_> {
    /// Propagates the trail from the index `from` on. Returns a falsified clause, if there is one.
    pub(super) fn propagate(&mut self, from: usize) -> Option<ArenaRef> {
        match self.queue.huge_list {
            usize::MAX => self.propagate_with::<false>(from),
            _ => self.propagate_with::<true>(from),
        }
    }

    /// The loop of [`Scalar::propagate`]. It is compiled twice, so that the rare postponing of `HUGE`
    /// lists costs nothing while it is off.
    #[inline(never)]
    fn propagate_with<const HUGE: bool>(&mut self, from: usize) -> Option<ArenaRef> {
        self.queue.clear();
        for assumed in (from..).map_while(|index| self.trail.literal(index)) {
            self.queue.push::<HUGE>(!assumed, 0, &self.watches);
        }
        let conflict = loop {
            let Some(list) = self.queue.first(&self.watches) else {
                break None;
            };
            match self.visit::<true, HUGE>(list) {
                VisitEnd::Done => self.queue.finish(list),
                VisitEnd::Paused(visited) => self.queue.pause(list, visited),
                VisitEnd::Conflict(place) => break Some(place),
            }
        };
        self.ticks
            .add(cost::ASSIGN * (self.trail.len() - from) as u64);
        conflict
    }

    /// Propagates the literals at these indices of the trail, but not the literals that they imply.
    pub(super) fn propagate_once(&mut self, places: Range<usize>) -> Option<ArenaRef> {
        self.queue.clear();
        for place in places {
            for tier in [Tier::Core, Tier::Other] {
                let list = ListVisit::unqueued(tier, !self.trail.literal(place)?);
                if let VisitEnd::Conflict(clause) = self.visit::<true, false>(list) {
                    return Some(clause);
                }
            }
        }
        None
    }

    /// Moves the watches off a literal whose consequences are all on the trail.
    pub(super) fn unwatch(&mut self, lit: Lit) {
        for tier in [Tier::Core, Tier::Other] {
            self.visit::<false, false>(ListVisit::unqueued(tier, lit));
        }
    }

    /// Assigns the new watch of a clause whose watch has just moved, if the clause is unit.
    ///
    /// A clause whose other watch is false too would be found unit when that watch is visited. But
    /// that may be in a huge list, which must not be needed so soon.
    #[cold]
    fn propagate_early(&mut self, watch: Watch) {
        if watch.clause.binary().is_some() || !self.trail.is_false(watch.blocker) {
            return;
        }
        let (header, literals) = self.clauses.arena.clause_mut(watch.clause.place());
        let (unit, from) = (literals[1], header.searched());
        let mut others = (from..literals.len()).chain(2..from);
        let is_unit = header.id < self.clauses.end
            && self.trail.is_false(literals[0])
            && !self.trail.is_false(unit)
            && !self.trail.is_true(unit)
            && others.all(|index| self.trail.is_false(literals[index]));
        if is_unit {
            self.trail.assign(unit, watch.clause);
            self.queue
                .push::<true>(!unit, self.trail.age(unit), &self.watches);
        }
    }

    /// Visits the watches of a false literal in one tier. Without `PROPAGATE` it only moves them.
    /// Lists are read from their end, where the latest lemmas are: those are the likeliest reasons,
    /// and the first to become garbage.
    #[inline(always)]
    fn visit<const PROPAGATE: bool, const HUGE: bool>(&mut self, list: ListVisit) -> VisitEnd {
        let ListVisit {
            tier,
            lit,
            visited: resume,
            ..
        } = list;
        debug_assert!(self.trail.is_false(lit));
        let span = self.watches.span(tier, lit);
        let (mut next, mut end) = (span.end - resume, span.end);
        let mut fetched = 0;
        self.watches
            .prefetch_clauses::<4>(next, &self.clauses.arena);
        let visit = loop {
            if next == span.start {
                break VisitEnd::Done;
            }
            next -= 1;
            let mut watch = *self.watches.at(next);
            if self.trail.is_true(watch.blocker) {
                continue;
            }
            // A watch is dropped when it is next seen if its clause is garbage, or has joined the
            // core and has new watches there.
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
                    debug_assert!(literals[..2].contains(&lit));
                    watch.blocker = Lit(literals[0].0 ^ literals[1].0 ^ lit.0);
                    *self.watches.at(next) = watch;
                    if self.trail.is_true(watch.blocker) {
                        continue;
                    }
                    // Gent's search: going on from where the last search ended keeps a very long
                    // clause from taking quadratic time.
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
                if HUGE && self.queue.has_huge_list() {
                    self.propagate_early(watch);
                    if self.queue.interrupts::<HUGE>(list) {
                        break VisitEnd::Paused(end - next);
                    }
                }
            } else if PROPAGATE {
                if self.trail.is_false(watch.blocker) {
                    break VisitEnd::Conflict(self.clauses.resolve(watch.clause));
                }
                self.trail.imply(watch.blocker, watch.clause, lit);
                (self.queue).push::<HUGE>(
                    !watch.blocker,
                    self.trail.age(watch.blocker),
                    &self.watches,
                );
                if self.queue.interrupts::<HUGE>(list) {
                    break VisitEnd::Paused(end - next);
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
