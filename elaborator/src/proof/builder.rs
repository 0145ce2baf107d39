//! Builds a [`Proof`] from the formula, the steps and the target, in that order.

use super::forward::Forward;
use super::journal::{Action, Journal};
use super::live::Live;
use super::normalise::{Clause, Normalised};
use super::{Conflict, Departure, Proof, Summary};
use crate::lit::{LitSet, PerVar};
use crate::monitor::proceed;
use crate::options::Claim;
use crate::store::{ClauseId, ClauseSet, Store};
use crate::{
    Deletions, Error, Event, Input, Monitor, Options, Phase, Position, Step, StepKind, Warning,
};

/// How many look-ups are warmed at a time: enough to overlap, too few to evict their own pages.
const AHEAD: usize = 32;

pub(super) struct Builder<'a> {
    monitor: &'a dyn Monitor,
    deletions: Deletions,
    claim: Claim,
    store: Store,
    live: Live,
    forward: Forward,
    first_lemma: Option<ClauseId>,
    end_of_lemmas: Option<ClauseId>,
    repeating: ClauseSet,
    departures: Vec<Departure>,
    goals: Option<Vec<ClauseId>>,
    wanted: Vec<(u64, Position)>,
    target_clauses: u64,
    /// The literals of the target clause at hand.
    members: LitSet,
    journal: Journal,
    pub(super) summary: Summary,
}

impl<'a> Builder<'a> {
    pub(super) fn new(options: &Options, monitor: &'a dyn Monitor) -> Self {
        Builder {
            monitor,
            deletions: options.deletions,
            claim: options.claim,
            store: Store::new(),
            live: Live::new(),
            forward: Forward::new(options.deletions),
            first_lemma: None,
            end_of_lemmas: None,
            repeating: ClauseSet::default(),
            departures: Vec::new(),
            goals: None,
            wanted: Vec::new(),
            target_clauses: 0,
            members: LitSet::new(0),
            journal: Journal::default(),
            summary: Summary::default(),
        }
    }

    /// Takes the next batch. An empty batch of the target still says that there is one.
    pub(super) fn take(&mut self, input: Input, batch: &Normalised) -> Result<(), Error> {
        self.live.grow(batch.variables);
        self.forward.grow(batch.variables);
        self.members.grow(batch.variables);
        if input != Input::Formula {
            self.end_formula()?;
        }
        if input == Input::Target {
            self.end_proof()?;
            self.goals.get_or_insert_default();
        }
        let mut hashes = batch.hashes();
        for (index, (step, clause)) in batch.steps().enumerate() {
            if index % AHEAD == 0 {
                self.live.warm(hashes.by_ref().take(AHEAD));
            }
            match input {
                Input::Formula => self.original(step, clause)?,
                Input::Proof => self.step(step, clause)?,
                Input::Target => self.target(step, clause)?,
            }
        }
        let done = self.summary.clauses + self.summary.lemmas + self.summary.deletions;
        proceed(self.monitor.progress(Phase::Reading, done, None))
    }

    fn original(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        let id = self.store.push(clause.literals)?;
        self.live.insert(&self.store, clause, id);
        if clause.literals.len() < step.literals.len() {
            self.repeating.insert(id);
        }
        self.summary.clauses += 1;
        let largest = step
            .literals
            .iter()
            .map(|lit| u64::from(lit.unsigned_abs()))
            .max();
        self.summary.variables = self.summary.variables.max(largest.unwrap_or(0));
        Ok(())
    }

    /// Propagates on the formula, once it is whole. Returns the id of the first lemma.
    fn end_formula(&mut self) -> Result<ClauseId, Error> {
        if let Some(first) = self.first_lemma {
            return Ok(first);
        }
        let end = self.store.end();
        // The shortest go first, so that nothing is derived which the formula states.
        for lengths in [0..=0, 1..=1, 2..=usize::MAX] {
            for id in ClauseId::each(ClauseId(1)..end) {
                if self.forward.conflict.is_none() && lengths.contains(&self.store[id].len()) {
                    self.forward.add(&mut self.store, id)?;
                }
            }
        }
        if self.forward.conflict.is_some() {
            self.summary.conflict = Conflict::Formula;
        }
        Ok(*self.first_lemma.insert(end))
    }

    #[inline]
    fn step(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        match step.kind {
            StepKind::Add => self.summary.lemmas += 1,
            StepKind::Delete => self.summary.deletions += 1,
        }
        match (step.kind, self.forward.conflict) {
            (_, Some(_)) => Ok(()),
            (StepKind::Add, None) => self.add(step, clause),
            (StepKind::Delete, None) => self.delete(step, clause),
        }
    }

    #[inline]
    fn add(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        self.forward.settle(&mut self.store)?;
        let id = self.store.push(clause.literals)?;
        self.journal.push(step.position, Action::Add(id));
        if clause.literals.len() < step.literals.len() {
            self.journal.spell(step.literals);
        }
        self.live.insert(&self.store, clause, id);
        self.forward.add(&mut self.store, id)?;
        if self.forward.conflict.is_some() {
            self.summary.conflict = Conflict::Proof;
        }
        Ok(())
    }

    #[inline]
    fn delete(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        let Some(id) = self.live.remove(&self.store, clause) else {
            return self.delete_absent(step);
        };
        let ignored = match self.deletions {
            Deletions::Strict => false,
            Deletions::Lenient => {
                clause.literals.len() == 1 || self.forward.implied_by(&self.store, id).is_some()
            }
            Deletions::Ignored => true,
        };
        if ignored {
            self.summary.ignored_deletions += 1;
            self.journal.push(step.position, Action::Keep(id));
        } else {
            self.forward.remove(&self.store, id);
            self.journal.push(step.position, Action::Delete(id));
            if self.claim == Claim::Satisfiable {
                self.journal.spell(step.literals);
            }
        }
        // A reason that is kept stays satisfied, so propagation can do without it.
        if clause.literals.len() > 1 && self.deletions != Deletions::Ignored {
            self.departures.push(Departure {
                clause: id,
                until: self.store.end(),
            });
        }
        Ok(())
    }

    #[cold]
    fn delete_absent(&mut self, step: Step) -> Result<(), Error> {
        let number = self.journal.push(step.position, Action::Absent);
        self.journal.spell(step.literals);
        self.summary.absent_deletions += 1;
        if self.deletions == Deletions::Ignored {
            return Ok(());
        }
        proceed(self.monitor.event(Event::Warning(Warning::AbsentDeletion {
            step: number,
            position: step.position,
            clause: step.literals.to_vec(),
        })))
    }

    /// Closes the proof. Returns the id after the last lemma.
    fn end_proof(&mut self) -> Result<ClauseId, Error> {
        self.end_formula()?;
        self.forward.settle(&mut self.store)?;
        Ok(*self.end_of_lemmas.get_or_insert(self.store.end()))
    }

    /// Makes a clause of the target a goal: a live copy of it, or else a new lemma.
    fn target(&mut self, step: Step, clause: Clause) -> Result<(), Error> {
        self.target_clauses += 1;
        let Clause { literals, .. } = clause;
        self.members.assign(literals);
        let goal = if literals.iter().any(|&lit| self.members.contains(!lit)) {
            // A live copy would be a RAT candidate all the way. A new one needs no hints.
            let id = self.store.push(literals)?;
            self.forward.derived.push(id, []);
            id
        } else if let Some(conflict) = self.forward.conflict {
            // The empty clause would do for us, but other checkers look for the target itself.
            if literals.is_empty() {
                return Ok(());
            }
            self.forward
                .conclude(&mut self.store, literals, &self.members, conflict)?
        } else if let Some(id) = self.live.find(&self.store, clause) {
            self.goals.get_or_insert_default().push(id);
            return Ok(());
        } else {
            self.store.push(literals)?
        };
        self.wanted.push((self.target_clauses, step.position));
        self.goals.get_or_insert_default().push(goal);
        Ok(())
    }

    pub(super) fn finish(mut self, names: PerVar<u32>, bytes_read: u64) -> Result<Proof, Error> {
        let lemmas = self.end_formula()?..self.end_proof()?;
        if let Some(conflict) = self.forward.conflict {
            self.members.clear();
            let empty = self
                .forward
                .conclude(&mut self.store, &[], &self.members, conflict)?;
            self.goals.get_or_insert_default().push(empty);
        }
        let mut departed = ClauseSet::default();
        for departure in &self.departures {
            departed.insert(departure.clause);
        }
        let staying = ClauseId::each(ClauseId(1)..lemmas.end)
            .filter(|&id| !departed.contains(id) && self.store[id].len() > 1);
        self.departures
            .extend(staying.rev().map(|clause| Departure {
                clause,
                until: ClauseId::NEVER,
            }));
        Ok(Proof {
            store: self.store,
            names,
            lemmas,
            repeating: self.repeating,
            departures: self.departures,
            units: self.forward.units,
            derived: self.forward.derived,
            goals: self.goals,
            wanted: self.wanted,
            journal: self.journal,
            summary: Summary {
                bytes_read,
                ..self.summary
            },
        })
    }
}
