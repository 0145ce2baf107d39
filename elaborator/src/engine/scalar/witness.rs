//! The check of PR and SR steps, whose witness maps variables to constants or literals.
//!
//! Such a step is valid if the negated lemma implies the image of each candidate by propagation.
//! The candidates start as the core clauses that the witness changes and does not satisfy, and the
//! lemma. But a clause that this very step cites is live in the output too, so it joins them, until
//! no more do.
//!
//! PR is from Heule, Kiesl and Biere, "Short Proofs Without New Variables" (CADE 2017). SR is from
//! Buss and Thapen, "DRAT Proofs, Propagation Redundancy, and Extended Resolution" (SAT 2019).

use std::ops::Range;

use hashbrown::HashSet;

use super::Scalar;
use super::occurrences::Occurrence;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::CANDIDATE;
use crate::data::lit::Lit;
use crate::data::substitution::{CONTRADICTORY, Mapping};
use crate::engine::hint_batch::HintBatch;
use crate::interface::error::Error;
use crate::interface::tuning::cost;
use crate::proof_log::Addition;

impl Scalar<'_> {
    /// Appends the hints and the witness of a lemma whose negation is propagated, and returns the
    /// pivot to write it with. Returns none if the step is invalid.
    pub(super) fn justify_by_witness(
        &mut self,
        lemma: Addition,
        among: &ClauseSet,
        batch: &mut HintBatch,
    ) -> Result<Option<Lit>, Error> {
        if lemma.witness == CONTRADICTORY {
            return Ok(None);
        }
        self.simplify(lemma.witness);
        // A valid step makes a literal of its lemma true, or maps it to one that is still open.
        let image = |lit| self.substitution.image(lit);
        let mut literals = lemma.literals.iter().copied();
        let Some(pivot) = (literals.clone().find(|&lit| image(lit) == Lit::TRUE))
            .or_else(|| literals.find(|&lit| image(lit) != lit && image(lit) != Lit::FALSE))
        else {
            return Ok(None);
        };

        self.find_candidates(among)?;
        let start = batch.hints.len();
        let Some(groups) = self.refute_all(lemma.literals, among, &mut batch.hints) else {
            // The analysis must not keep marks for the next lemma.
            (self.analysis).derive_all(&mut self.trail, &self.clauses.arena, &mut batch.hints);
            batch.hints.truncate(start);
            return Ok(None);
        };
        for (_, hints) in groups {
            batch.hints.extend_from_slice(&self.groups.hints[hints]);
        }
        let witness = self.substitution.mappings();
        if witness != [Mapping::new(pivot, Lit::TRUE)] {
            batch.witnesses.extend_from_slice(witness);
        }
        Ok(Some(pivot))
    }

    /// Makes a witness the current one, with each image that is assigned replaced by its value.
    /// That changes no group's outcome, and turns many substitutions into assignments.
    fn simplify(&mut self, witness: &[Mapping]) {
        let changing = witness.iter().filter(|mapping| mapping.from != mapping.to);
        let simplified = changing.map(|&Mapping { from, to }| Mapping {
            from,
            to: match to {
                _ if self.trail.is_true(to) => Lit::TRUE,
                _ if self.trail.is_false(to) => Lit::FALSE,
                _ => to,
            },
        });
        self.substitution.set(self.proof.variables(), simplified);
    }

    /// Lists the live clauses in `among` that the witness changes and does not satisfy, ascending.
    pub(super) fn find_candidates(&mut self, among: &ClauseSet) -> Result<(), Error> {
        let candidates = &mut self.groups.candidates;
        candidates.clear();
        for mapping in self.substitution.mappings() {
            for lit in mapping.touched() {
                self.clauses.holding(lit, among, candidates)?;
            }
        }
        self.ticks
            .add(cost::FILTER_CANDIDATE * candidates.len() as u64);
        let literals = |candidate: &Occurrence| self.clauses.arena.literals(candidate.place);
        let is_short =
            |candidate: &Occurrence| literals(candidate).len() < self.tuning.long_candidate;
        let is_satisfied = |candidate: &Occurrence| {
            self.ticks.add(literals(candidate).len() as u64);
            (literals(candidate).iter()).any(|&lit| self.substitution.image(lit) == Lit::TRUE)
        };
        // A clause is listed once for each literal that is touched. Reading a long one that often
        // would take quadratic time, so it waits until the repeats are gone.
        let mut has_long = false;
        candidates.retain(|candidate| {
            has_long |= !is_short(candidate);
            !is_short(candidate) || !is_satisfied(candidate)
        });
        candidates.sort_unstable_by_key(|candidate| candidate.id);
        candidates.dedup_by_key(|candidate| candidate.id);
        if has_long {
            candidates.retain(|candidate| is_short(candidate) || !is_satisfied(candidate));
        }
        Ok(())
    }

    /// Finds a group for every candidate, and appends the prefix. Returns where the groups are, in
    /// ascending order, unless one fails.
    fn refute_all(
        &mut self,
        lemma: &[Lit],
        among: &ClauseSet,
        prefix: &mut Vec<ClauseId>,
    ) -> Option<Vec<(ClauseId, Range<usize>)>> {
        let mut groups = Vec::with_capacity(self.groups.candidates.len() + 1);
        let mut add_clause = |engine: &mut Self, id, place| {
            let literals = engine.clauses.arena.literals(place);
            if engine
                .substitution
                .apply(literals, &mut engine.groups.image)
            {
                let start = engine.groups.hints.len();
                engine.refute_image(id, true).then_some(())?;
                groups.push((id, start..engine.groups.hints.len()));
            }
            Some(())
        };

        self.groups.hints.clear();
        for index in 0..self.groups.candidates.len() {
            let candidate = self.groups.candidates[index];
            add_clause(self, candidate.id, candidate.place)?;
        }
        let own = self.groups.hints.len();
        let is_candidate = self.substitution.apply(lemma, &mut self.groups.image);
        if is_candidate && !self.refute_image(self.now, true) {
            return None;
        }
        let own = own..self.groups.hints.len();

        // Each cited clause may be a new candidate. The hints in the groups are looked at as they
        // come. The hints of the prefix are known only once the groups are, so the prefix is
        // derived again whenever it has brought a new group.
        let (start, mut cited, mut next) = (prefix.len(), HashSet::new(), 0);
        let mut cite = |engine: &mut Self, hint: ClauseId| {
            let is_new = hint != CANDIDATE && hint != engine.now && !among.contains(hint);
            match is_new && cited.insert(hint) {
                true => add_clause(engine, hint, engine.clauses.place(hint)),
                false => Some(()),
            }
        };
        loop {
            while let Some(&hint) = self.groups.hints.get(next) {
                next += 1;
                cite(self, hint)?;
            }
            (self.analysis).derive_all(&mut self.trail, &self.clauses.arena, prefix);
            prefix[start..]
                .iter()
                .try_for_each(|&hint| cite(self, hint))?;
            if next == self.groups.hints.len() {
                break;
            }
            for hint in prefix.drain(start..) {
                let literals = self.clauses.arena.literals(self.clauses.place(hint));
                self.analysis.need(&self.trail, literals);
            }
        }
        groups.sort_by_key(|&(id, _)| id);
        groups.push((self.now, own));
        Some(groups)
    }
}
