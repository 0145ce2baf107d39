//! What all workers read and none changes.

use std::sync::OnceLock;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::engine::lanes;
use crate::interface::monitor::Monitor;
use crate::interface::options::{LaneWidth, Options, Propagation, Redundancy, Scope};
use crate::proof_log::proof::Proof;

pub(super) struct Task<'a> {
    pub(super) proof: &'a Proof,
    pub(super) options: &'a Options,
    pub(super) monitor: &'a dyn Monitor,
    /// The set of all clauses, made when it first has to stand in for the core.
    everything: OnceLock<ClauseSet>,
    is_core_first: bool,
}

impl<'a> Task<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Options, monitor: &'a dyn Monitor) -> Self {
        let is_core_first = options.propagation == Propagation::CoreFirst && proof.goals.is_some();
        Task {
            proof,
            options,
            monitor,
            everything: OnceLock::new(),
            is_core_first,
        }
    }

    /// The core at the start.
    pub(super) fn goals(&self) -> ClauseSet {
        let mut core = ClauseSet::default();
        for &goal in self.proof.goals.iter().flatten() {
            core.insert(goal);
        }
        core
    }

    fn everything(&self) -> &ClauseSet {
        (self.everything).get_or_init(|| ClauseSet::all(self.proof.log.end()))
    }

    /// How many workers the options allow and the memory holds. Each copies the live clauses.
    pub(super) fn workers(&self) -> usize {
        let peak = self.proof.log.peak;
        let each = 64 * peak.clauses + 8 * peak.literals + 100 * self.proof.variables() + 1;
        let room = self.options.memory.unwrap_or(u64::MAX) / 2;
        let fitting = usize::try_from(room / each as u64).unwrap_or(usize::MAX);
        self.options.threads.min(fitting).max(1)
    }

    /// The widest masks that a worker may use. On a wide formula the very widest gain little and
    /// take tens of megabytes, which is too much for each of several workers.
    pub(super) fn lane_width(&self) -> LaneWidth {
        match self.workers() > 1 && lanes::is_wide(self.proof, &self.options.tuning) {
            true => self.options.lane_width.min(LaneWidth::Avx2),
            false => self.options.lane_width,
        }
    }

    /// How many lemmas a worker has passed when it stands at `position`.
    pub(super) fn passed(&self, position: ClauseId) -> u64 {
        (self.proof.log.end().0 - position.0).into()
    }

    /// Whether a lemma must be checked, given the core.
    #[inline]
    pub(super) fn checks(&self, lemma: ClauseId, core: &ClauseSet) -> bool {
        core.contains(lemma)
            || (self.options.scope == Scope::All && !self.proof.derived.contains(lemma))
    }

    /// The clauses that propagation tries first, given the core.
    #[inline]
    pub(super) fn preferred<'s>(&'s self, core: &'s ClauseSet) -> &'s ClauseSet {
        if self.is_core_first {
            core
        } else {
            self.everything()
        }
    }

    /// The clauses that can be a lemma's candidates, given the core, or none if it must be RUP. A
    /// clause of the target must.
    #[inline]
    pub(super) fn candidates<'s>(
        &'s self,
        lemma: ClauseId,
        core: &'s ClauseSet,
    ) -> Option<&'s ClauseSet> {
        let among = || match self.options.scope {
            Scope::Core => core,
            Scope::All => self.everything(),
        };
        (self.options.redundancy == Redundancy::Rat && lemma < self.proof.lemmas.end).then(among)
    }
}
