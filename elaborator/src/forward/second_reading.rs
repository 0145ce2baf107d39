//! Runs the forward pass again, with every deletion honoured.
//!
//! A clause that is live only because its deletion was ignored can be a candidate that a PR or SR
//! step does not cover. So a DPR or DSR proof that fails gets a second try. Its input may have been
//! a pipe, and so the steps come from the proof log, which has the formula and all steps up to the
//! first conflict. Only the rest of the input is stored for this purpose: the steps after that
//! conflict, which may come later in the second reading, and the target.

use std::sync::{Arc, OnceLock};

use crate::data::clause::ClauseId;
use crate::interface::error::{Error, Input};
use crate::proof_log::proof::{Proof, SecondReading};
use crate::proof_log::steps::Action;
use crate::proof_log::stored_steps::StoredStepsWriter;
use crate::step::{Operation, ProofStep};
use crate::tape::Budget;

/// Stores the part of the input that the proof log lacks.
pub(super) struct UnloggedInput {
    budget: Arc<Budget>,
    after_conflict: StoredStepsWriter,
    target: Option<StoredStepsWriter>,
}

impl UnloggedInput {
    pub(super) fn new(budget: &Arc<Budget>) -> Self {
        UnloggedInput {
            budget: Arc::clone(budget),
            after_conflict: StoredStepsWriter::new(budget),
            target: None,
        }
    }

    /// Says that what is pushed from now on belongs to the target.
    pub(super) fn start_target(&mut self) {
        self.target = Some(StoredStepsWriter::new(&self.budget));
    }

    pub(super) fn push(&mut self, step: ProofStep) -> Result<(), Error> {
        let steps = self.target.as_mut().unwrap_or(&mut self.after_conflict);
        steps.push(step)
    }

    pub(super) fn finish(self) -> Result<SecondReading, Error> {
        Ok(SecondReading {
            after_conflict: self.after_conflict.finish()?,
            target: self.target.map(StoredStepsWriter::finish).transpose()?,
            proof: OnceLock::new(),
        })
    }
}

/// Shows `visit` the steps of one input of `proof` again. The formula includes the assumptions.
pub(super) fn visit_input(
    proof: &Proof,
    unlogged: &SecondReading,
    input: Input,
    mut visit: impl FnMut(ProofStep) -> Result<(), Error>,
) -> Result<(), Error> {
    match (input, &unlogged.target) {
        (Input::Formula, _) => {
            let originals = ClauseId::each(proof.originals());
            proof.each_named(originals, |_, clause| visit(ProofStep::add(clause)))
        }
        (Input::Proof, _) => {
            let mut names = proof.clause_names();
            proof.retrace(u64::MAX, |entry, clause| {
                let kind = match entry.action {
                    Action::Add(id) if proof.trusted.contains(id) => Operation::Trust,
                    Action::Add(_) => Operation::Add,
                    Action::Delete(_) | Action::Keep(_) | Action::Absent => Operation::Delete,
                };
                visit(ProofStep::new(kind, &names.written(entry, clause)?).at(entry.position))
            })?;
            let steps = &unlogged.after_conflict;
            steps.visit(0..steps.len(), visit)
        }
        (Input::Target, Some(target)) => target.visit(0..target.len(), visit),
        (Input::Target, None) => Ok(()),
    }
}
