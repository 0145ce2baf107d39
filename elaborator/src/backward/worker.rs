//! One thread of the backward pass, with its own engines and its own view of the core.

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
    /// The lemmas from here on were left over by the other engine, and so cannot be compared.
    pub(super) leftovers: ClauseId,
    /// Earlier jobs have swept no lemma before this one.
    pub(super) swept: ClauseId,
    /// How far back the other workers have come. Upkeep for all that is done at once, so that the
    /// workers pay for a burst of deletions side by side, and not one after the other.
    pub(super) horizon: Option<ClauseId>,
    pub(super) collects_garbage: bool,
    /// Whether its lemmas are checked without waiting for their marks.
    pub(super) checks_all: bool,
    /// Whether all later lemmas are either in the ledger or in this job. Then the worker knows every
    /// mark that bears on a lemma by the time it gets there.
    pub(super) knows_all_marks: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    /// To be checked.
    Sure,
    /// Not needed so far. The worker checks it if its own findings call for it.
    Unmarked,
    /// Checked or claimed by another job.
    Taken,
}

/// What came of a job.
#[derive(Debug, Default)]
pub(super) struct Results {
    pub(super) failures: Vec<ClauseId>,
    /// The clauses that the findings have added to the worker's view.
    pub(super) marked: Vec<ClauseId>,
    /// How many lemmas the scalar engine checked, and its work. Leftovers do not count.
    pub(super) checks: u64,
    pub(super) scalar_work: u64,
    /// Its work on what earlier sweeps had left.
    pub(super) leftover_work: u64,
    /// How many unmarked lemmas the job came to, and how many of them it had marked by then.
    pub(super) unmarked: u64,
    pub(super) surprises: u64,
    /// The swept lemmas that are needed, and that the job had no time left for.
    pub(super) postponed: u64,
    pub(super) lane_work: Option<u64>,
}

pub(super) struct Worker<'a> {
    task: &'a Task<'a>,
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
            scalar: Scalar::new(proof, task.options),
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
        } else if let Some(horizon) = self.job.horizon {
            (self.scalar).catch_up(&(horizon..window.end), preferred)?;
        }

        let start = self.scalar.work;
        let has_swept = self.job.sweep.is_some();
        for (index, lemma) in ClauseId::each(window).rev().enumerate() {
            let (share, spent) = (self.job.shares[index], self.scalar.work - start);
            if spent > QUANTUM && !has_swept {
                break;
            }
            self.results.unmarked += u64::from(share == Share::Unmarked);
            let is_guessed = self.job.checks_all && !has_swept;
            if share == Share::Taken || !(is_guessed || self.task.checks(lemma, &self.view)) {
                continue;
            }
            if findings.get(lemma).is_none() {
                let counts = u64::from(lemma < self.job.leftovers);
                // A worker that is alone must go in order, to know all marks.
                if spent > QUANTUM && !self.is_alone {
                    self.results.postponed += counts;
                    self.job.knows_all_marks = false;
                    continue;
                }
                if !self.check(lemma, None, findings)? {
                    self.results.failures.push(lemma);
                    // A second try may yet succeed, and mark more.
                    self.job.knows_all_marks = false;
                }
                self.results.checks += counts;
                let work = self.scalar.work - start - spent;
                self.results.scalar_work += counts * work;
                self.results.leftover_work += u64::from(lemma >= self.job.swept) * work;
                self.results.surprises += u64::from(share == Share::Unmarked);
            }
            if let Some(found) = findings.get(lemma).filter(|_| self.view.contains(lemma)) {
                self.publish(found.hints);
            }
        }
        Ok(())
    }

    /// Adds clauses to the view, and keeps those that are new there for the other workers.
    #[inline]
    pub(super) fn publish(&mut self, clauses: &[ClauseId]) {
        for &clause in clauses {
            if clause != CANDIDATE && self.learn(clause) {
                self.results.marked.push(clause);
            }
        }
    }

    /// Moves the scalar engine to a lemma. Unless the worker knows all marks, it may have to come
    /// back to any lemma of its window.
    #[inline]
    pub(super) fn prepare(&mut self, lemma: ClauseId) -> Result<(), Error> {
        let end = if self.is_alone || self.job.knows_all_marks {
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
        let among = match self.task.options.scope {
            Scope::Core => core.unwrap_or(&self.view),
            Scope::All => self.task.everything(),
        };
        let among = Some(among).filter(|_| self.task.allows_candidates(lemma));
        let holds = (self.scalar).check(self.additions.get(lemma)?, among, findings)?;
        if holds && (self.job.knows_all_marks || self.task.options.scope == Scope::All) {
            findings.mark_final();
        }
        Ok(holds)
    }
}
