//! Applies the formula and the steps to the live clauses, and records them in the proof log.
//!
//! The rule for deletions is here. By default the deletion of a unit clause, or of the reason of a
//! top-level unit, is ignored. That is DRAT-trim's rule, which solvers rely on.
//!
//! Invariant: the inputs come in the order formula, proof, target. No step after the first conflict
//! changes the live clauses.

use std::io;
use std::mem::{replace, take};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::bridge;
use super::goals::Goals;
use super::ids::Ids;
use super::index::Index;
use super::normalise::{Clause, Normalised};
use super::propagator::Propagator;
use super::second_reading::UnloggedInput;
use super::segmenter::Segmenter;
use super::streaming::SegmentStream;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::{Names, Var};
use crate::data::table::Slot;
use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::{Event, Monitor, Phase, proceed};
use crate::interface::options::{Claim, Deletions, Goal, Options, Redundancy};
use crate::interface::warning::Warning;
use crate::problem::Problem;
use crate::proof_log::names::PastNamesWriter;
use crate::proof_log::proof::{Conflict, Proof, Summary};
use crate::proof_log::segment::Segment;
use crate::proof_log::steps::{Action, Entry};
use crate::proof_log::trusted::TrustedClauses;
use crate::proof_log::{Addition, LogWriter};
use crate::step::{Format, Operation, ProofStep, Witnesses};
use crate::tape::Budget;

/// Sees each step that is applied, with its number.
type Visitor<'a> = &'a mut dyn FnMut(u64, ProofStep<'_>) -> io::Result<()>;

pub(super) struct Pass<'a> {
    pub(super) options: &'a Options,
    monitor: &'a dyn Monitor,
    pub(super) visit: Option<Visitor<'a>>,
    /// Where the batches come from now.
    input: Input,
    deletions: Deletions,
    names: Names,
    past_names: PastNamesWriter,
    pub(super) propagator: Propagator,
    /// How deletions find their clauses: by their literals, or by the proof's ids.
    index: Index,
    ids: Ids,
    /// The number of the current step, counted from 1.
    step: u64,
    first_new_variable: Var,
    first_lemma: Option<ClauseId>,
    end_of_lemmas: Option<ClauseId>,
    repeating: ClauseSet,
    foreign: ClauseSet,
    trusted: TrustedClauses,
    /// Whether a `t` step after the refutation has been warned of.
    has_late_trust: bool,
    goals: Goals,
    /// Kept from the first ignored deletion on, if the proof may need a second reading.
    unlogged: Option<UnloggedInput>,
    segmenter: Segmenter<'a>,
    /// Takes the segments away, if the proof is not to be kept.
    stream: Option<SegmentStream<'a>>,
    budget: Option<Arc<Budget>>,
    pub(super) summary: Summary,
}

impl<'a> Pass<'a> {
    /// Without a budget, no proof log is kept.
    pub(super) fn new(
        options: &'a Options,
        budget: Option<Arc<Budget>>,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let format = options.format;
        Pass {
            options,
            monitor,
            visit: None,
            input: Input::Formula,
            deletions: options.deletions,
            names: Names::new(),
            past_names: PastNamesWriter::new(budget.as_ref()),
            propagator: Propagator::new(LogWriter::new(budget.clone()), options.tuning),
            index: Index::new(),
            ids: Ids::default(),
            step: 0,
            first_new_variable: Var(0),
            first_lemma: None,
            end_of_lemmas: None,
            repeating: ClauseSet::default(),
            foreign: ClauseSet::default(),
            trusted: TrustedClauses::new(options.trust),
            has_late_trust: false,
            goals: Goals::new(),
            unlogged: None,
            segmenter: Segmenter::new(options, budget.is_some()),
            stream: None,
            budget,
            summary: Summary {
                format,
                ..Summary::default()
            },
        }
    }

    /// Has the segments sent away, instead of making one proof. That needs a single thread in the
    /// options, so that no jobs are started here.
    pub(super) fn stream_to(&mut self, stream: SegmentStream<'a>) {
        debug_assert_eq!(self.options.threads, 1);
        self.stream = Some(stream);
    }

    pub(super) fn event(&mut self, event: Event) -> Result<(), Error> {
        match event {
            Event::Header { variables, .. } => self.summary.variables = variables,
            Event::Encoding(encoding) => self.summary.encoding = Some(encoding),
            Event::Warning(Warning::CutOff { position }) => self.summary.cut_off = Some(position),
            _ => {}
        }
        proceed(self.monitor.event(event))
    }

    /// Ends the current input, and starts on the next.
    pub(super) fn start(&mut self, input: Input, format: Format) -> Result<(), Error> {
        if replace(&mut self.input, input) == input {
            return Ok(());
        }
        self.summary.format = format;
        self.segmenter.start_proof(format);
        self.end_formula()?;
        if input == Input::Target {
            self.end_proof()?;
            self.goals.expect_some();
            self.unlogged
                .iter_mut()
                .for_each(UnloggedInput::start_target);
            if format.has_ids() {
                self.index = Index::of(&self.propagator.table, self.names.len());
            }
        }
        Ok(())
    }

    pub(super) fn take(&mut self, batch: &Normalised) -> Result<(), Error> {
        (batch.new_names.iter()).for_each(|&(var, name)| self.names.set(var, name));
        self.index.grow(self.names.len());
        self.ids.grow(self.names.len());
        self.propagator.grow(self.names.len());
        if self.input == Input::Formula {
            let largest = batch.new_names.iter().map(|new| new.1).max().unwrap_or(0);
            self.summary.variables = self.summary.variables.max(largest.into());
        }
        let steps = batch.written.steps().zip(batch.clauses());
        for (number, (step, clause)) in steps.enumerate() {
            if self.input != Input::Proof || !self.summary.format.has_ids() {
                (self.index).look_ahead(&self.propagator.table, |ahead| batch.hash(number + ahead));
            }
            match self.input {
                Input::Formula => self.original(step, clause)?,
                Input::Proof => self.step(step, clause)?,
                Input::Target => {
                    self.keep_for_second_reading(step)?;
                    let Pass {
                        goals,
                        index,
                        propagator,
                        ..
                    } = self;
                    let copy = index.find(&propagator.table, clause);
                    goals.want(propagator, clause.literals, copy, step.position)?;
                }
            }
        }
        self.between_batches()
    }

    /// Reports the progress, and sends the segment of a stream if that cannot wait for more steps.
    pub(super) fn between_batches(&mut self) -> Result<(), Error> {
        if self.propagator.conflict.is_some() {
            self.send_last_segment()?;
        } else if let Some(stream) = &mut self.stream
            && stream.cuts_by_age(self.summary.lemmas, self.propagator.log.live())
        {
            self.send_segment(self.step, self.summary.lemmas)?;
        }
        let done = self.summary.clauses + self.summary.lemmas + self.summary.deletions;
        proceed(self.monitor.progress(Phase::Reading, done, None))
    }

    /// Whether propagation conflicts. An empty lemma that it did not lead to is only a claim.
    pub(super) fn has_refutation(&self) -> bool {
        let is_claim = |slot| {
            self.summary.conflict == Conflict::Proof
                && self.propagator.table.literals(slot).is_empty()
                && !self.trusted.contains(self.propagator.table.id(slot))
        };
        self.propagator.conflict.is_some_and(|slot| !is_claim(slot))
    }

    /// Frees the variables that the proof brought in and no live clause holds. Returns all that are
    /// free now, with the names that they had.
    pub(super) fn free_variables(&mut self) -> Result<Vec<(Var, u32)>, Error> {
        // The clauses of a target are not among the live ones, yet they need their variables.
        if self.input != Input::Proof {
            return Ok(Vec::new());
        }
        let unused = self.propagator.unused_variables();
        let freed: Vec<_> = unused
            .filter(|var| var.0 >= self.first_new_variable.0)
            .map(|var| (var, self.names.of_variable(var)))
            .collect();
        if !freed.is_empty() {
            self.past_names
                .end_epoch(self.propagator.log.now(), &self.names)?;
        }
        for &(var, _) in &freed {
            self.names.set(var, Names::NO_NAME);
        }
        Ok(freed)
    }

    fn original(&mut self, step: ProofStep, clause: Clause) -> Result<(), Error> {
        if clause.literals.len() < step.literals.len() {
            self.repeating.insert(self.propagator.log.now());
        }
        let slot = self.propagator.store(Addition::of(clause.literals))?;
        self.summary.clauses += 1;
        let kind = Operation::Original;
        self.show(ProofStep { kind, ..step }, slot)
    }

    /// Propagates on the formula, once it is whole. Returns the id of the first lemma.
    pub(super) fn end_formula(&mut self) -> Result<ClauseId, Error> {
        if let Some(first) = self.first_lemma {
            return Ok(first);
        }
        let first = *self.first_lemma.insert(self.propagator.log.now());
        self.summary.clauses -= self.options.assumptions.len() as u64;
        let (table, variables) = (&self.propagator.table, self.names.len());
        self.first_new_variable = Var(variables as u32 + 1);
        if !self.summary.format.has_ids() {
            self.index = Index::of(table, variables);
        } else {
            let direct = self.options.direct_ids();
            self.ids = Ids::new(table, self.summary.format, variables, direct);
            if self.deletions == Deletions::Lenient {
                self.deletions = Deletions::Strict;
            }
        }
        let removes_reasons = self.deletions == Deletions::Strict || self.stream.is_some();
        self.propagator.attach_formula(removes_reasons)?;
        if self.propagator.conflict.is_some() {
            self.summary.conflict = Conflict::Formula;
        }
        Ok(first)
    }

    #[inline]
    fn step(&mut self, step: ProofStep, clause: Clause) -> Result<(), Error> {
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
                for (number, &id) in step.hints.iter().enumerate() {
                    self.ids
                        .look_ahead(&self.propagator.table, &step.hints[number..]);
                    match self.ids.remove(id.unsigned_abs()) {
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

    fn keep_for_second_reading(&mut self, step: ProofStep) -> Result<(), Error> {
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

    /// Ends a segment before the next lemma, and starts its job.
    #[cold]
    fn close_segment(&mut self) -> Result<(), Error> {
        let peak = self.propagator.log.peak();
        if !self.segmenter.plan_for(peak, self.names.len()) {
            return Ok(());
        }
        let first_lemma = self.end_formula()?;
        let start = (self.segmenter.last()).map_or(first_lemma, |last| last.lemmas.end);
        self.segmenter.start(Segment {
            lemmas: start..self.propagator.log.now(),
            read_at: self.segmenter.read_at,
            log: self.propagator.cut_log(start)?,
            units: self.propagator.units.since(start),
            derived: self.propagator.derived.iter_from(start).collect(),
            foreign: self.foreign.iter_from(start).collect(),
            names: self.names.clone(),
            first_new_variable: self.first_new_variable,
            first_lemma,
            format: self.summary.format,
        });
        Ok(())
    }

    /// Deletes the kept clauses that block the next lemma of a stream, and cuts before it if that is
    /// due. A cut changes all ids, so none may have been looked up yet.
    fn before_streamed_lemma(&mut self, step: ProofStep, lemma: Clause) -> Result<(), Error> {
        while let Some(stream) = &mut self.stream {
            let blocking =
                stream
                    .kept
                    .take_blocking(&mut self.propagator, lemma, self.summary.format)?;
            if blocking.is_empty() {
                let words = step.literals.len() + step.hints.len();
                if stream.cuts_before(words, self.propagator.log.live()) {
                    self.send_segment(self.step - 1, self.summary.lemmas - 1)?;
                }
                break;
            }
            for (slot, (step, position)) in blocking {
                let action = Action::Delete(self.propagator.table.id(slot));
                self.propagator.log.add_step(Entry {
                    step,
                    position,
                    action,
                    spelling: &[],
                })?;
                self.propagator.remove(slot)?;
                self.summary.ignored_deletions -= 1;
            }
        }
        Ok(())
    }

    /// Sends the segment that ends with the step and the lemma of these numbers, and starts a new log
    /// with the live clauses as its formula.
    #[cold]
    fn send_segment(&mut self, last_step: u64, last_lemma: u64) -> Result<(), Error> {
        let lemmas = self.end_formula()?..self.end_proof()?;
        let mut segment = self.take_proof(lemmas)?;
        segment.summary.lemmas = last_lemma;
        segment.goals = Some(self.propagator.renumber()?);
        self.summary.forgotten_steps = last_step;
        self.ids.renumber(&self.propagator.table);
        (self.first_lemma, self.end_of_lemmas) = (Some(self.propagator.log.now()), None);
        (self.stream.as_mut()).map_or(Ok(()), |stream| stream.send(segment, false))
    }

    /// Sends the rest of a stream, unless that has been done.
    pub(super) fn send_last_segment(&mut self) -> Result<(), Error> {
        if self.stream.as_ref().is_none_or(SegmentStream::has_ended) {
            return Ok(());
        }
        let lemmas = self.end_formula()?..self.end_proof()?;
        self.goals.want_conflict(&mut self.propagator)?;
        let segment = self.take_proof(lemmas)?;
        (self.stream.as_mut()).map_or(Ok(()), |stream| stream.send(segment, true))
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

    /// Closes the proof. Returns the id after the last lemma.
    fn end_proof(&mut self) -> Result<ClauseId, Error> {
        if let Some(end) = self.end_of_lemmas {
            return Ok(end);
        }
        self.propagator.settle()?;
        self.propagator.resume()?;
        Ok(*self.end_of_lemmas.insert(self.propagator.log.now()))
    }

    pub(super) fn into_proof(mut self) -> Result<Proof, Error> {
        let lemmas = self.end_formula()?..self.end_proof()?;
        (self.index, self.ids) = (Index::new(), Ids::default());
        if self.options.goal == Goal::LiveClauses {
            self.goals.want_all_live(&mut self.propagator)?;
        }
        self.goals.want_conflict(&mut self.propagator)?;
        self.take_proof(lemmas)
    }

    /// Ends the log, and makes a proof of all that has been read. A new log is left in its place.
    fn take_proof(&mut self, lemmas: Range<ClauseId>) -> Result<Proof, Error> {
        let (propagator, budget) = (&mut self.propagator, self.budget.as_ref());
        propagator.end_all()?;
        let second_reading = self
            .unlogged
            .take()
            .map(UnloggedInput::finish)
            .transpose()?;
        Ok(Proof {
            log: replace(&mut propagator.log, LogWriter::new(budget.cloned())).finish()?,
            names: self.names.clone(),
            past_names: replace(&mut self.past_names, PastNamesWriter::new(budget)).finish()?,
            first_new_variable: self.first_new_variable,
            lemmas,
            assumptions: self.options.assumptions.clone(),
            repeating: take(&mut self.repeating),
            derived: take(&mut propagator.derived),
            foreign: take(&mut self.foreign),
            trusted: take(&mut self.trusted),
            hoisted: OnceLock::new(),
            units: propagator.units.clone(),
            goals: self.goals.clauses.take(),
            wanted: take(&mut self.goals.wanted),
            second_reading,
            segments: self.segmenter.finish(),
            summary: self.summary.clone(),
        })
    }
}
