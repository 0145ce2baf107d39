//! The scalar engine: one lemma at a time, with two watched literals.
//!
//! It holds every clause that serves some lemma of the window, and can check those lemmas in any
//! order. It catches up only when asked, so it costs nothing while the lane engine does the work.

mod analysis;
mod check;
mod propagate;
mod trail;
mod watches;

use std::ops::Range;

use super::{Arrivals, Window};
use crate::engine::arena::{Arena, Place};
use crate::lit::Lit;
use crate::proof::units::Unit;
use crate::store::{ClauseId, ClauseSet};
use crate::{Error, Proof};
use analysis::Analysis;
use trail::Trail;
use watches::Watches;

#[derive(Debug)]
pub(crate) struct Scalar<'a> {
    proof: &'a Proof,
    arrivals: Arrivals<'a>,
    /// The end of the window. Clauses from here on are garbage.
    end: ClauseId,
    /// The lemma at hand.
    now: ClauseId,
    arena: Arena,
    /// The words of the arena that garbage takes.
    garbage: usize,
    /// Each clause's place, if it has arrived.
    places: Vec<Place>,
    /// The clauses that have joined the core since the last check.
    promoted: Vec<ClauseId>,
    watches: Watches,
    trail: Trail,
    /// The moments at which the same top-level units hold as now.
    steady: Range<ClauseId>,
    analysis: Analysis,
    /// The pivot of the last valid lemma, if it was RAT.
    last_pivot: Option<Lit>,
    /// The hints of a RAT step's candidates, while those that precede them are still unknown.
    resolvents: Vec<ClauseId>,
    work: u64,
}

impl<'a> Scalar<'a> {
    pub(crate) fn new(proof: &'a Proof) -> Self {
        let variables = proof.variables();
        Scalar {
            proof,
            arrivals: Arrivals(&proof.departures),
            end: proof.store.end(),
            now: ClauseId::NONE,
            arena: Arena::new(),
            garbage: 0,
            places: bytemuck::zeroed_vec(proof.store.end().index()),
            promoted: Vec::new(),
            watches: Watches::new(variables),
            trail: Trail::new(variables),
            steady: Range::default(),
            analysis: Analysis::new(variables),
            last_pivot: None,
            resolvents: Vec::new(),
            work: 0,
        }
    }

    /// The work of all checks since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Gets ready for `lemma`. Windows must come in descending order.
    #[inline]
    pub(crate) fn prepare(
        &mut self,
        window: &Window,
        lemma: ClauseId,
        core: &ClauseSet,
    ) -> Result<(), Error> {
        self.seek(lemma);
        for clause in self
            .promoted
            .drain(..)
            .filter(|&clause| clause < window.end)
        {
            let place = self.places[clause.index()];
            if place != Place::NONE && !self.arena.header(place).is_core() {
                self.arena.clause_mut(place).0.promote();
                self.watches.attach(&self.arena, place);
            }
        }
        if self.end != window.end || self.arrivals.pending(window) {
            self.drop_from(window.end);
            for life in self.arrivals.advance(window) {
                let place = self.arena.push(
                    life,
                    &self.proof.store[life.clause],
                    core.contains(life.clause),
                )?;
                self.places[life.clause.index()] = place;
                choose_watches(self.arena.clause_mut(place).1, &self.trail);
                self.watches.attach(&self.arena, place);
            }
        }
        Ok(())
    }

    /// Lets a clause that has joined the core propagate early, from the next check on.
    #[inline]
    pub(crate) fn promote(&mut self, clause: ClauseId) {
        self.promoted.push(clause);
    }

    /// Makes garbage of the clauses from `end` on, and collects it once it pays.
    fn drop_from(&mut self, end: ClauseId) {
        let leaving = self.places[end.index()..self.end.index()]
            .iter()
            .filter(|&&place| place != Place::NONE);
        self.garbage += leaving
            .map(|&place| self.arena.header(place).words())
            .sum::<usize>();
        self.end = end;
        if self.garbage > self.arena.words() / 5 + 4 * self.proof.variables() {
            self.garbage = 0;
            self.watches.clear();
            self.arena.compact(end, |arena, place| {
                self.places[arena.header(place).id.index()] = place;
                self.watches.attach(arena, place);
            });
        }
    }

    /// Makes the trail hold exactly the top-level units of that moment.
    #[inline]
    fn seek(&mut self, moment: ClauseId) {
        let before = std::mem::replace(&mut self.now, moment);
        if self.steady.contains(&moment) {
            return;
        }
        self.steady = self.proof.units.steady(moment);
        let changing = self.proof.units.changing(before, moment);
        let ended = changing
            .clone()
            .filter(|unit| unit.holds_at(before) && !unit.holds_at(moment));
        let lowest = ended.map(|unit| self.trail.index(unit.lit)).min();
        let kept = lowest.unwrap_or(self.trail.units.len());
        let new = changing.filter(|unit| !unit.holds_at(before)).copied();
        let undone = self.trail.units.drain(kept..);
        let mut starting: Vec<Unit> = undone
            .chain(new)
            .filter(|unit| unit.holds_at(moment))
            .collect();
        self.trail.truncate(kept);
        // The latest go on top, since they are the first to go.
        starting.sort_unstable_by_key(|unit| unit.clause);
        for unit in starting {
            self.trail.units.push(unit);
            self.trail.assign(unit.lit, Place::NONE);
            // The forward pass found all that follows from it.
            self.visit::<true, false>(!unit.lit, 0);
            self.visit::<false, false>(!unit.lit, 0);
        }
    }
}

/// Moves to the front the two literals that are not false, or else were falsified last.
#[inline]
fn choose_watches(literals: &mut [Lit], trail: &Trail) {
    for front in 0..2 {
        let rest = &mut literals[front..];
        let best = rest.iter().position(|&lit| !trail.is_false(lit));
        let best = best.or_else(|| (0..rest.len()).max_by_key(|&index| trail.index(rest[index])));
        rest.swap(0, best.unwrap_or(0));
    }
}
