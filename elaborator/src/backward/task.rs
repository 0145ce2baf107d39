//! What a worker is asked to check, and by which rules.

use std::sync::OnceLock;

use super::core_builder::CoreBuilder;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::interface::options::{LaneWidth, Options, Propagation, Redundancy, Scope};
use crate::proof_log::proof::Proof;

pub(super) struct Task<'a> {
    /// The whole proof, or the view of it that a segment has.
    pub(super) proof: &'a Proof,
    pub(super) options: &'a Options,
    /// The widest masks that the lane engine may use.
    pub(super) lane_width: LaneWidth,
    /// The set of all clauses, made when it first has to stand in for the core.
    everything: OnceLock<ClauseSet>,
}

impl<'a> Task<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Options, lane_width: LaneWidth) -> Self {
        Task {
            proof,
            options,
            lane_width,
            everything: OnceLock::new(),
        }
    }

    fn everything(&self) -> &ClauseSet {
        (self.everything).get_or_init(|| ClauseSet::all(self.proof.log.end()))
    }

    /// The clauses that propagation tries first, given the core. Preferring the core keeps it small
    /// (Heule, Hunt and Wetzler, "Trimming while Checking Clausal Proofs", FMCAD 2013).
    #[inline]
    pub(super) fn preferred<'s>(&'s self, builder: &'s CoreBuilder) -> &'s ClauseSet {
        match self.options.propagation {
            Propagation::CoreFirst if self.proof.goals.is_some() => &builder.preferred,
            _ => self.everything(),
        }
    }

    /// Whether a lemma must be checked, given the core.
    #[inline]
    pub(super) fn checks(&self, lemma: ClauseId, core: &ClauseSet) -> bool {
        core.contains(lemma)
            || (self.options.scope == Scope::All && !self.proof.derived.contains(lemma))
    }

    /// The clauses that can be a lemma's RAT or SR candidates, given the core. Returns `None` if the
    /// lemma must be RUP, as a clause of the target must.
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
