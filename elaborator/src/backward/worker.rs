//! One thread of the backward pass, with its own engines and its own view of the core.

use super::choice::Tally;
use super::ledger::Ledger;
use super::{Shared, Task};
use crate::engine::candidates::{Occurrences, Rat};
use crate::engine::lanes::{self, Lanes};
use crate::engine::scalar::Scalar;
use crate::engine::{Arrivals, CANDIDATE, Findings, Justification, Window};
use crate::monitor::proceed;
use crate::relay::Runner;
use crate::store::{ClauseId, ClauseSet};
use crate::{Error, Phase, Redundancy};

pub(super) struct Worker<'a> {
    task: &'a Task<'a>,
    window: Window,
    findings: Findings,
    lanes: Box<dyn Lanes + 'a>,
    /// The work that the lane engine may spend on the window, if it gets it.
    budget: Option<u64>,
    tally: Tally,
    view: View<'a>,
    /// How much of the ledger's core the view has taken in.
    synced: usize,
    deletions: Arrivals<'a>,
}

/// The core as this worker knows it: the ledger's at its last turn, and what its own findings will
/// probably add. It guides the engines, and decides nothing.
struct View<'a> {
    core: ClauseSet,
    occurrences: Occurrences<'a>,
    scalar: Scalar<'a>,
}

impl View<'_> {
    #[inline]
    fn add(&mut self, clause: ClauseId) {
        if clause != CANDIDATE && self.core.insert(clause) {
            self.occurrences.insert(clause);
            self.scalar.promote(clause);
        }
    }
}

impl<'a> Runner<Shared<'a>> for Worker<'a> {
    fn take_turn(&mut self, Shared { ledger, chooser }: &mut Shared<'a>) -> Result<bool, Error> {
        self.sync(ledger);
        self.commit(ledger)?;
        self.tally.scalar = self.view.scalar.take_work();
        chooser.learn(self.tally);

        let width = self.lanes.width();
        self.budget = chooser.choose(
            width as u64,
            lanes::least_work(self.task.proof, ledger.unclaimed.end),
        );
        let Some(window) = ledger.claim(width) else {
            return Ok(false);
        };
        self.window = window;
        Ok(true)
    }

    fn work(&mut self) -> Result<(), Error> {
        let Task { proof, monitor, .. } = self.task;
        let left = |id: ClauseId| u64::from(proof.store.end().0 - id.0);
        proceed(monitor.progress(
            Phase::Checking,
            left(self.window.end),
            Some(left(proof.lemmas.start)),
        ))?;
        self.findings.reset(&self.window);
        self.view.occurrences.forget_from(self.window.end);
        for deletion in self.deletions.advance(&self.window) {
            self.view.occurrences.insert(deletion.clause);
        }
        self.sweep()?;
        if self.task.workers > 1 {
            self.work_ahead()?;
        }
        Ok(())
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(task: &'a Task<'a>) -> Self {
        Worker {
            task,
            window: Window::default(),
            findings: Findings::default(),
            lanes: lanes::widest(task.proof, task.options.lane_width),
            budget: None,
            tally: Tally::default(),
            view: View {
                core: ClauseSet::default(),
                occurrences: Occurrences::new(task.proof),
                scalar: Scalar::new(task.proof),
            },
            synced: 0,
            deletions: Arrivals(&task.deletions),
        }
    }

    #[inline]
    fn sync(&mut self, ledger: &Ledger) {
        for &clause in &ledger.joined[std::mem::replace(&mut self.synced, ledger.joined.len())..] {
            self.view.add(clause);
        }
    }

    /// Runs the lane engine, if the window is for it.
    fn sweep(&mut self) -> Result<(), Error> {
        let Worker {
            task, window, view, ..
        } = self;
        let mut lemmas = ClauseId::each(window.clone());
        // A worker that is alone knows all marks. Without one, nothing here is needed.
        let is_needed = task.workers > 1 || lemmas.any(|lemma| task.checks(lemma, &view.core));
        let core = task.everything.as_ref().unwrap_or(&view.core);
        let budget = self.budget.filter(|_| is_needed);
        let run = budget.map(|budget| self.lanes.run(window, core, budget, &mut self.findings));
        self.tally = Tally {
            lemmas: u64::from(window.end.0 - window.start.0),
            lanes: run.transpose()?,
            ..Tally::default()
        };
        Ok(())
    }

    /// Checks the lemmas that the view calls for, while later windows are still open.
    fn work_ahead(&mut self) -> Result<(), Error> {
        for lemma in ClauseId::each(self.window.clone()).rev() {
            if !self.task.checks(lemma, &self.view.core) {
                continue;
            }
            if known(self.task, &self.findings, lemma).is_none() {
                self.check(lemma, None)?;
            }
            for &hint in
                known(self.task, &self.findings, lemma).map_or(&[][..], |found| found.hints)
            {
                self.view.add(hint);
            }
        }
        Ok(())
    }

    /// Enters the window into the ledger, now that all later lemmas are in it.
    fn commit(&mut self, ledger: &mut Ledger) -> Result<(), Error> {
        for lemma in ClauseId::each(self.window.clone()).rev() {
            if !self.task.checks(lemma, &ledger.core) || !ledger.cares_for(lemma) {
                continue;
            }
            self.tally.checks += 1;
            if !self.is_settled(lemma, &ledger.core) && !self.check(lemma, Some(&ledger.core))? {
                ledger.failure = Some(lemma);
            } else if ledger.core.contains(lemma)
                && let Some(justification) = known(self.task, &self.findings, lemma)
            {
                ledger.enter(lemma, justification)?;
                self.sync(ledger);
            }
        }
        Ok(())
    }

    /// Whether the lemma's hints are known and name every candidate. A RAT step that was checked
    /// ahead can lack one that a later window has marked since.
    #[inline]
    fn is_settled(&mut self, lemma: ClauseId, core: &ClauseSet) -> bool {
        let Some(justification) = known(self.task, &self.findings, lemma) else {
            return false;
        };
        let Some(pivot) = justification.pivot else {
            return true;
        };
        let counts = &|clause| self.task.counts(clause, lemma, core);
        let mut rat = Rat {
            occurrences: &mut self.view.occurrences,
            counts,
        };
        let mut named = justification.parts().1.map(|candidate| candidate[0]);
        rat.candidates(pivot, lemma)
            .all(|candidate| named.any(|other| other == candidate))
    }

    /// Runs the scalar engine, with the candidates of this core or else of the view's.
    fn check(&mut self, lemma: ClauseId, core: Option<&ClauseSet>) -> Result<bool, Error> {
        let Worker { task, view, .. } = self;
        view.scalar.prepare(
            &self.window,
            lemma,
            task.everything.as_ref().unwrap_or(&view.core),
        )?;
        // A clause of the target is no step, and must be implied.
        let allowed = task.options.redundancy == Redundancy::Rat && lemma < task.proof.lemmas.end;
        let counts = &|clause| task.counts(clause, lemma, core.unwrap_or(&view.core));
        let rat = allowed.then_some(Rat {
            occurrences: &mut view.occurrences,
            counts,
        });
        Ok(view.scalar.check(rat, &mut self.findings))
    }
}

/// A lemma's justification from the forward pass or from an engine.
#[inline]
fn known<'a>(
    task: &Task<'a>,
    findings: &'a Findings,
    lemma: ClauseId,
) -> Option<Justification<'a>> {
    match task.proof.derived.hints(lemma) {
        Some(hints) => Some(Justification { pivot: None, hints }),
        None => findings.get(lemma),
    }
}
