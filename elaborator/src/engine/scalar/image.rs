//! The group of one candidate: the hints by which its image follows from the negated lemma.
//!
//! The image is the candidate under the witness. For RAT, that is the candidate without the negated
//! pivot. All groups share the propagation of the negated lemma, and the hints for it, which are
//! called the prefix. That is the second extension of the format in "Efficient Certified RAT
//! Verification".
//!
//! Invariant: the check of a candidate leaves the trail as it found it.

use super::Scalar;
use super::groups::CandidateBuffers;
use super::watches::ClauseRef;
use crate::data::clause::ClauseId;
use crate::data::justification::CANDIDATE;
use crate::data::lit::{Lit, hash};
use crate::engine::arena::ArenaRef;
use crate::interface::tuning::cost;

impl Scalar<'_> {
    /// Appends a candidate's group, and returns whether its image is implied. With `guess`, a
    /// falsified clause is looked up by hash before any propagation.
    #[inline]
    pub(super) fn refute_image(&mut self, candidate: ClauseId, guess: bool) -> bool {
        let CandidateBuffers { image, hints, .. } = &mut self.groups;
        hints.extend([CANDIDATE, candidate]);
        self.ticks.add(cost::CHECK_CANDIDATE + image.len() as u64);
        // A literal that is true already settles the candidate, with no hints of its own.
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
            let conflict = match guess && self.tuning.hash_images {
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

    /// Finds a clause that is falsified once the image is assumed false.
    ///
    /// Under a symmetry, the image is itself a live clause. Otherwise it often is one but for some
    /// literals that the prefix makes false, and those tend to be the same for the next candidate.
    /// The hash of a clause is a sum over its literals, so such a clause can be looked up.
    #[inline]
    fn guess_or_propagate(&mut self, start: usize) -> Option<ArenaRef> {
        let (image, [latest, earlier]) = (hash(&self.groups.image), self.groups.extra_hashes);
        for (extra, other) in [(latest, earlier), (earlier, latest)] {
            if let Some(place) = self.falsified(image.wrapping_add(extra)) {
                self.groups.extra_hashes = [extra, other];
                return Some(place);
            }
        }
        let conflict = self.propagate(start)?;
        let literals = self.clauses.arena.literals(conflict);
        let is_implied = |&lit: &Lit| self.trail.reason(self.trail.index(lit)).0 != ClauseRef::NONE;
        if !(literals.iter()).any(|lit| self.trail.index(*lit) >= start && is_implied(lit)) {
            self.groups.extra_hashes = [hash(literals).wrapping_sub(image), latest];
        }
        Some(conflict)
    }

    /// A live clause with this hash, if all its literals are false.
    #[inline]
    fn falsified(&mut self, hash: u32) -> Option<ArenaRef> {
        let place = self.clauses.with_hash(hash)?;
        let arena = &self.clauses.arena;
        let is_falsified = arena.header(place).id < self.clauses.end
            && (arena.literals(place).iter()).all(|&lit| self.trail.is_false(lit));
        is_falsified.then_some(place)
    }

    /// Appends the hints that lead to a conflict, from this index of the trail on.
    #[inline]
    fn end_group(&mut self, conflict: ArenaRef, start: usize) {
        let (arena, hints) = (&self.clauses.arena, &mut self.groups.hints);
        self.analysis.need(&self.trail, arena.literals(conflict));
        self.analysis
            .derive_from(&mut self.trail, &self.clauses.arena, start, hints);
        hints.push(arena.header(conflict).id);
    }
}
