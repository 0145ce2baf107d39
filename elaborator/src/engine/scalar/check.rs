//! The check of one lemma: RUP first, and then RAT or the lemma's witness.

use super::Scalar;
use super::watches::Tier;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::Justification;
use crate::data::lit::Lit;
use crate::data::substitution::RatCandidates;
use crate::engine::arena::Place;
use crate::engine::hint_batch::HintBatch;
use crate::interface::error::Error;
use crate::interface::tuning::cost;
use crate::proof_log::Addition;

/// How a check came out.
#[derive(Clone, Copy)]
enum Judgement {
    Rup,
    /// RAT or SR, with this pivot.
    Redundant(Lit),
    Invalid,
}

impl Scalar<'_> {
    /// Checks the lemma that the engine is prepared for, and records why it holds if it does.
    /// Its candidates are the live clauses `among` these. Without any such set, it must be RUP.
    pub(crate) fn check(
        &mut self,
        lemma: Addition,
        among: Option<&ClauseSet>,
        batch: &mut HintBatch,
    ) -> Result<(), Error> {
        self.trail.checks = self.trail.checks.wrapping_add(1);
        let start = self.ticks.now();
        let judgement = self.judge(lemma, among, batch)?;
        if self.watches.has_overflowed {
            return Err(Error::TooManyLiterals);
        }
        self.trail.truncate(self.trail.units.len());
        let pivot = match judgement {
            Judgement::Rup => None,
            Judgement::Redundant(pivot) => Some(pivot),
            Judgement::Invalid => {
                batch.discard();
                return Ok(());
            }
        };
        self.rat_guess.note_check(self.ticks.now() - start, pivot);
        batch.record(self.now, pivot);
        Ok(())
    }

    /// Whether a justification of the lemma at hand has a group for each candidate `among` these.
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

    /// Appends the lemma's hints.
    fn judge(
        &mut self,
        lemma: Addition,
        among: Option<&ClauseSet>,
        batch: &mut HintBatch,
    ) -> Result<Judgement, Error> {
        let (literals, hints) = (lemma.literals, &mut batch.hints);
        self.analysis.assumed.assign(literals);
        if (literals.iter()).any(|&lit| self.analysis.assumed.contains(!lit)) {
            return Ok(Judgement::Rup);
        }
        if let Some(&lit) = literals.iter().find(|&&lit| self.trail.is_true(lit)) {
            hints.push(self.trail.units[self.trail.index(lit)].clause);
            return Ok(Judgement::Rup);
        }
        if !lemma.hints.is_empty() {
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
        // The search starts from where the advice got stuck, which has been seen to be no conflict.
        self.follow(lemma.hints);
        if self.proof.units.is_paused(self.now)
            && let Some(conflict) = self.assign_unit_clauses()
        {
            return Ok(self.refute(conflict, hints));
        }
        if let (Some(among), &[pivot, ..], []) = (among, literals, lemma.witness)
            && self.rat_guess.expects_rat(pivot)
        {
            if self.is_plainly_rat(pivot, among)? {
                return self.judge_rat(&[pivot], among, hints);
            }
            self.rat_guess.note_wrong_guess(pivot);
        }
        let start = self.ticks.now();
        if let Some(conflict) = self.propagate(self.trail.units.len()) {
            return Ok(self.refute(conflict, hints));
        }
        match (among, lemma.witness) {
            (None, _) => Ok(Judgement::Invalid),
            (Some(among), []) => {
                self.rat_guess.note_waste(self.ticks.now() - start);
                self.judge_rat(literals, among, hints)
            }
            (Some(among), _) => {
                let pivot = self.justify_by_witness(lemma, among, batch)?;
                Ok(pivot.map_or(Judgement::Invalid, Judgement::Redundant))
            }
        }
    }

    /// Makes the literal of each live unit clause true, which stands in for the top-level units
    /// where the forward pass has recorded none. Returns a falsified clause, if there is one.
    #[cold]
    fn assign_unit_clauses(&mut self) -> Option<Place> {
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
    fn refute(&mut self, conflict: Place, hints: &mut Vec<ClauseId>) -> Judgement {
        let arena = &self.clauses.arena;
        self.analysis.need(&self.trail, arena.literals(conflict));
        self.analysis
            .derive_all(&mut self.trail, &self.clauses.arena, hints);
        hints.push(arena.header(conflict).id);
        Judgement::Rup
    }

    /// A literal that very many clauses watch goes last, where a conflict may cut its visit short.
    /// Otherwise a long run of lemmas that share it would take the square of its length.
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

    /// RAT is SR with the witness that makes only the pivot true. Its candidates are one list.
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

    /// RAT steps come in runs on a variable that they define, and most resolvents are tautologies
    /// or clauses of the formula. That shows after one round of propagation at most, which saves
    /// the whole of it that would only prove the lemma not to be RUP.
    fn is_plainly_rat(&mut self, pivot: Lit, among: &ClauseSet) -> Result<bool, Error> {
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
    ) -> Result<Judgement, Error> {
        let mut judgement = Judgement::Invalid;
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
                judgement = Judgement::Redundant(pivot);
                break;
            }
        }
        (self.analysis).derive_all(&mut self.trail, &self.clauses.arena, hints);
        hints.extend_from_slice(&self.groups.hints);
        Ok(judgement)
    }
}
