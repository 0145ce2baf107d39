//! The scalar engine: checks one lemma at a time, with two watched literals.
//!
//! A caller [prepares](Scalar::prepare) it for a lemma, has it [checked](Scalar::check), and
//! [promotes](Scalar::promote) the clauses that the hints bring into the core. Clauses get their
//! watches only once a lemma needs a search, so a proof whose own hints hold needs none.
//!
//! Invariants, between two checks:
//!
//! - The arena holds every clause that is live at the current lemma. Any other clause in it has an
//!   id from `clauses.end` on, and is garbage.
//! - The trail holds exactly the top-level units that hold at the current lemma.
//! - Every live clause of two or more literals before `unwatched` is watched.
//!
//! Preferring core clauses is from Heule, Hunt and Wetzler, "Trimming while Checking Clausal
//! Proofs" (FMCAD 2013).

mod analysis;
mod check;
mod clauses;
mod effort;
mod groups;
mod image;
mod occurrences;
mod propagate;
mod queue;
mod rat_guess;
mod solver_hints;
mod trail;
mod watches;
mod witness;

use std::ops::Range;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::Lit;
use crate::data::substitution::Substitution;
use crate::data::units::Unit;
use crate::engine::arena::{Arena, ArenaRef};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::Options;
use crate::interface::tuning::{Tuning, cost};
use crate::proof_log::proof::Proof;
use analysis::Analysis;
pub(crate) use clauses::CandidatePool;
use clauses::LiveClauses;
use effort::Effort;
use groups::CandidateBuffers;
use queue::Queue;
use rat_guess::RatGuess;
use trail::Trail;
use watches::{ClauseRef, Watches};

#[derive(Debug)]
pub(crate) struct Scalar<'a> {
    proof: &'a Proof,
    tuning: Tuning,
    /// The current lemma.
    now: ClauseId,
    clauses: LiveClauses<'a>,
    /// The clauses that have joined the core since the last check.
    promoted: Vec<ClauseId>,
    watches: Watches,
    /// The first clause that has no watches yet.
    unwatched: ArenaRef,
    trail: Trail,
    queue: Queue,
    /// The lemmas for which the same top-level units hold as for the current one.
    steady: Range<ClauseId>,
    analysis: Analysis,
    rat_guess: RatGuess,
    effort: Effort,
    substitution: Substitution,
    groups: CandidateBuffers,
    /// The solver's hints for the current lemma that have not become unit yet.
    pending: Vec<ArenaRef>,
    ticks: &'a Ticks,
    /// The ticks that went into loading and watching clauses, and not into checks.
    pub(crate) upkeep: u64,
}

impl<'a> Scalar<'a> {
    pub(crate) fn new(
        proof: &'a Proof,
        options: &Options,
        pool: CandidatePool,
        ticks: &'a Ticks,
    ) -> Self {
        let variables = proof.variables();
        Scalar {
            proof,
            tuning: options.tuning,
            now: ClauseId::NONE,
            clauses: LiveClauses::new(proof, options, pool),
            promoted: Vec::new(),
            watches: Watches::new(variables),
            unwatched: ArenaRef::FIRST,
            trail: Trail::new(variables),
            queue: Queue::new(variables, options.tuning.age_limits),
            steady: Range::default(),
            analysis: Analysis::new(variables),
            rat_guess: RatGuess::new(variables, &options.tuning),
            effort: Effort::new(&options.tuning),
            substitution: Substitution::default(),
            groups: CandidateBuffers::default(),
            pending: Vec::new(),
            ticks,
            upkeep: 0,
        }
    }

    /// Gets ready to check a lemma. Lemmas must come in descending order. A clause that is revived
    /// on the way counts as a core clause if it is in `core`.
    #[inline]
    pub(crate) fn prepare(&mut self, lemma: ClauseId, core: &ClauseSet) -> Result<(), Error> {
        debug_assert!(self.now == ClauseId::NONE || lemma <= self.now);
        let start = self.ticks.now();
        self.clauses.end = self.clauses.end.min(lemma);
        self.seek(lemma);
        self.apply_promotions()?;
        self.clauses.advance(lemma, core, self.ticks)?;
        self.upkeep += self.ticks.now() - start;
        Ok(())
    }

    /// Lets clauses that have joined the core propagate early, from the next check on.
    #[inline]
    pub(crate) fn promote(&mut self, clauses: &[ClauseId]) {
        self.promoted.extend_from_slice(clauses);
    }

    #[inline]
    fn apply_promotions(&mut self) -> Result<(), Error> {
        for clause in self.promoted.drain(..) {
            if let Some(place) = self.clauses.promote(clause)?
                && place.0 < self.unwatched.0
                && self.clauses.arena.literals(place).len() > 1
            {
                self.watches.attach(&self.clauses.arena, place);
                self.ticks.add(cost::ATTACH_WATCHES);
            }
        }
        Ok(())
    }

    /// Collects the garbage if that pays, and applies the promotions, so that they do not pile up
    /// while the engine is idle.
    pub(crate) fn tidy(&mut self) -> Result<(), Error> {
        if self.clauses.needs_collection() {
            self.clauses.collect(self.ticks);
            if std::mem::replace(&mut self.unwatched, ArenaRef::FIRST) != ArenaRef::FIRST {
                self.watches.clear();
            }
        }
        self.apply_promotions()
    }

    /// Watches the clauses that have no watches yet. The trail must hold only top-level units.
    #[inline]
    fn watch_all(&mut self) {
        debug_assert_eq!(self.trail.len(), self.trail.units.len());
        let LiveClauses { arena, end, .. } = &mut self.clauses;
        if self.unwatched == arena.end() {
            return;
        }
        let start = self.ticks.now();
        let first = std::mem::replace(&mut self.unwatched, arena.end());
        let is_watched =
            |arena: &Arena, place| arena.header(place).id < *end && arena.literals(place).len() > 1;
        // When all clauses are new, they are counted first, so that no list has to grow.
        let mut place = first;
        while place != arena.end() {
            if is_watched(arena, place) {
                choose_watches(arena.clause_mut(place).1, &self.trail);
                if first == ArenaRef::FIRST {
                    self.watches.count(arena, place);
                    self.ticks.add(cost::COUNT_WATCHES);
                } else {
                    self.watches.attach(arena, place);
                    self.ticks.add(cost::COUNT_WATCHES + cost::ATTACH_WATCHES);
                }
            }
            place = arena.after(place);
        }
        if first == ArenaRef::FIRST {
            self.watches.lay_out();
            for place in arena.places().filter(|&place| is_watched(arena, place)) {
                self.watches.attach(arena, place);
                self.ticks.add(cost::ATTACH_WATCHES);
            }
        }
        self.upkeep += self.ticks.now() - start;
    }

    /// Makes the trail hold exactly the top-level units that hold at a lemma.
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
        // The latest units go on top, since going backward they are the first to end.
        starting.sort_unstable_by_key(|unit| unit.clause);
        for unit in starting {
            self.trail.units.push(unit);
            self.trail.assign(unit.lit, ClauseRef::NONE);
            // The forward pass found all that follows from this unit, so there is nothing to
            // propagate.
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
