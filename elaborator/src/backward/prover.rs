//! The check of a single lemma, whatever kind it is.

use super::task::Task;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::Justification;
use crate::engine::hint_batch::HintBatch;
use crate::engine::scalar::{CandidatePool, Scalar};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::Scope;
use crate::proof_log::Additions;

/// It must be asked about lemmas in descending order.
pub(super) struct Prover<'a> {
    task: &'a Task<'a>,
    pub(super) additions: Additions<'a>,
    pub(super) scalar: Scalar<'a>,
    /// The work of the checks so far, without the upkeep.
    pub(super) work: u64,
    clock: &'a Ticks,
}

impl<'a> Prover<'a> {
    pub(super) fn new(task: &'a Task<'a>, clock: &'a Ticks) -> Self {
        let pool = match task.options.scope {
            Scope::Core => CandidatePool::Core,
            Scope::All => CandidatePool::All,
        };
        Prover {
            task,
            additions: task.proof.log.additions(),
            scalar: Scalar::new(task.proof, task.options, pool, clock),
            work: 0,
            clock,
        }
    }

    /// Checks a lemma against the candidates in `core`, and records why it holds if it does.
    #[inline]
    pub(super) fn check(
        &mut self,
        lemma: ClauseId,
        core: &ClauseSet,
        findings: &mut HintBatch,
    ) -> Result<(), Error> {
        let task = self.task;
        if task.proof.derived.contains(lemma) {
            findings.record_known(lemma, self.additions.get(lemma)?.hints);
        } else if !task.proof.foreign.contains(lemma) {
            let before = self.clock.now() - self.scalar.upkeep;
            self.scalar.prepare(lemma, task.preferred(core))?;
            let among = task.candidates(lemma, core);
            (self.scalar).check(self.additions.get(lemma)?, among, findings)?;
            self.work += self.clock.now() - self.scalar.upkeep - before;
        }
        Ok(())
    }

    /// Whether what was found with other marks has a group for each candidate in `core`.
    #[inline]
    pub(super) fn confirms(
        &mut self,
        lemma: ClauseId,
        found: Justification,
        core: &ClauseSet,
    ) -> Result<bool, Error> {
        if found.pivot.is_none() || self.task.options.scope == Scope::All {
            return Ok(true);
        }
        self.scalar.prepare(lemma, self.task.preferred(core))?;
        self.scalar.covers(found, core)
    }
}
