//! Runs the forward pass again, with the trusted clauses moved before the first lemma.
//!
//! There they are candidates of every RAT, PR and SR step. The steps come from the proof log, and
//! only the deletions that took effect are repeated. So at each step the live clauses are those of
//! the first reading, and the trusted clauses that are still to come.

use crate::data::clause::ClauseId;
use crate::interface::error::{Error, Input};
use crate::interface::monitor::{Monitor, ProgressOnly};
use crate::interface::options::{Goal, Options};
use crate::proof_log::proof::Proof;
use crate::proof_log::steps::Action;
use crate::step::{Operation, ProofStep};

impl Proof {
    /// The same proof with its trusted clauses first. The other steps keep their numbers and
    /// positions, so that a failure names its place in the user's file.
    pub(crate) fn hoisted(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<&Proof, Error> {
        if let Some(proof) = self.hoisted.get() {
            return Ok(proof);
        }
        let options = Options {
            ids_are_step_numbers: true,
            // The goals that were found in the first reading are fed as a target.
            goal: Goal::Conflict,
            ..options.clone()
        };
        let mut proof = self.rebuild(&options, &ProgressOnly(monitor), |feed| {
            let formula = ClauseId::each(self.originals());
            self.each_named(formula, |_, clause| feed.step(ProofStep::add(clause)))?;
            feed.start(Input::Proof)?;
            self.each_named(self.trusted.iter(), |_, clause| {
                feed.step(ProofStep::trust(clause))
            })?;
            let mut names = self.clause_names();
            self.retrace(u64::MAX, |entry, clause| {
                let kind = match entry.action {
                    Action::Add(id) if !self.trusted.contains(id) => Operation::Add,
                    Action::Delete(_) => Operation::Delete,
                    Action::Add(_) | Action::Keep(_) | Action::Absent => return Ok(()),
                };
                let literals = names.written(entry, clause)?;
                let step = ProofStep::new(kind, &literals).with_id(entry.step);
                feed.step(step.at(entry.position))
            })?;
            self.feed_goals(feed)
        })?;
        proof.trusted.numbers.clone_from(&self.trusted.numbers);
        Ok(self.hoisted.get_or_init(|| proof.into()))
    }
}
