//! Follows the hints that a solver gave with a lemma, in FRAT or LRAT.
//!
//! They may be incomplete, out of order or wrong. So they serve only as a small set of clauses to
//! propagate on, and the hints that we write come from the trail as always. If they lead to no
//! conflict, the caller searches.
//!
//! FRAT is from Baek, Carneiro and Heule, "A Flexible Proof Format for SAT Solver-Elaborator
//! Communication" (TACAS 2021).

use super::Scalar;
use crate::data::clause::ClauseId;
use crate::engine::arena::ArenaRef;
use crate::interface::tuning::cost;

impl Scalar<'_> {
    /// Propagates on the hinted clauses alone. Returns a falsified one, if there is one.
    pub(super) fn follow(&mut self, hints: &[ClauseId]) -> Option<ArenaRef> {
        let (arena, trail) = (&self.clauses.arena, &mut self.trail);
        // All clauses are on their way into the cache before the first is read.
        let places = hints.iter().map(|&hint| self.clauses.place(hint));
        self.pending.clear();
        self.pending.extend(places);
        self.pending.iter().for_each(|&place| arena.prefetch(place));

        for _ in 0..self.tuning.hint_passes {
            let (assigned, mut kept) = (trail.len(), 0);
            self.ticks
                .add(cost::FOLLOW_HINT * self.pending.len() as u64);
            for index in 0..self.pending.len() {
                let place = self.pending[index];
                if place == ArenaRef::NONE {
                    continue;
                }
                match trail.not_false(arena.literals(place)) {
                    _ if arena.header(place).id >= self.clauses.end => {}
                    (0, _) => return Some(place),
                    (1, unit) if trail.is_true(unit) => {}
                    (1, unit) => trail.assign(unit, place.into()),
                    _ => {
                        self.pending[kept] = place;
                        kept += 1;
                    }
                }
            }
            if trail.len() == assigned {
                break;
            }
            // Some solvers list their hints from the conflict backward.
            self.pending.truncate(kept);
            self.pending.reverse();
        }
        None
    }
}
