//! Which clauses of a core a DRAT proof must add and delete, and when.
//!
//! LRAT names the candidates of a RAT step, but a DRAT checker finds them itself. So all that is
//! written here hinges on one notion. A clause is *exposed* if it holds the negated pivot of a RAT
//! step that comes after its last use: it must be gone by then.
//!
//! Most checkers ignore the deletion of a top-level unit's reason. An exposed clause that became
//! such a reason would stay, and break the step. So up to the last step that exposes a clause of
//! the core, the written proof must not imply more top-level units than the original did.

use hashbrown::HashMap;

use crate::lit::PerLit;
use crate::store::{ClauseId, ClauseSet};
use crate::{Core, Error, Monitor, Proof};

pub(super) struct Schedule<'a> {
    proof: &'a Proof,
    /// For each clause, the last lemma that needs it: none outside the core, never for a goal.
    last_use: Vec<ClauseId>,
    /// For each literal, the last RAT step whose pivot is its negation.
    last_rat: PerLit<ClauseId>,
    /// The last RAT step that exposes a clause of the core.
    last_exposure: ClauseId,
    candidates: ClauseSet,
    /// The top-level units that a checker's propagation finds without being told.
    implicit: ClauseSet,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(core: &Core<'a>, monitor: &dyn Monitor) -> Result<Self, Error> {
        let proof = core.proof;
        let mut schedule = Schedule {
            proof,
            last_use: vec![ClauseId::NONE; proof.store.end().index()],
            last_rat: PerLit::new(proof.variables(), ClauseId::NONE),
            last_exposure: ClauseId::NONE,
            candidates: ClauseSet::default(),
            implicit: ClauseSet::default(),
        };
        for goal in proof.goals.iter().flatten() {
            schedule.last_use[goal.index()] = ClauseId::NEVER;
        }
        core.for_each_lemma(monitor, |record| {
            for clause in record.released {
                schedule.last_use[clause.index()] = record.lemma;
            }
            if let Some(pivot) = record.justification.pivot {
                schedule.last_rat[!pivot] = record.lemma;
                for candidate in record.justification.parts().1 {
                    schedule.candidates.insert(candidate[0]);
                }
            }
            Ok(())
        })?;
        let exposures = core
            .members
            .iter()
            .filter_map(|clause| schedule.exposure(clause));
        schedule.last_exposure = exposures.max().unwrap_or(ClauseId::NONE);
        core.members
            .iter()
            .rev()
            .for_each(|clause| schedule.leave_to_propagation(clause));
        Ok(schedule)
    }

    /// The last RAT step that exposes a clause.
    fn exposure(&self, clause: ClauseId) -> Option<ClauseId> {
        let steps = self.proof.store[clause]
            .iter()
            .map(|&lit| self.last_rat[lit]);
        steps
            .max()
            .filter(|&step| step > self.last_use[clause.index()])
    }

    /// Leaves out a unit that the forward pass derived, if its antecedents can stay in its place.
    fn leave_to_propagation(&mut self, unit: ClauseId) {
        let until = self.last_use[unit.index()];
        if let Some(hints) = self.proof.derived.hints(unit)
            && unit < self.proof.lemmas.end
            && hints.iter().all(|&hint| self.exposure(hint).is_none())
        {
            self.implicit.insert(unit);
            for hint in hints {
                self.last_use[hint.index()] = self.last_use[hint.index()].max(until);
            }
        }
    }

    /// Whether the proof can do without this lemma of the core.
    pub(super) fn is_implicit(&self, lemma: ClauseId) -> bool {
        self.implicit.contains(lemma)
    }

    /// Whether a RUP lemma may lose literals. A candidate may not, as its resolvents would too.
    pub(super) fn may_shorten(&self, lemma: ClauseId) -> bool {
        lemma > self.last_exposure
            && self.last_use[lemma.index()] != ClauseId::NEVER
            && !self.candidates.contains(lemma)
    }

    /// The lemma after which a clause of the core is deleted, given the length it is written with.
    /// Checkers ignore the deletion of a unit and warn of it, so one stays unless it is exposed.
    pub(super) fn deletion(&self, clause: ClauseId, length: usize) -> Option<ClauseId> {
        let last_use = self.last_use[clause.index()];
        let wanted = length > 1 || self.exposure(clause).is_some();
        (wanted && last_use != ClauseId::NEVER && !self.is_implicit(clause)).then_some(last_use)
    }

    /// The formula's clauses outside the core that must be deleted, each with the lemma after which
    /// it is. The others are not mentioned, so that the proof serves for the core alone as well.
    pub(super) fn clearing(&self, core: &Core) -> Vec<(ClauseId, ClauseId)> {
        let store = &self.proof.store;
        let must_go = |&clause: &ClauseId| {
            let could_add_units = self.last_exposure != ClauseId::NONE && store[clause].len() > 1;
            could_add_units || self.exposure(clause).is_some()
        };
        let unused: Vec<_> = core.unused().filter(must_go).collect();
        if unused.is_empty() {
            return Vec::new();
        }
        // All go at the start, but for a copy of a core clause: where only the core is given,
        // that deletion would take the clause that is needed.
        let sorted = |clause| {
            let mut literals = store[clause].to_vec();
            literals.sort_unstable();
            literals
        };
        let needed: HashMap<_, _> = core
            .originals()
            .map(|clause| (sorted(clause), clause))
            .collect();
        let timed = unused
            .into_iter()
            .filter_map(|clause| match needed.get(&sorted(clause)) {
                Some(&twin) => Some((self.deletion(twin, store[twin].len())?, clause)),
                None => Some((ClauseId::NONE, clause)),
            });
        timed.collect()
    }
}
