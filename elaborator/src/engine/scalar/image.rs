//! The group of one candidate: the hints by which its image follows from the negated lemma.
//!
//! All groups share the lemma's own propagation and the hints for it, the prefix. That is the
//! paper's second extension.

use super::Scalar;
use super::groups::Groups;
use super::watches::Reference;
use crate::data::clause::ClauseId;
use crate::data::justification::CANDIDATE;
use crate::data::lit::{Lit, hash};
use crate::engine::arena::Place;
use crate::interface::tuning::cost;

impl Scalar<'_> {
    /// Appends a candidate's group, if its image is implied. With `guess`, a falsified clause is
    /// looked for before any propagation.
    #[inline]
    pub(super) fn refute_image(&mut self, candidate: ClauseId, guess: bool) -> bool {
        let Groups { image, hints, .. } = &mut self.groups;
        hints.extend([CANDIDATE, candidate]);
        self.ticks.add(cost::CHECK_CANDIDATE + image.len() as u64);
        // The paper's first extension: a literal that is already true settles the candidate.
        let true_literals = image.iter().copied().filter(|&lit| self.trail.is_true(lit));
        let effort = |&lit: &Lit| (!self.analysis.assumed.contains(!lit), self.trail.index(lit));
        if let Some(lit) = true_literals.min_by_key(effort) {
            if !self.analysis.assumed.contains(!lit) {
                self.analysis.need(&self.trail, &[lit]);
            }
            return true;
        }
        let shared = self.trail.len();
        let is_tautology = image.iter().any(|&lit| {
            let is_true = self.trail.is_true(lit);
            if !is_true {
                self.trail.assume_false(lit);
            }
            is_true
        });
        let holds = is_tautology || {
            let conflict = match guess {
                true => self.guess_or_propagate(shared),
                false => self.propagate(shared),
            };
            conflict
                .inspect(|&conflict| self.end_group(conflict, shared))
                .is_some()
        };
        self.trail.truncate(shared);
        holds
    }

    /// Under a symmetry, an image is a live clause. Otherwise it often is one but for some literals
    /// that the prefix makes false, and those tend to be the same for the next candidate. Hashes are
    /// sums, so such a clause can be looked up.
    #[inline]
    fn guess_or_propagate(&mut self, start: usize) -> Option<Place> {
        let (image, [latest, earlier]) = (hash(&self.groups.image), self.groups.surplus);
        for (surplus, other) in [(latest, earlier), (earlier, latest)] {
            if let Some(place) = self.falsified(image.wrapping_add(surplus)) {
                self.groups.surplus = [surplus, other];
                return Some(place);
            }
        }
        let conflict = self.propagate(start)?;
        let literals = self.clauses.arena.literals(conflict);
        let is_implied = |&lit: &Lit| self.trail.reason(self.trail.index(lit)).0 != Reference::NONE;
        if !(literals.iter()).any(|lit| self.trail.index(*lit) >= start && is_implied(lit)) {
            self.groups.surplus = [hash(literals).wrapping_sub(image), latest];
        }
        Some(conflict)
    }

    /// A live clause with this hash, if all its literals are false.
    #[inline]
    fn falsified(&mut self, hash: u32) -> Option<Place> {
        let place = self.clauses.with_hash(hash)?;
        let arena = &self.clauses.arena;
        let is_falsified = arena.header(place).id < self.clauses.end
            && (arena.literals(place).iter()).all(|&lit| self.trail.is_false(lit));
        is_falsified.then_some(place)
    }

    /// Appends the hints that lead to a conflict, from this index of the trail on.
    #[inline]
    fn end_group(&mut self, conflict: Place, start: usize) {
        let (arena, hints) = (&self.clauses.arena, &mut self.groups.hints);
        self.analysis.need(&self.trail, arena.literals(conflict));
        self.analysis
            .derive_from(&mut self.trail, &self.clauses.arena, start, hints);
        hints.push(arena.header(conflict).id);
    }
}
