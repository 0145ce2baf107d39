//! The RUP and RAT checks of one lemma.

use super::Scalar;
use super::watches::Tier;
use crate::engine::candidates::Rat;
use crate::engine::{CANDIDATE, Findings};
use crate::lit::Lit;
use crate::store::ClauseId;

/// The length from which a watch list counts as very long.
const CROWDED: usize = 1024;

/// How a check came out.
#[derive(Clone, Copy)]
enum Judgement {
    Rup,
    Rat(Lit),
    Invalid,
}

impl Scalar<'_> {
    /// Checks the lemma that the engine is prepared for, and records why it holds if it does.
    /// Without `rat`, it must be RUP.
    pub(crate) fn check(&mut self, rat: Option<Rat>, findings: &mut Findings) -> bool {
        let from = findings.hints.len();
        let judgement = self.judge(rat, &mut findings.hints);
        self.trail.truncate(self.trail.units.len());
        self.last_pivot = match judgement {
            Judgement::Rup => None,
            Judgement::Rat(pivot) => Some(pivot),
            Judgement::Invalid => return false,
        };
        findings.record(self.now, self.last_pivot, from);
        true
    }

    /// Appends the lemma's hints.
    fn judge(&mut self, mut rat: Option<Rat>, hints: &mut Vec<ClauseId>) -> Judgement {
        let lemma = &self.proof.store[self.now];
        self.analysis.assumed.assign(lemma);
        if lemma
            .iter()
            .any(|&lit| self.analysis.assumed.contains(!lit))
        {
            return Judgement::Rup;
        }
        if let Some(&lit) = lemma.iter().find(|&&lit| self.trail.is_true(lit)) {
            hints.push(self.trail.units[self.trail.index(lit)].clause);
            return Judgement::Rup;
        }
        self.assume_negation(lemma);
        if let (Some(rat), Some(last), Some(&pivot)) = (&mut rat, self.last_pivot, lemma.first())
            && pivot.var() == last.var()
            && self.is_plainly_rat(pivot, rat)
        {
            return self.judge_rat(&[pivot], rat, hints);
        }
        if let Some(conflict) = self.propagate(self.trail.units.len()) {
            self.analysis
                .need(&self.trail, self.arena.literals(conflict));
            self.analysis.derive_all(&self.trail, &self.arena, hints);
            hints.push(self.arena.header(conflict).id);
            return Judgement::Rup;
        }
        rat.map_or(Judgement::Invalid, |mut rat| {
            self.judge_rat(lemma, &mut rat, hints)
        })
    }

    /// A literal that very many clauses watch goes last, where a conflict may cut its visit short.
    /// Otherwise a long run of lemmas that share it would take the square of its length.
    #[inline]
    fn assume_negation(&mut self, lemma: &[Lit]) {
        let mut postponed = false;
        for &lit in lemma {
            if self.watches.span(Tier::Other, lit).len() < CROWDED {
                self.trail.assume_false(lit);
            } else {
                postponed = true;
            }
        }
        if postponed {
            lemma.iter().for_each(|&lit| self.trail.assume_false(lit));
        }
    }

    /// RAT steps come in runs on a variable that they define, and most resolvents are tautologies
    /// or clauses of the formula. That shows after one round of propagation at most, which saves
    /// the whole of it that would only prove the lemma not to be RUP.
    fn is_plainly_rat(&mut self, pivot: Lit, rat: &mut Rat) -> bool {
        let mut candidates = rat.candidates(pivot, self.now);
        if candidates
            .clone()
            .all(|candidate| self.is_blocked(pivot, candidate))
        {
            return true;
        }
        let assumptions = self.trail.units.len()..self.trail.len();
        let plain = self.propagate_once(assumptions.clone()).is_none()
            && candidates.all(|candidate| self.true_literal(pivot, candidate).is_some());
        if !plain {
            self.trail.truncate(assumptions.end);
        }
        plain
    }

    /// Finds the first of these pivots on which the lemma is RAT, and appends the hints.
    fn judge_rat(&mut self, pivots: &[Lit], rat: &mut Rat, hints: &mut Vec<ClauseId>) -> Judgement {
        let pivot = pivots.iter().copied().find(|&pivot| {
            self.resolvents.clear();
            rat.candidates(pivot, self.now)
                .all(|candidate| self.resolve(pivot, candidate))
        });
        self.analysis.derive_all(&self.trail, &self.arena, hints);
        hints.extend_from_slice(&self.resolvents);
        pivot.map_or(Judgement::Invalid, Judgement::Rat)
    }

    /// The literal of a candidate, other than the negated pivot, that became true first.
    fn true_literal(&self, pivot: Lit, candidate: ClauseId) -> Option<Lit> {
        let literals = self.proof.store[candidate].iter().copied();
        literals
            .filter(|&lit| lit != !pivot && self.trail.is_true(lit))
            .min_by_key(|&lit| self.trail.index(lit))
    }

    /// Whether the resolvent with a candidate is a tautology.
    fn is_blocked(&self, pivot: Lit, candidate: ClauseId) -> bool {
        self.proof.store[candidate]
            .iter()
            .any(|&lit| lit != !pivot && self.analysis.assumed.contains(!lit))
    }

    /// Checks the resolvent with one candidate, on top of the lemma's own propagation. All
    /// candidates share that, and the hints for it, which is the paper's second extension.
    fn resolve(&mut self, pivot: Lit, candidate: ClauseId) -> bool {
        let literals = &self.proof.store[candidate];
        let mut rest = literals.iter().copied().filter(|&lit| lit != !pivot);
        self.resolvents.extend([CANDIDATE, candidate]);
        self.work += literals.len() as u64;
        // The paper's first extension: a literal that is already true settles the candidate.
        if self.is_blocked(pivot, candidate) {
            return true;
        }
        if let Some(lit) = self.true_literal(pivot, candidate) {
            self.analysis.need(&self.trail, &[lit]);
            return true;
        }
        let shared = self.trail.len();
        // Only a candidate that is itself a tautology has a true literal now, and no core holds one.
        let holds = rest.any(|lit| {
            let is_true = self.trail.is_true(lit);
            if !is_true {
                self.trail.assume_false(lit);
            }
            is_true
        }) || self.refute_from(shared);
        self.trail.truncate(shared);
        holds
    }

    /// Propagates the trail from `start` on, and appends the hints of that part if it conflicts.
    fn refute_from(&mut self, start: usize) -> bool {
        let Some(conflict) = self.propagate(start) else {
            return false;
        };
        self.analysis
            .need(&self.trail, self.arena.literals(conflict));
        self.analysis
            .derive_from(&self.trail, &self.arena, start, &mut self.resolvents);
        self.resolvents.push(self.arena.header(conflict).id);
        true
    }
}
