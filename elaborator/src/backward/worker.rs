//! One thread of the backward pass, with its own engines and its own view of the core.

use std::sync::Arc;

use super::task::Task;
use crate::clause::{ClauseId, ClauseSet};
use crate::engine::findings::{Findings, Window};
use crate::engine::lanes::{self, Lanes};
use crate::engine::scalar::Scalar;
use crate::error::Error;
use crate::journal::Additions;
use crate::justification::CANDIDATE;
use crate::monitor::{Phase, proceed};
use crate::options::Scope;

/// A worker hands in after about this much work, so that all take their turns at the same pace.
pub(super) const QUANTUM: u64 = 1_000_000;

/// What a worker does between two turns.
#[derive(Debug, Default)]
pub(super) struct Job {
    pub(super) window: Window,
    /// For each lemma of the window, from its end.
    pub(super) shares: Vec<Share>,
    /// The lemmas for the lane engine, and the work that it may spend on them.
    pub(super) sweep: Option<(Window, u64)>,
    /// How far back the other workers have come. Upkeep for all that is done at once, so that the
    /// workers pay for a burst of deletions side by side, and not one after the other.
    pub(super) horizon: ClauseId,
    pub(super) collects_garbage: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    /// Claimed for this job.
    Mine,
    /// Not needed so far. The worker checks it if its own findings call for it.
    Free,
    /// Checked or claimed by another job.
    Taken,
}

/// What came of a job.
#[derive(Debug, Default)]
pub(super) struct Results {
    pub(super) findings: Arc<Findings>,
    pub(super) failures: Vec<ClauseId>,
    /// The clauses that the findings have added to the worker's view.
    pub(super) marked: Vec<ClauseId>,
    /// How many lemmas the scalar engine checked, and how many of them had been claimed.
    pub(super) checks: u64,
    pub(super) claimed_checks: u64,
    pub(super) lane_work: Option<u64>,
}

pub(super) struct Worker<'a> {
    task: &'a Task<'a>,
    /// A worker that is alone knows all marks, so its findings are final.
    pub(super) is_alone: bool,
    pub(super) additions: Additions<'a>,
    pub(super) lanes: Box<dyn Lanes + 'a>,
    pub(super) scalar: Scalar<'a>,
    /// The ledger's core, and what the findings that it has not reached will probably add. It
    /// guides the engines, and decides nothing.
    pub(super) view: ClauseSet,
    pub(super) job: Job,
    pub(super) results: Results,
}

impl<'a> Worker<'a> {
    pub(super) fn new(task: &'a Task<'a>, is_alone: bool) -> Self {
        let (proof, end) = (task.proof, task.proof.journal.end());
        let mut view = ClauseSet::default();
        for &goal in proof.goals.iter().flatten() {
            view.insert(goal);
        }
        Worker {
            task,
            is_alone,
            additions: proof.journal.additions(),
            lanes: lanes::widest(proof, task.options.lane_width),
            scalar: Scalar::new(proof, task.options.scope == Scope::All),
            view,
            job: Job {
                window: end..end,
                ..Job::default()
            },
            results: Results::default(),
        }
    }

    /// Adds a clause to the view, and says whether it is new there.
    #[inline]
    pub(super) fn learn(&mut self, clause: ClauseId) -> bool {
        let is_new = self.view.insert(clause);
        if is_new {
            self.scalar.promote(clause);
        }
        is_new
    }

    /// Does the job, and leaves its findings in `findings`.
    pub(super) fn work(&mut self, findings: &mut Findings) -> Result<(), Error> {
        let Task { proof, monitor, .. } = self.task;
        let window = self.job.window.clone();
        let left = |id: ClauseId| u64::from(proof.journal.end().0 - id.0);
        let total = Some(left(proof.lemmas.start));
        proceed(monitor.progress(Phase::Checking, left(window.end), total))?;

        findings.reset(&window);
        if self.job.collects_garbage {
            self.scalar.collect();
        }
        self.scalar.apply_promotions()?;
        let preferred = self.task.preferred(&self.view);
        if let Some((lemmas, budget)) = &self.job.sweep {
            let work =
                (self.lanes).run(lemmas, &mut self.additions, preferred, *budget, findings)?;
            self.results.lane_work = Some(work);
        } else if !self.is_alone {
            (self.scalar).catch_up(&(self.job.horizon..window.end), preferred)?;
        }

        let deadline = match self.job.sweep {
            Some(_) => u64::MAX,
            None => self.scalar.work + QUANTUM,
        };
        for (index, lemma) in ClauseId::each(window).rev().enumerate() {
            let share = self.job.shares[index];
            if share == Share::Taken || !self.task.checks(lemma, &self.view) {
                continue;
            }
            if findings.get(lemma).is_none() {
                if self.scalar.work > deadline {
                    break;
                }
                self.results.checks += 1;
                self.results.claimed_checks += u64::from(share == Share::Mine);
                if !self.check(lemma, None, findings)? {
                    self.results.failures.push(lemma);
                }
            }
            if let Some(found) = findings.get(lemma).filter(|_| self.view.contains(lemma)) {
                for &hint in found.hints {
                    if hint != CANDIDATE && self.learn(hint) {
                        self.results.marked.push(hint);
                    }
                }
            }
        }
        Ok(())
    }

    /// Moves the scalar engine to a lemma. Unless the worker is alone, it may have to come back to
    /// any lemma of its window.
    #[inline]
    pub(super) fn prepare(&mut self, lemma: ClauseId) -> Result<(), Error> {
        let end = if self.is_alone {
            lemma
        } else {
            self.job.window.end
        };
        (self.scalar).prepare(&(lemma..end), self.task.preferred(&self.view))
    }

    /// Checks a lemma, with the candidates of this core or else of the view.
    pub(super) fn check(
        &mut self,
        lemma: ClauseId,
        core: Option<&ClauseSet>,
        findings: &mut Findings,
    ) -> Result<bool, Error> {
        let proof = self.task.proof;
        if proof.derived.contains(lemma) {
            findings.record_known(lemma, self.additions.get(lemma)?.hints);
            return Ok(true);
        }
        if proof.foreign.contains(lemma) {
            return Ok(false);
        }
        self.prepare(lemma)?;
        let among = self.task.candidates(lemma, core.unwrap_or(&self.view));
        self.scalar
            .check(self.additions.get(lemma)?, among, findings)
    }
}
