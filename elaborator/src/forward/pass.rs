//! Applies the formula and the steps to the live clauses. The rule for deletions is here.

use std::io;
use std::sync::{Arc, OnceLock};

use super::bridge;
use super::goals::Goals;
use super::hinted::Ids;
use super::index::Index;
use super::normalise::{Clause, Normalised};
use super::propagator::Propagator;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::{Names, Var};
use crate::data::table::Slot;
use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::{Event, Monitor, Phase, proceed};
use crate::interface::options::{Claim, Deletions, Goal, Options, Redundancy};
use crate::interface::warning::Warning;
use crate::proof_log::proof::{Conflict, Proof, SecondReading, Summary};
use crate::proof_log::script::ScriptWriter;
use crate::proof_log::steps::{Action, Entry};
use crate::proof_log::{Addition, LogWriter};
use crate::step::{Format, HintedKind, HintedStep};
use crate::step::{Position, Step, StepKind};
use crate::tape::Budget;

/// A clause of the formula, or a step that counts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Replayed<'a> {
    /// The step's number, counted from 1, or 0 for a clause of the formula.
    pub step: u64,
    /// Addition or deletion.
    pub kind: StepKind,
    /// The literals as written, with any witness. A deletion by id has those of its clause.
    pub literals: &'a [i32],
    /// Where the step starts.
    pub position: Position,
    /// The same for a clause's addition and its deletion, and then free for another clause. Keys
    /// are as small as the live formula is.
    pub key: u32,
}

type Visitor<'a> = &'a mut dyn FnMut(Replayed<'_>) -> io::Result<()>;

pub(super) struct Pass<'a> {
    pub(super) options: &'a Options,
    monitor: &'a dyn Monitor,
    pub(super) visit: Option<Visitor<'a>>,
    /// Where the batches come from now.
    input: Input,
    deletions: Deletions,
    names: Names,
    pub(super) propagator: Propagator,
    /// How deletions find their clauses: by their literals, or by the proof's ids.
    index: Index,
    ids: Ids,
    /// The number of the step at hand.
    step: u64,
    first_new_variable: Var,
    first_lemma: Option<ClauseId>,
    end_of_lemmas: Option<ClauseId>,
    repeating: ClauseSet,
    foreign: ClauseSet,
    goals: Goals,
    /// The inputs so far, where they may have to be read again.
    scripts: Vec<ScriptWriter>,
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
        let is_lenient = options.deletions == Deletions::Lenient;
        let may_be_read_again = is_lenient
            && format.without_ids() != Format::Drat
            && (!format.has_ids() || options.format_is_guess);
        let first_script = budget.iter().filter(|_| may_be_read_again);
        Pass {
            options,
            monitor,
            visit: None,
            input: Input::Formula,
            deletions: options.deletions,
            names: Names::new(),
            propagator: Propagator::new(LogWriter::new(budget.clone()), options.tuning),
            index: Index::new(),
            ids: Ids::default(),
            step: 0,
            first_new_variable: Var(0),
            first_lemma: None,
            end_of_lemmas: None,
            repeating: ClauseSet::default(),
            foreign: ClauseSet::default(),
            goals: Goals::new(),
            scripts: first_script.map(ScriptWriter::new).collect(),
            budget,
            summary: Summary {
                format,
                ..Summary::default()
            },
        }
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

    /// Ends the input at hand, and starts on the next.
    pub(super) fn start(&mut self, input: Input, format: Format) -> Result<(), Error> {
        if std::mem::replace(&mut self.input, input) == input {
            return Ok(());
        }
        self.summary.format = format;
        if format.has_ids() {
            self.scripts.clear();
        }
        if let (Some(budget), false) = (&self.budget, self.scripts.is_empty()) {
            self.scripts.push(ScriptWriter::new(budget));
        }
        self.end_formula()?;
        if input == Input::Target {
            self.end_proof()?;
            self.goals.expect_some();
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
        if let Some(script) = self.scripts.last_mut() {
            (batch.written.plain.steps()).try_for_each(|step| script.push(step))?;
        }
        let steps = batch.written.plain.steps().zip(batch.clauses());
        for (number, (step, clause)) in steps.enumerate() {
            (self.index).look_ahead(&self.propagator.table, |ahead| batch.hash(number + ahead));
            match self.input {
                Input::Formula => self.original(step, clause)?,
                Input::Proof => self.step(step, clause)?,
                Input::Target => {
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
        for (step, clause) in batch.written.hinted.steps().zip(batch.clauses()) {
            self.hinted_step(step, clause)?;
        }
        let done = self.summary.clauses + self.summary.lemmas + self.summary.deletions;
        proceed(self.monitor.progress(Phase::Reading, done, None))
    }

    /// Whether propagation conflicts. An empty lemma that it did not lead to is only a claim.
    pub(super) fn has_refutation(&self) -> bool {
        let is_claim = |slot| {
            self.summary.conflict == Conflict::Proof
                && self.propagator.table.literals(slot).is_empty()
        };
        self.propagator.conflict.is_some_and(|slot| !is_claim(slot))
    }

    pub(super) fn unused_variables(&self) -> Vec<(Var, u32)> {
        let unused = self.propagator.unused_variables();
        unused
            .map(|var| (var, self.names.of_variable(var)))
            .collect()
    }

    fn original(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        if clause.literals.len() < step.literals.len() {
            self.repeating.insert(self.propagator.log.now());
        }
        let slot = self.propagator.store(Addition::of(clause.literals))?;
        self.summary.clauses += 1;
        self.show(step, slot)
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
        let is_strict = self.deletions == Deletions::Strict;
        self.propagator.attach_formula(is_strict)?;
        if self.propagator.conflict.is_some() {
            self.summary.conflict = Conflict::Formula;
        }
        Ok(first)
    }

    #[inline]
    fn step(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        self.step += 1;
        match step.kind {
            StepKind::Add => self.summary.lemmas += 1,
            StepKind::Delete => self.summary.deletions += 1,
        }
        if self.propagator.conflict.is_some() {
            return Ok(());
        }
        if step.kind == StepKind::Add {
            let slot = self.add(step, clause, &[])?;
            self.index.insert(&self.propagator.table, clause, slot);
            return Ok(());
        }
        match self.index.remove(&self.propagator.table, clause) {
            Some(slot) => self.delete(step, slot),
            None => self.delete_absent(step),
        }
    }

    #[inline]
    fn hinted_step(&mut self, step: HintedStep, clause: Clause) -> Result<(), Error> {
        match step.kind {
            HintedKind::Add => self.summary.lemmas += 1,
            HintedKind::Delete => self.summary.deletions += step.hints.len() as u64,
            _ => {}
        }
        self.step += 1;
        if self.propagator.conflict.is_some() {
            return Ok(());
        }
        let mut plain = Step {
            kind: StepKind::Add,
            literals: step.literals,
            position: step.position,
        };
        match step.kind {
            HintedKind::Add => {
                let advice = self.ids.advice(step.hints);
                let slot = self.add(plain, clause, &advice)?;
                self.ids.name(step.id, &self.propagator.table, slot);
                self.ids.recycle(advice);
            }
            HintedKind::Original => {
                let table = &self.propagator.table;
                let slot = match self.ids.unnamed_original(table, clause) {
                    Some(slot) => slot,
                    None => {
                        // A second name for a live clause of the formula is a copy of it.
                        let twin = self.ids.named_original(table, clause);
                        let slot = self.add(plain, clause, twin.as_slice())?;
                        if twin.is_none() {
                            self.foreign.insert(self.propagator.table.id(slot));
                        }
                        slot
                    }
                };
                self.ids.name(step.id, &self.propagator.table, slot);
            }
            HintedKind::Delete => {
                (plain.kind, plain.literals) = (StepKind::Delete, &[]);
                for (number, &id) in step.hints.iter().enumerate() {
                    self.ids
                        .look_ahead(&self.propagator.table, &step.hints[number..]);
                    match self.ids.remove(id.unsigned_abs()) {
                        Some(slot) => self.delete(plain, slot)?,
                        None => self.summary.absent_deletions += 1,
                    }
                }
            }
            HintedKind::Relocate => self.ids.relocate(step.hints),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, step: Step, clause: Clause, advice: &[ClauseId]) -> Result<Slot, Error> {
        self.propagator.settle()?;
        let lemma = Addition {
            literals: clause.literals,
            witness: clause.witness,
            hints: advice,
        };
        let slot = match clause.witness {
            [_, ..] if self.options.redundancy != Redundancy::Rup => {
                bridge::store(&mut self.propagator, lemma)?
            }
            _ => self.propagator.store(lemma)?,
        };
        let action = Action::Add(self.propagator.table.id(slot));
        self.record(step, action, clause.literals.len() < step.literals.len())?;
        self.show(step, slot)?;
        self.propagator.attach(slot)?;
        if self.propagator.conflict.is_some() {
            self.summary.conflict = Conflict::Proof;
        }
        Ok(slot)
    }

    #[inline]
    fn delete(&mut self, step: Step, slot: Slot) -> Result<(), Error> {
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
            return self.record(step, Action::Keep(id), false);
        }
        if self.visit.is_some() && step.literals.is_empty() {
            let literals: Vec<_> = self.names.of_all(table.literals(slot)).collect();
            let literals = &literals;
            self.show(Step { literals, ..step }, slot)?;
        } else {
            self.show(step, slot)?;
        }
        let spell = self.options.claim == Claim::Satisfiable;
        self.record(step, Action::Delete(id), spell)?;
        self.propagator.remove(slot)
    }

    #[cold]
    fn delete_absent(&mut self, step: Step) -> Result<(), Error> {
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
    fn record(&mut self, step: Step, action: Action, spell: bool) -> Result<(), Error> {
        let Some(steps) = self.propagator.log.steps() else {
            return Ok(());
        };
        steps.push(Entry {
            step: self.step,
            position: step.position,
            action,
            spelling: if spell { step.literals } else { &[] },
        })
    }

    #[inline]
    fn show(&mut self, step: Step, slot: Slot) -> Result<(), Error> {
        let Some(visit) = &mut self.visit else {
            return Ok(());
        };
        let replayed = Replayed {
            step: self.step,
            kind: step.kind,
            literals: step.literals,
            position: step.position,
            key: slot.key(),
        };
        visit(replayed).map_err(Error::Write)
    }

    /// Closes the proof. Returns the id after the last lemma.
    fn end_proof(&mut self) -> Result<ClauseId, Error> {
        if let Some(end) = self.end_of_lemmas {
            return Ok(end);
        }
        self.propagator.settle()?;
        Ok(*self.end_of_lemmas.insert(self.propagator.log.now()))
    }

    pub(super) fn into_proof(mut self) -> Result<Proof, Error> {
        let lemmas = self.end_formula()?..self.end_proof()?;
        let Pass {
            mut propagator,
            mut goals,
            index,
            ids,
            ..
        } = self;
        drop((index, ids));
        if self.options.goal == Goal::LiveClauses {
            goals.want_all_live(&mut propagator)?;
        }
        goals.want_conflict(&mut propagator)?;
        propagator.end_all()?;

        let mut scripts = self.scripts.into_iter().map(ScriptWriter::finish);
        let second_reading = match (scripts.next(), scripts.next()) {
            (Some(formula), Some(steps)) if self.summary.ignored_deletions > 0 => {
                Some(SecondReading {
                    formula: formula?,
                    steps: steps?,
                    target: scripts.next().transpose()?,
                    proof: OnceLock::new(),
                })
            }
            _ => None,
        };
        Ok(Proof {
            log: propagator.log.finish()?,
            names: self.names,
            first_new_variable: self.first_new_variable,
            lemmas,
            assumptions: self.options.assumptions.clone(),
            repeating: self.repeating,
            derived: propagator.derived,
            foreign: self.foreign,
            units: propagator.units,
            goals: goals.clauses,
            wanted: goals.wanted,
            second_reading,
            summary: self.summary,
        })
    }
}
