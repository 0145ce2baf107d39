//! Follows the hints that a solver gave with a lemma, in FRAT or LRAT.
//!
//! In LRAT they are meant to be exact, and are kept as they are if they check. Otherwise they may be
//! incomplete, out of order or wrong. Then they serve only as a small set of clauses to propagate on,
//! and the hints that we write come from the trail. If they lead to no conflict, the caller searches.
//!
//! FRAT is from Baek, Carneiro and Heule, "A Flexible Proof Format for SAT Solver-Elaborator
//! Communication" (TACAS 2021).

use super::Scalar;
use crate::data::clause::ClauseId;
use crate::data::lit::Lit;
use crate::engine::arena::ArenaRef;
use crate::interface::tuning::cost;

impl Scalar<'_> {
    /// Looks up the hinted clauses, and starts to load them all before the first is read.
    #[inline]
    fn fetch_hinted(&mut self, hints: &[ClauseId]) {
        let places = hints.iter().map(|&hint| self.clauses.place(hint));
        self.pending.clear();
        self.pending.extend(places);
        let arena = &self.clauses.arena;
        self.pending.iter().for_each(|&place| arena.prefetch(place));
    }

    /// Checks a lemma's hints as an LRAT checker would, and appends them to `out` if they hold. That
    /// needs no trail and no conflict analysis. `analysis.assumed` must hold the lemma's `literals`,
    /// and does so again if the hints fail.
    pub(super) fn keep_exact_hints(
        &mut self,
        literals: &[Lit],
        hints: &[ClauseId],
        out: &mut Vec<ClauseId>,
    ) -> bool {
        self.fetch_hinted(hints);
        self.ticks.add(cost::CHECK_HINT * hints.len() as u64);
        let (arena, falsified, start) =
            (&self.clauses.arena, &mut self.analysis.assumed, out.len());
        for (&hint, &place) in hints.iter().zip(&self.pending) {
            if place == ArenaRef::NONE || hint >= self.clauses.end {
                break;
            }
            let (mut open, mut unit) = (0, Lit::NONE);
            for &lit in arena.literals(place) {
                let is_open = !falsified.contains(lit);
                open += usize::from(is_open);
                unit = std::hint::select_unpredictable(is_open, lit, unit);
            }
            match open {
                0 => {
                    out.push(hint);
                    return true;
                }
                1 if falsified.insert(!unit) => out.push(hint),
                // The clause is satisfied already.
                1 => {}
                _ => break,
            }
        }
        out.truncate(start);
        falsified.assign(literals);
        false
    }

    /// Propagates on the hinted clauses alone. Returns a falsified one, if there is one.
    pub(super) fn follow(&mut self, hints: &[ClauseId]) -> Option<ArenaRef> {
        self.fetch_hinted(hints);
        let (arena, trail) = (&self.clauses.arena, &mut self.trail);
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
