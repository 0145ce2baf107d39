//! Applies the formula and the steps to the live clauses, and records them in the proof log.
//!
//! Invariant: the inputs come in the order formula, proof, target. No step after the first conflict
//! changes the live clauses.

mod segments;
mod steps;

use std::io;
use std::mem::{replace, take};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::goals::Goals;
use super::ids::Ids;
use super::index::Index;
use super::normalise::Normalised;
use super::propagator::Propagator;
use super::second_reading::UnloggedInput;
use super::segmenter::Segmenter;
use super::streaming::SegmentStream;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::{Names, Var};
use crate::interface::error::{Error, Input};
use crate::interface::monitor::{Event, Monitor, Phase, proceed};
use crate::interface::options::{Deletions, Goal, Options};
use crate::interface::warning::Warning;
use crate::proof_log::LogWriter;
use crate::proof_log::names::PastNamesWriter;
use crate::proof_log::proof::{Conflict, Proof, Summary};
use crate::proof_log::trusted::TrustedClauses;
use crate::step::{Format, ProofStep};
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
        let has_ids = self.input == Input::Proof && self.summary.format.has_ids();
        if has_ids {
            self.ids.expect_deletions(&batch.written);
        }
        let steps = batch.written.steps().zip(batch.clauses());
        for (number, (step, clause)) in steps.enumerate() {
            if !has_ids {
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
        self.segmenter.pace_jobs();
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
            wants_all_live: self.options.goal == Goal::LiveClauses && propagator.conflict.is_none(),
            wanted: take(&mut self.goals.wanted),
            second_reading,
            segments: self.segmenter.finish(),
            summary: self.summary.clone(),
        })
    }
}
