//! Applies one clause of the formula, or one step of the proof.
//!
//! The rule for deletions is here. By default the deletion of a unit clause, or of the reason of a
//! top-level unit, is ignored. That is DRAT-trim's rule, which solvers rely on.

use super::Pass;
use crate::data::clause::ClauseId;
use crate::data::table::Slot;
use crate::forward::bridge;
use crate::forward::normalise::Clause;
use crate::forward::propagator::Propagator;
use crate::forward::second_reading::UnloggedInput;
use crate::interface::error::{Error, Input};
use crate::interface::monitor::Event;
use crate::interface::options::{Claim, Deletions, Redundancy};
use crate::interface::warning::Warning;
use crate::problem::Problem;
use crate::proof_log::Addition;
use crate::proof_log::proof::Conflict;
use crate::proof_log::steps::{Action, Entry};
use crate::step::{Operation, ProofStep, Witnesses};

impl Pass<'_> {
    pub(super) fn original(&mut self, step: ProofStep, clause: Clause) -> Result<(), Error> {
        if clause.literals.len() < step.literals.len() {
            self.repeating.insert(self.propagator.log.now());
        }
        let slot = self.propagator.store(Addition::of(clause.literals))?;
        self.summary.clauses += 1;
        let kind = Operation::Original;
        self.show(ProofStep { kind, ..step }, slot)
    }

    #[inline]
    pub(super) fn step(&mut self, step: ProofStep, clause: Clause) -> Result<(), Error> {
        self.step = match self.options.ids_are_step_numbers {
            true => step.id,
            false => self.step + 1,
        };
        match step.kind {
            Operation::Add => self.summary.lemmas += 1,
            Operation::Delete => self.summary.deletions += 1,
            Operation::DeleteIds => self.summary.deletions += step.hints.len() as u64,
            Operation::Trust => self.admit_trusted(step)?,
            Operation::Original | Operation::Finalise | Operation::Relocate => {}
        }
        if self.propagator.conflict.is_some() {
            return self.keep_for_second_reading(step);
        }
        if self.stream.is_some() && step.kind == Operation::Add {
            self.before_streamed_lemma(step, clause)?;
        }
        if self.summary.format.has_ids() {
            return self.step_with_ids(step, clause);
        }
        match step.kind {
            Operation::Add | Operation::Trust => {
                let slot = self.add(step, clause, &[])?;
                self.index.insert(&self.propagator.table, clause, slot);
                Ok(())
            }
            Operation::Delete => match self.index.remove(&self.propagator.table, clause) {
                Some(slot) => self.delete(step, slot),
                None => self.delete_absent(step),
            },
            _ => Err(self.unexpected(step)),
        }
    }

    #[inline]
    fn step_with_ids(&mut self, step: ProofStep, clause: Clause) -> Result<(), Error> {
        self.ids.number_originals(&self.propagator.table, step);
        match step.kind {
            Operation::Add => {
                let hints = self.ids.resolve_hints(step.hints);
                let slot = self.add(step, clause, &hints)?;
                self.ids.name(step.id, &self.propagator.table, slot);
                self.ids.recycle(hints);
            }
            Operation::Original => {
                let table = &self.propagator.table;
                let slot = match self.ids.unnamed_original(table, clause) {
                    Some(slot) => slot,
                    None => {
                        // A second name for a live clause of the formula is a copy of it.
                        let twin = self.ids.named_original(table, clause);
                        let lemma = ProofStep::add(step.literals).at(step.position);
                        let slot = self.add(lemma, clause, twin.as_slice())?;
                        if twin.is_none() {
                            self.foreign.insert(self.propagator.table.id(slot));
                        }
                        slot
                    }
                };
                self.ids.name(step.id, &self.propagator.table, slot);
            }
            Operation::DeleteIds => {
                let deletion = ProofStep::delete(&[]).at(step.position);
                for id in step.hints {
                    match self.ids.remove(&self.propagator.table, id.unsigned_abs()) {
                        Some(slot) => self.delete(deletion, slot)?,
                        None => self.summary.absent_deletions += 1,
                    }
                }
            }
            Operation::Relocate => self.ids.relocate(step.hints),
            Operation::Finalise => {}
            Operation::Delete | Operation::Trust => return Err(self.unexpected(step)),
        }
        Ok(())
    }

    /// Counts a `t` step and gives its warnings, or refuses it.
    fn admit_trusted(&mut self, step: ProofStep) -> Result<(), Error> {
        let position = step.position;
        self.summary.trusted_clauses += 1;
        if self.has_refutation() {
            if !std::mem::replace(&mut self.has_late_trust, true) {
                self.event(Event::Warning(Warning::TrustAfterRefutation { position }))?;
            }
        } else if !self.trusted.are_allowed {
            return Err(Error::Syntax {
                input: Input::Proof,
                position,
                problem: Problem::TrustedClause,
            });
        } else if step.literals.is_empty() {
            self.event(Event::Warning(Warning::TrustedEmptyClause { position }))?;
        }
        Ok(())
    }

    /// The error for a step that a caller has handed over in memory, and that its format lacks.
    #[cold]
    fn unexpected(&self, step: ProofStep) -> Error {
        Error::Syntax {
            input: Input::Proof,
            position: step.position,
            problem: Problem::StepNotInFormat(step.kind, self.summary.format),
        }
    }

    pub(super) fn keep_for_second_reading(&mut self, step: ProofStep) -> Result<(), Error> {
        (self.unlogged.as_mut()).map_or(Ok(()), |unlogged| unlogged.push(step))
    }

    #[inline]
    fn add(&mut self, step: ProofStep, clause: Clause, hints: &[ClauseId]) -> Result<Slot, Error> {
        self.propagator.settle()?;
        if (self.segmenter).cuts_before(clause.literals.len(), self.propagator.table.len()) {
            self.close_segment()?;
        }
        let lemma = Addition {
            literals: clause.literals,
            witness: clause.witness,
            hints,
        };
        let slot = match clause.witness {
            [_, ..] if self.options.redundancy != Redundancy::Rup => {
                bridge::store(&mut self.propagator, lemma)?
            }
            _ => self.propagator.store(lemma)?,
        };
        let id = self.propagator.table.id(slot);
        if step.kind == Operation::Trust {
            self.trusted.insert(id);
            self.propagator.derived.insert(id);
        }
        self.record(
            step,
            Action::Add(id),
            clause.literals.len() < step.literals.len(),
        )?;
        self.show(step, slot)?;
        self.propagator.attach(slot)?;
        if self.propagator.conflict.is_some() {
            self.summary.conflict = Conflict::Proof;
        }
        Ok(slot)
    }

    #[inline]
    fn delete(&mut self, step: ProofStep, slot: Slot) -> Result<(), Error> {
        let Propagator { table, .. } = &self.propagator;
        let id = table.id(slot);
        let is_ignored = match self.deletions {
            Deletions::Strict => false,
            Deletions::Lenient => {
                table.literals(slot).len() == 1 || self.propagator.implied_by(slot).is_some()
            }
            Deletions::Ignored => true,
        };
        if is_ignored {
            self.summary.ignored_deletions += 1;
            let has_witnesses = self.summary.format.witnesses() != Witnesses::None;
            match &mut self.stream {
                _ if self.deletions != Deletions::Lenient => {}
                Some(stream) => {
                    (stream.kept).insert(slot, table.literals(slot), (self.step, step.position));
                }
                None if has_witnesses && self.unlogged.is_none() => {
                    self.unlogged = self.budget.as_ref().map(UnloggedInput::new);
                }
                None => {}
            }
            return self.record(step, Action::Keep(id), false);
        }
        if self.visit.is_some() && step.literals.is_empty() {
            let literals: Vec<_> = self.names.of_all(table.literals(slot)).collect();
            let literals = &literals;
            self.show(ProofStep { literals, ..step }, slot)?;
        } else {
            self.show(step, slot)?;
        }
        let spell = self.options.claim == Claim::Satisfiable;
        self.record(step, Action::Delete(id), spell)?;
        self.propagator.remove(slot)
    }

    #[cold]
    fn delete_absent(&mut self, step: ProofStep) -> Result<(), Error> {
        self.record(step, Action::Absent, true)?;
        self.summary.absent_deletions += 1;
        if self.deletions == Deletions::Ignored {
            return Ok(());
        }
        self.event(Event::Warning(Warning::AbsentDeletion {
            step: self.step,
            position: step.position,
            clause: step.literals.to_vec(),
        }))
    }

    /// Enters a step in the proof log, with its literals as written if it is to `spell` them.
    #[inline]
    fn record(&mut self, step: ProofStep, action: Action, spell: bool) -> Result<(), Error> {
        self.propagator.log.add_step(Entry {
            step: self.step,
            position: step.position,
            action,
            spelling: if spell { step.literals } else { &[] },
        })
    }

    #[inline]
    fn show(&mut self, step: ProofStep, slot: Slot) -> Result<(), Error> {
        let Some(visit) = &mut self.visit else {
            return Ok(());
        };
        let step = step.with_id(u64::from(slot.key()) + 1).with_hints(&[]);
        visit(self.step, step).map_err(Error::Write)
    }
}
