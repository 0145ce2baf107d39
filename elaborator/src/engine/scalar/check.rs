//! The check of one lemma: RUP first, and then RAT or the lemma's witness.
//!
//! A lemma is RUP if assuming its literals false propagates to a conflict. It is RAT on a pivot if
//! its resolvent with each candidate, a clause with the negated pivot, is RUP. The cheap ways come
//! first: a tautology, a top-level unit, the solver's hints, and the quick RAT check if
//! [`rat_guess`](super::rat_guess) calls for it.
//!
//! RAT is from Järvisalo, Heule and Biere, "Inprocessing Rules" (IJCAR 2012).

use super::Scalar;
use super::watches::Tier;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::Justification;
use crate::data::lit::Lit;
use crate::data::substitution::RatCandidates;
use crate::engine::arena::ArenaRef;
use crate::engine::hint_batch::HintBatch;
use crate::interface::error::Error;
use crate::interface::tuning::cost;
use crate::proof_log::Addition;

/// Why a lemma is valid, if it is.
#[derive(Clone, Copy)]
enum Validity {
    Rup,
    /// RAT or SR, with this pivot.
    Redundant(Lit),
    Invalid,
}

impl Scalar<'_> {
    /// Checks the lemma that the engine is prepared for, and records its justification if it is
    /// valid. Only live clauses in `among` count as candidates. Without such a set, the lemma must
    /// be RUP.
    pub(crate) fn check(
        &mut self,
        lemma: Addition,
        among: Option<&ClauseSet>,
        batch: &mut HintBatch,
    ) -> Result<(), Error> {
        debug_assert_eq!(self.trail.len(), self.trail.units.len());
        self.trail.checks = self.trail.checks.wrapping_add(1);
        self.queue.huge_list = match self.effort.is_wasted() {
            true => self.clauses.huge_watch_list(),
            false => usize::MAX,
        };
        let (start, earlier_hints) = (self.ticks.now(), batch.hints.len());
        let validity = self.judge(lemma, among, batch)?;
        let hints = batch.hints.len() - earlier_hints;
        self.effort.note_check(self.ticks.now() - start, hints);
        if self.watches.has_overflowed {
            return Err(Error::TooManyLiterals);
        }
        self.trail.truncate(self.trail.units.len());
        let pivot = match validity {
            Validity::Rup => None,
            Validity::Redundant(pivot) => Some(pivot),
            Validity::Invalid => {
                batch.discard();
                return Ok(());
            }
        };
        if let Some(pivot) = pivot {
            self.rat_guess.note_pivot(pivot, self.effort.is_wasted());
        }
        batch.record(self.now, pivot);
        Ok(())
    }

    /// Whether a justification of the current lemma has a group of hints for each candidate in
    /// `among`.
    pub(crate) fn covers(
        &mut self,
        justification: Justification,
        among: &ClauseSet,
    ) -> Result<bool, Error> {
        match justification.pivot {
            None => return Ok(true),
            Some(pivot) if justification.witness.is_empty() => self.find_rat(pivot, among)?,
            Some(_) => {
                let witness = justification.witness.iter().copied();
                self.substitution.set(self.proof.variables(), witness);
                self.find_candidates(among)?;
            }
        }
        self.ticks.add(self.groups.candidates.len() as u64);
        let mut named = justification.parts().1.map(|group| group[0]);
        let mut candidates = self.groups.candidates.iter();
        Ok(candidates.all(|candidate| named.any(|other| other == candidate.id)))
    }

    /// Appends the lemma's hints and witness to the batch. Leaves its assumptions on the trail.
    fn judge(
        &mut self,
        lemma: Addition,
        among: Option<&ClauseSet>,
        batch: &mut HintBatch,
    ) -> Result<Validity, Error> {
        let (literals, hints) = (lemma.literals, &mut batch.hints);
        self.analysis.assumed.assign(literals);
        if (literals.iter()).any(|&lit| self.analysis.assumed.contains(!lit)) {
            return Ok(Validity::Rup);
        }
        if let Some(&lit) = literals.iter().find(|&&lit| self.trail.is_true(lit)) {
            hints.push(self.trail.units[self.trail.index(lit)].clause);
            return Ok(Validity::Rup);
        }
        if !lemma.hints.is_empty() {
            let are_meant_exactly = self.proof.summary.format.is_certificate();
            if are_meant_exactly && self.keep_exact_hints(literals, lemma.hints, hints) {
                return Ok(Validity::Rup);
            }
            literals
                .iter()
                .for_each(|&lit| self.trail.assume_false(lit));
            if let Some(conflict) = self.follow(lemma.hints) {
                return Ok(self.refute(conflict, hints));
            }
            self.trail.truncate(self.trail.units.len());
        }

        self.watch_all();
        self.assume_negation(literals);
        // The search starts from where the solver's hints got stuck. They led to no conflict above.
        self.follow(lemma.hints);
        if self.proof.units.is_paused(self.now)
            && let Some(conflict) = self.assign_unit_clauses()
        {
            return Ok(self.refute(conflict, hints));
        }
        if let (Some(among), &[pivot, ..], []) = (among, literals, lemma.witness)
            && self.rat_guess.expects_rat(pivot)
        {
            if self.passes_quick_rat_check(pivot, among)? {
                return self.judge_rat(&[pivot], among, hints);
            }
            self.rat_guess.note_wrong_guess(pivot);
        }
        if let Some(conflict) = self.propagate(self.trail.units.len()) {
            return Ok(self.refute(conflict, hints));
        }
        match (among, lemma.witness) {
            (None, _) => Ok(Validity::Invalid),
            (Some(among), []) => self.judge_rat(literals, among, hints),
            (Some(among), _) => {
                let pivot = self.justify_by_witness(lemma, among, batch)?;
                Ok(pivot.map_or(Validity::Invalid, Validity::Redundant))
            }
        }
    }

    /// Makes the literal of each live unit clause true, which stands in for the top-level units
    /// where the forward pass has recorded none. Returns a falsified clause, if there is one.
    #[cold]
    fn assign_unit_clauses(&mut self) -> Option<ArenaRef> {
        for (lit, place) in self.clauses.unit_clauses() {
            self.ticks.add(cost::ASSIGN);
            if self.trail.is_false(lit) {
                return Some(place);
            }
            if !self.trail.is_true(lit) {
                self.trail.assign(lit, place.into());
            }
        }
        None
    }

    /// Appends the hints that lead to a conflict.
    #[inline]
    fn refute(&mut self, conflict: ArenaRef, hints: &mut Vec<ClauseId>) -> Validity {
        let arena = &self.clauses.arena;
        self.analysis.need(&self.trail, arena.literals(conflict));
        self.analysis
            .derive_all(&mut self.trail, &self.clauses.arena, hints);
        hints.push(arena.header(conflict).id);
        Validity::Rup
    }

    /// Assumes the literals of a lemma false. Those with long watch lists go last, where a conflict
    /// may cut the visit of the list short.
    #[inline]
    fn assume_negation(&mut self, lemma: &[Lit]) {
        let mut postponed = false;
        for &lit in lemma {
            if self.watches.span(Tier::Other, lit).len() < self.tuning.long_watch_list {
                self.trail.assume_false(lit);
            } else {
                postponed = true;
            }
        }
        if postponed {
            lemma.iter().for_each(|&lit| self.trail.assume_false(lit));
        }
    }

    /// Lists the candidates in `among` of a RAT step on this pivot, ascending.
    fn find_rat(&mut self, pivot: Lit, among: &ClauseSet) -> Result<(), Error> {
        let candidates = &mut self.groups.candidates;
        candidates.clear();
        self.clauses.holding(!pivot, among, candidates)?;
        let rule = RatCandidates::of(self.proof.summary.format);
        let arena = &self.clauses.arena;
        candidates.retain(|candidate| {
            rule.includes(pivot, |lit| arena.literals(candidate.place).contains(&lit))
        });
        Ok(())
    }

    /// Whether every candidate is satisfied by the negated lemma, or by what that implies in one
    /// round of propagation. This holds for most steps that define a variable, whose resolvents are
    /// tautologies or clauses of the formula.
    fn passes_quick_rat_check(&mut self, pivot: Lit, among: &ClauseSet) -> Result<bool, Error> {
        self.find_rat(pivot, among)?;
        if self.all_are_satisfied(pivot, |lit| self.analysis.assumed.contains(!lit)) {
            return Ok(true);
        }
        let assumptions = self.trail.units.len()..self.trail.len();
        let plain = self.propagate_once(assumptions.clone()).is_none()
            && self.all_are_satisfied(pivot, |lit| self.trail.is_true(lit));
        if !plain {
            self.trail.truncate(assumptions.end);
        }
        Ok(plain)
    }

    /// Whether each candidate has a true literal besides the negated pivot.
    fn all_are_satisfied(&self, pivot: Lit, is_true: impl Fn(Lit) -> bool) -> bool {
        self.groups.candidates.iter().all(|candidate| {
            let literals = self.clauses.arena.literals(candidate.place);
            literals.iter().any(|&lit| lit != !pivot && is_true(lit))
        })
    }

    /// Finds the first of these pivots on which the lemma is RAT, and appends the hints.
    fn judge_rat(
        &mut self,
        pivots: &[Lit],
        among: &ClauseSet,
        hints: &mut Vec<ClauseId>,
    ) -> Result<Validity, Error> {
        let mut validity = Validity::Invalid;
        for &pivot in pivots {
            self.find_rat(pivot, among)?;
            self.groups.hints.clear();
            let holds = (0..self.groups.candidates.len()).all(|index| {
                let candidate = self.groups.candidates[index];
                let literals = self.clauses.arena.literals(candidate.place).iter();
                self.groups.image.clear();
                (self.groups.image).extend(literals.filter(|&&lit| lit != !pivot));
                self.refute_image(candidate.id, false)
            });
            if holds {
                validity = Validity::Redundant(pivot);
                break;
            }
        }
        (self.analysis).derive_all(&mut self.trail, &self.clauses.arena, hints);
        hints.extend_from_slice(&self.groups.hints);
        Ok(validity)
    }
}
