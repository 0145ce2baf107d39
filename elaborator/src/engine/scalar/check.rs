//! The RUP and RAT checks of one lemma, and the analysis that turns a conflict into hints.

use super::Scalar;
use crate::engine::arena::Place;
use crate::engine::candidates::Rat;
use crate::engine::{CANDIDATE, Findings};
use crate::lit::Lit;
use crate::store::ClauseId;

impl Scalar<'_> {
    /// Checks the lemma that the engine is prepared for, and records why it holds if it does.
    /// Without `rat`, it must be RUP.
    pub(crate) fn check(&mut self, rat: Option<Rat>, findings: &mut Findings) -> bool {
        let from = findings.hints.len();
        let pivot = self.justify(rat, &mut findings.hints);
        self.trail.truncate(self.units.len());
        if let Some(pivot) = pivot {
            findings.record(self.now, pivot, from);
        }
        pivot.is_some()
    }

    /// Appends the lemma's hints and returns its pivot, if it needs one. `None` if it is invalid.
    fn justify(&mut self, rat: Option<Rat>, hints: &mut Vec<ClauseId>) -> Option<Option<Lit>> {
        let lemma = &self.proof.store[self.now];
        let top = self.units.len();
        self.assumed.assign(lemma);
        if lemma.iter().any(|&lit| self.assumed.contains(!lit)) {
            return Some(None);
        }
        if let Some(&lit) = lemma.iter().find(|&&lit| self.trail.is_true(lit)) {
            hints.push(self.units[self.trail.index(lit)].clause);
            return Some(None);
        }
        self.assume_false(lemma.iter().copied());
        if let Some(conflict) = self.propagate(top) {
            self.need_all(conflict);
            self.derive_needed(hints);
            hints.push(self.arena.header(conflict).id);
            return Some(None);
        }
        let mut rat = rat?;
        for &pivot in lemma {
            self.resolvents.clear();
            let valid = rat
                .candidates(pivot, self.now)
                .all(|candidate| self.resolve(pivot, candidate));
            let from = hints.len();
            self.derive_needed(hints);
            if valid {
                hints.extend_from_slice(&self.resolvents);
                return Some(Some(pivot));
            }
            hints.truncate(from);
        }
        None
    }

    fn assume_false(&mut self, literals: impl Iterator<Item = Lit>) {
        for lit in literals {
            if !self.trail.is_false(lit) {
                self.trail.assign(!lit, Place::NONE);
            }
        }
    }

    /// Checks the resolvent with one candidate, on top of the lemma's own propagation. All
    /// candidates share that, and the hints for it, which is the paper's second extension.
    fn resolve(&mut self, pivot: Lit, candidate: ClauseId) -> bool {
        let literals = &self.proof.store[candidate];
        let rest = literals.iter().copied().filter(|&lit| lit != !pivot);
        self.resolvents.extend([CANDIDATE, candidate]);
        self.work += literals.len() as u64;
        let cost = |&lit: &Lit| {
            if self.assumed.contains(!lit) {
                0
            } else {
                1 + self.trail.index(lit)
            }
        };
        if let Some(lit) = rest
            .clone()
            .filter(|&lit| self.trail.is_true(lit))
            .min_by_key(cost)
        {
            // The paper's first extension.
            self.need(!lit);
            return true;
        }
        let shared = self.trail.len();
        for lit in rest {
            if self.trail.is_true(lit) {
                // A tautology. It is no part of any core, so these hints are never written.
                self.trail.truncate(shared);
                return true;
            }
            self.assume_false([lit].into_iter());
        }
        let conflict = self.propagate(shared);
        if let Some(conflict) = conflict {
            let mut resolvents = std::mem::take(&mut self.resolvents);
            self.need_all(conflict);
            self.derive_from(shared, &mut resolvents);
            resolvents.push(self.arena.header(conflict).id);
            self.resolvents = resolvents;
        }
        self.trail.truncate(shared);
        conflict.is_some()
    }

    /// Notes that the hints must make this literal false.
    #[inline]
    fn need(&mut self, lit: Lit) {
        let index = self.trail.index(lit);
        if index >= self.units.len() {
            self.needed[index] = true;
        } else if !self.assumed.contains(lit) && !std::mem::replace(&mut self.needed[index], true) {
            self.needed_units.push(index);
        }
    }

    #[inline]
    fn need_all(&mut self, clause: Place) {
        for index in 0..self.arena.literals(clause).len() {
            self.need(self.arena.literals(clause)[index]);
        }
    }

    /// Appends, in order, the reasons of the needed literals from `start` on.
    fn derive_from(&mut self, start: usize, hints: &mut Vec<ClauseId>) {
        let first = hints.len();
        let mut end = self.trail.len();
        while let Some(offset) = self.needed[start..end].iter().rposition(|&needed| needed) {
            end = start + offset;
            let reason = self.trail.origins[self.trail.literals[end].var()].reason;
            if reason != Place::NONE {
                self.need_all(reason);
                hints.push(self.arena.header(reason).id);
            }
            self.needed[end] = false;
        }
        hints[first..].reverse();
    }

    /// Appends the hints for all needed literals, top-level units first.
    fn derive_needed(&mut self, hints: &mut Vec<ClauseId>) {
        let first = hints.len();
        self.derive_from(self.units.len(), hints);
        let units = self.needed_units.len();
        for index in self.needed_units.drain(..) {
            self.needed[index] = false;
            hints.push(self.units[index].clause);
        }
        hints[first..].rotate_right(units);
    }
}
