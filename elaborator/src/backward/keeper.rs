//! The worker that keeps the ledger. It comes last, and decides everything.
//!
//! It does what a single thread would, but takes the hints that the scouts have ready. Whatever
//! they have missed or not yet reached, it checks itself.

use super::ledger::Ledger;
use super::post::Mailbox;
use super::prover::Prover;
use super::report::Report;
use super::rota::{Next, Walker};
use super::task::Task;
use super::worker::{Role, Worker};
use crate::core::Work;
use crate::data::clause::ClauseId;
use crate::data::justification::Justification;
use crate::engine::hint_batch::HintBatch;
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::monitor::{Phase, proceed};

/// The work of entering a lemma, and each of its hints.
const ENTRY: u64 = 30;
const HINT: u64 = 2;

pub(super) struct Keeper<'a, 'b> {
    worker: Worker<'b>,
    keeping: Keeping<'a, 'b>,
    work: &'b mut Work,
}

struct Keeping<'a, 'b> {
    task: &'b Task<'a>,
    clock: &'b Ticks,
    ledger: &'b mut Ledger<'a>,
    /// Those of the lemma at hand.
    findings: HintBatch,
    /// What the scouts have not been told yet.
    marked: Vec<ClauseId>,
}

impl<'a, 'b> Keeper<'a, 'b> {
    /// It fills the `ledger`, and adds up the `work` of all.
    pub(super) fn new(
        task: &'b Task<'a>,
        mailbox: Mailbox<'b>,
        ledger: &'b mut Ledger<'a>,
        work: &'b mut Work,
    ) -> Self {
        let worker = Worker::new(task, mailbox);
        let keeping = Keeping {
            task,
            clock: mailbox.clock(),
            ledger,
            findings: HintBatch::new(worker.position),
            marked: Vec::new(),
        };
        Keeper {
            worker,
            keeping,
            work,
        }
    }

    fn show_progress(&self) -> Result<(), Error> {
        let task = self.keeping.task;
        let done = task.passed(self.worker.position);
        let total = task.passed(task.proof.lemmas.start);
        proceed(task.monitor.progress(Phase::Checking, done, Some(total)))
    }
}

impl Walker for Keeper<'_, '_> {
    fn mailbox(&self) -> Mailbox<'_> {
        self.worker.mailbox
    }

    fn leg(&mut self) -> Result<Next, Error> {
        let (worker, work) = (&mut self.worker, &mut *self.work);
        if !self.keeping.ledger.cares_for(worker.position.previous()) {
            work.critical_path = worker.mailbox.clock().now();
            work.total += work.critical_path;
            work.lane_width = work.lane_width.or(worker.lane_width());
            return Ok(Next::End);
        }
        for letter in worker.mailbox.receive() {
            worker.stock.extend(letter.report.parcel.clone());
            work.total += letter.report.work;
            work.lane_width = work.lane_width.or(letter.report.lane_width);
        }
        worker.sweep(&self.keeping.ledger.core, 0)?;
        worker.walk(&mut self.keeping, u32::MAX)?;
        worker.mailbox.send(Report {
            marked: std::mem::take(&mut self.keeping.marked),
            terrain: Some(worker.terrain()),
            ..Report::at(worker.position)
        });
        self.show_progress()?;
        Ok(Next::Leg)
    }
}

impl Role for Keeping<'_, '_> {
    #[inline]
    fn wants(&self, lemma: ClauseId) -> bool {
        self.task.checks(lemma, &self.ledger.core) && self.ledger.cares_for(lemma)
    }

    #[inline]
    fn settle(
        &mut self,
        lemma: ClauseId,
        found: Option<Justification>,
        prover: &mut Prover,
    ) -> Result<(), Error> {
        let ledger = &mut *self.ledger;
        let found = match found {
            Some(found) if prover.confirms(lemma, found, &ledger.core)? => Some(found),
            _ => {
                self.findings.reset(lemma.next());
                prover.check(lemma, &ledger.core, &mut self.findings)?;
                self.findings.get(lemma)
            }
        };
        match found {
            None => ledger.failure = Some(lemma),
            Some(found) if ledger.core.contains(lemma) => {
                ledger.enter(lemma, prover.additions.get(lemma)?.literals, found)?;
                prover.scalar.promote(&ledger.joined);
                self.marked.extend_from_slice(&ledger.joined);
                self.clock.add(ENTRY + HINT * found.hints.len() as u64);
            }
            Some(_) => {}
        }
        Ok(())
    }
}
