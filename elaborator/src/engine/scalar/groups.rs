//! The group of one candidate: the hints by which its image follows from the negated lemma.
//!
//! All groups share the lemma's own propagation and the hints for it, the prefix. That is the
//! paper's second extension.

use super::Scalar;
use super::occurrences::Occurrence;
use crate::clause::ClauseId;
use crate::engine::arena::Place;
use crate::justification::CANDIDATE;
use crate::lit::{Lit, hash};

/// The work of a group, besides its literals and its propagation.
const GROUP: u64 = 20;

/// Room for the step at hand.
#[derive(Debug, Default)]
pub(super) struct Groups {
    pub(super) candidates: Vec<Occurrence>,
    /// The image of the candidate at hand.
    pub(super) image: Vec<Lit>,
    /// The groups so far, while the prefix is still unknown.
    pub(super) hints: Vec<ClauseId>,
}

impl Scalar<'_> {
    /// Appends a candidate's group, if its image is implied. An image that `may_be_live` is looked
    /// up among the clauses first: under a symmetry, most are.
    #[inline]
    pub(super) fn refute_image(&mut self, candidate: ClauseId, may_be_live: bool) -> bool {
        let Groups { image, hints, .. } = &mut self.groups;
        hints.extend([CANDIDATE, candidate]);
        self.work += GROUP + image.len() as u64;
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
            let copy = may_be_live.then(|| self.falsified_copy()).flatten();
            let conflict = copy.or_else(|| self.propagate(shared));
            conflict
                .inspect(|&conflict| self.end_group(conflict, shared))
                .is_some()
        };
        self.trail.truncate(shared);
        holds
    }

    /// A live clause with the literals of the image, which are all false by now.
    #[inline]
    fn falsified_copy(&mut self) -> Option<Place> {
        let place = self.clauses.with_hash(hash(&self.groups.image))?;
        let arena = &self.clauses.arena;
        let is_falsified = arena.header(place).serves(self.now)
            && (arena.literals(place).iter()).all(|&lit| self.trail.is_false(lit));
        is_falsified.then_some(place)
    }

    /// Appends the hints that lead to a conflict, from this index of the trail on.
    #[inline]
    fn end_group(&mut self, conflict: Place, start: usize) {
        let (arena, hints) = (&self.clauses.arena, &mut self.groups.hints);
        self.analysis.need(&self.trail, arena.literals(conflict));
        self.analysis.derive_from(&self.trail, arena, start, hints);
        hints.push(arena.header(conflict).id);
    }
}
