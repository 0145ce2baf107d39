//! Unit propagation with two watched literals, core clauses first.
//!
//! Invariant: a clause watches its first two literals. Once a false watch has been visited, either
//! a literal that is true stands earlier on the trail, or all literals but the other watch are false
//! and stand earlier. Undoing the trail from its top keeps this, so no backtracking touches a watch.
//!
//! Watches move in every clause of the window, but only those that serve the lemma at hand fire.
//!
//! Nearly every branch here is unpredictable, and each misprediction would leave the next cache miss
//! in the open. So lists and clauses are prefetched a step ahead.

use std::ops::Range;

use super::Scalar;
use super::watches::Tier;
use crate::engine::arena::Place;
use crate::lit::Lit;

/// Why the visit of a watch list ended.
pub(super) enum Visit {
    Done,
    /// A clause outside the core was unit. This many watches have been visited.
    Paused(usize),
    Conflict(Place),
}

/// The work of fetching a clause, and of starting on a list. Passing a true blocker counts as one.
const FETCH: u64 = 24;
const LIST: u64 = 15;

impl Scalar<'_> {
    /// Propagates the trail from `from` on. Returns a falsified clause, if it comes to one.
    pub(super) fn propagate(&mut self, from: usize) -> Option<Place> {
        let (mut core, mut other, mut resume) = (from, from, 0);
        loop {
            while let Some(lit) = self.trail.literal(core) {
                if let Visit::Conflict(place) = self.visit::<true, true>(!lit, 0) {
                    return Some(place);
                }
                core += 1;
            }
            let lit = self.trail.literal(other)?;
            match self.visit::<false, true>(!lit, resume) {
                Visit::Done => (other, resume) = (other + 1, 0),
                Visit::Paused(visited) => resume = visited,
                Visit::Conflict(place) => return Some(place),
            }
        }
    }

    /// Propagates these places of the trail, but not the literals that they imply.
    pub(super) fn propagate_once(&mut self, places: Range<usize>) -> Option<Place> {
        for place in places {
            let lit = !self.trail.literal(place)?;
            let mut visit = self.visit::<true, true>(lit, 0);
            if let Visit::Done = visit {
                visit = Visit::Paused(0);
            }
            while let Visit::Paused(resume) = visit {
                visit = self.visit::<false, true>(lit, resume);
            }
            if let Visit::Conflict(clause) = visit {
                return Some(clause);
            }
        }
        None
    }

    /// Visits the watches of a false literal in one tier, but for the first `resume`.
    /// Without `FIRE` it only moves watches. Lists are read from their end, where the latest lemmas
    /// are: those are the likeliest reasons, and the first to become garbage.
    #[inline(always)]
    pub(super) fn visit<const CORE: bool, const FIRE: bool>(
        &mut self,
        lit: Lit,
        resume: usize,
    ) -> Visit {
        let tier = if CORE { Tier::Core } else { Tier::Other };
        let span = self.watches.span(tier, lit);
        let (mut next, mut end) = (span.end - resume, span.end);
        let mut fetched = 0;
        if let Some(following) = self.trail.literal(self.trail.index(lit) + 1) {
            self.watches.prefetch_list(tier, !following);
        }
        if CORE {
            self.watches
                .prefetch_clauses::<4>(next, &self.clauses.arena);
        }
        let visit = loop {
            if next == span.start {
                break Visit::Done;
            }
            next -= 1;
            let mut watch = *self.watches.at(next);
            if self.trail.is_true(watch.blocker) {
                continue;
            }
            fetched += 1;
            self.watches
                .prefetch_clauses::<2>(next, &self.clauses.arena);
            let (header, literals) = self.clauses.arena.clause_mut(watch.place());
            // Clauses that the window has left behind, or that joined the core, go when next seen.
            let mut leaves = header.id >= self.clauses.end || (!CORE && header.is_core());
            if !leaves && !watch.is_binary() {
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
            if leaves {
                end -= 1;
                *self.watches.at(next) = *self.watches.at(end);
            } else if FIRE && header.serves(self.now) {
                if self.trail.is_false(watch.blocker) {
                    break Visit::Conflict(watch.place());
                }
                self.trail.assign(watch.blocker, watch.place());
                self.watches.prefetch_list(Tier::Core, !watch.blocker);
                if !CORE {
                    break Visit::Paused(end - next);
                }
            }
        };
        self.watches.truncate(tier, lit, end - span.start);
        self.work += (span.end - resume - next) as u64 + FETCH * fetched + LIST;
        visit
    }
}
