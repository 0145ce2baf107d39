//! The scalar engine: one lemma at a time, with two watched literals.
//!
//! It holds every clause that serves some lemma of the window, and can check those lemmas in any
//! order. Clauses get their watches only once a lemma has to be searched for, so a proof whose own
//! hints hold needs none.

mod advice;
mod analysis;
mod check;
mod clauses;
mod groups;
mod image;
mod occurrences;
mod propagate;
mod queue;
mod trail;
mod watches;
mod witness;

use std::ops::Range;

use crate::clause::{ClauseId, ClauseSet};
use crate::engine::arena::{Arena, Place};
use crate::engine::findings::Window;
use crate::error::Error;
use crate::lit::{Lit, PerVar};
use crate::options::Options;
use crate::proof::Proof;
use crate::substitution::Substitution;
use crate::units::Unit;
use analysis::Analysis;
use clauses::Clauses;
use groups::Groups;
use queue::Queue;
use trail::Trail;
use watches::{Reference, Watches};

/// The work of taking in a clause, of watching it, and of moving it in a collection.
const ARRIVAL: u64 = 25;
const ATTACHING: u64 = 30;
const MOVE: u64 = 1;

#[derive(Debug)]
pub(crate) struct Scalar<'a> {
    proof: &'a Proof,
    /// The lemma at hand.
    now: ClauseId,
    clauses: Clauses<'a>,
    /// The clauses that have joined the core since the last check.
    promoted: Vec<ClauseId>,
    watches: Watches,
    /// The first clause that has no watches yet.
    unwatched: Place,
    /// Whether some lemma has been searched for since the last [`Scalar::catch_up`].
    has_searched: bool,
    trail: Trail,
    queue: Queue,
    /// The moments at which the same top-level units hold as now.
    steady: Range<ClauseId>,
    analysis: Analysis,
    /// For each variable, how likely a lemma that starts with it is to be RAT.
    rat_credit: PerVar<u8>,
    substitution: Substitution,
    groups: Groups,
    /// The advice that is not yet unit.
    pending: Vec<Place>,
    /// The work of all checks, and that of keeping up with the clauses.
    pub(crate) work: u64,
    pub(crate) upkeep: u64,
}

impl<'a> Scalar<'a> {
    pub(crate) fn new(proof: &'a Proof, options: &Options) -> Self {
        let variables = proof.variables();
        Scalar {
            proof,
            now: ClauseId::NONE,
            clauses: Clauses::new(proof, options),
            promoted: Vec::new(),
            watches: Watches::new(variables),
            unwatched: Place::FIRST,
            has_searched: false,
            trail: Trail::new(variables),
            queue: Queue::new(variables),
            steady: Range::default(),
            analysis: Analysis::new(variables),
            rat_credit: PerVar::zeroed(variables),
            substitution: Substitution::default(),
            groups: Groups::default(),
            pending: Vec::new(),
            work: 0,
            upkeep: 0,
        }
    }

    /// Gets ready for the first lemma of a window. The ends of windows must not ascend.
    #[inline]
    pub(crate) fn prepare(&mut self, window: &Window, core: &ClauseSet) -> Result<(), Error> {
        self.seek(window.start);
        self.apply_promotions()?;
        self.upkeep += ARRIVAL * self.clauses.advance(window, core)? as u64;
        Ok(())
    }

    /// Does now the upkeep that the lemmas of a window will call for.
    pub(crate) fn catch_up(&mut self, window: &Window, core: &ClauseSet) -> Result<(), Error> {
        self.apply_promotions()?;
        self.upkeep += ARRIVAL * self.clauses.advance(window, core)? as u64;
        if std::mem::take(&mut self.has_searched) {
            self.watch_all();
        }
        Ok(())
    }

    /// Lets a clause that has joined the core propagate early, from the next check on.
    #[inline]
    pub(crate) fn promote(&mut self, clause: ClauseId) {
        self.promoted.push(clause);
    }

    #[inline]
    pub(crate) fn apply_promotions(&mut self) -> Result<(), Error> {
        for clause in self.promoted.drain(..) {
            if let Some(place) = self.clauses.promote(clause)?
                && place.0 < self.unwatched.0
                && self.clauses.arena.literals(place).len() > 1
            {
                self.watches
                    .attach(&self.clauses.arena, place, self.clauses.end);
                self.upkeep += ATTACHING;
            }
        }
        Ok(())
    }

    /// How much garbage there is, in hundredths of the amount from which collecting it pays.
    pub(crate) fn clutter(&self) -> usize {
        self.clauses.clutter()
    }

    /// Drops the clauses that the window has left behind.
    pub(crate) fn collect(&mut self) {
        self.upkeep += MOVE * self.clauses.arena.words() as u64;
        self.clauses.collect();
        if std::mem::replace(&mut self.unwatched, Place::FIRST) != Place::FIRST {
            self.watches.clear();
        }
    }

    /// Watches the clauses that have arrived. The trail must hold only top-level units.
    #[inline]
    fn watch_all(&mut self) {
        let Clauses { arena, end, .. } = &mut self.clauses;
        if self.unwatched == arena.end() {
            return;
        }
        let first = std::mem::replace(&mut self.unwatched, arena.end());
        let is_watched =
            |arena: &Arena, place| arena.header(place).id < *end && arena.literals(place).len() > 1;
        let mut place = first;
        while place != arena.end() {
            if is_watched(arena, place) {
                choose_watches(arena.clause_mut(place).1, &self.trail);
                match first {
                    Place::FIRST => self.watches.count(arena, place),
                    _ => self.watches.attach(arena, place, *end),
                }
                self.upkeep += ATTACHING;
            }
            place = arena.after(place);
        }
        if first == Place::FIRST {
            self.watches.lay_out();
            for place in arena.places().filter(|&place| is_watched(arena, place)) {
                self.watches.attach(arena, place, *end);
            }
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
            self.trail.assign(unit.lit, Reference::NONE);
            // The forward pass found all that follows from it.
            self.unwatch(!unit.lit);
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
