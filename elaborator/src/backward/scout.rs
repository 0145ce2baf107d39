//! The workers that go ahead of the keeper, each ahead of the one in the seat before.
//!
//! A scout checks the lemmas that are marked when it comes to them, and so also those that their
//! hints mark. That is sure work. It skips enough lemmas to keep those behind it busy. It decides
//! nothing: at worst, what it finds comes too late or is not needed.

use super::lead::Lead;
use super::post::Mailbox;
use super::prover::Prover;
use super::report::{Report, Terrain};
use super::rota::{Next, Walker};
use super::stock::{Cover, Parcel};
use super::task::Task;
use super::worker::{Role, Worker};
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::{CANDIDATE, Justification};
use crate::engine::hint_batch::HintBatch;
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;

/// The work of looking whether a clause is marked.
const MARK: u64 = 1;

/// A scout's lemmas are barren if they take less than one in so many parts of the keeper's work.
const BARREN: u64 = 3;

pub(super) struct Scout<'a> {
    worker: Worker<'a>,
    scouting: Scouting<'a>,
    lead: Lead,
    /// That of the keeper.
    terrain: Terrain,
}

struct Scouting<'a> {
    task: &'a Task<'a>,
    /// Whether to check lemmas without waiting for their marks.
    guesses: bool,
    view: View<'a>,
    /// Those of the leg at hand.
    findings: HintBatch,
}

/// The marks of all workers, as far as a scout has heard.
struct View<'a> {
    clock: &'a Ticks,
    marks: ClauseSet,
    /// Those that the others have not been told yet.
    news: Vec<ClauseId>,
}

impl<'a> Scout<'a> {
    pub(super) fn new(task: &'a Task<'a>, mailbox: Mailbox<'a>) -> Self {
        let worker = Worker::new(task, mailbox);
        let view = View {
            clock: mailbox.clock(),
            marks: task.goals(),
            news: Vec::new(),
        };
        Scout {
            scouting: Scouting {
                task,
                guesses: false,
                view,
                findings: HintBatch::new(worker.position),
            },
            lead: Lead::new(worker.position),
            terrain: Terrain::default(),
            worker,
        }
    }

    fn read_post(&mut self) {
        let mailbox = self.worker.mailbox;
        for letter in mailbox.receive() {
            let report = &letter.report;
            (self.scouting.view).mark(&report.marked, &mut self.worker.prover);
            self.terrain = report.terrain.unwrap_or(self.terrain);
            if letter.sender < mailbox.seat {
                self.lead.follower = self.lead.follower.min(report.position);
            } else {
                self.worker.stock.extend(report.parcel.clone());
            }
        }
        self.scouting.view.news.clear();
    }

    /// Moves to where it is of use, and returns how many lemmas to take there, if any.
    fn take_position(&mut self) -> Option<u32> {
        let mailbox = self.worker.mailbox;
        let (worker, pace) = (&mut self.worker, mailbox.pace());
        let (Terrain { density, cost }, own) = (self.terrain, worker.terrain().cost);
        if cost == 0 {
            return None;
        }
        let stride = pace.stride(mailbox.clock().now(), own.max(cost), worker.grain());
        if !worker.is_amid_sweep() {
            self.lead.keep(worker, mailbox.seat as u32, stride);
        }
        let is_barren = BARREN * own < cost;
        let is_near = worker.position > self.lead.follower.back(pace.reach(stride, !is_barren));
        let is_idle = !is_near && is_barren;
        self.scouting.guesses = density >= pace.dense(is_idle);
        let goes_on = is_near || (is_idle && self.scouting.guesses);
        (goes_on && !worker.has_arrived()).then_some(stride)
    }

    fn explore(&mut self, most: u32) -> Result<Parcel, Error> {
        let (worker, scouting) = (&mut self.worker, &mut self.scouting);
        if let Some(swept) = worker.sweep(&scouting.view.marks, self.terrain.density)? {
            return Ok(swept);
        }
        scouting.findings.reset(worker.position);
        worker.walk(scouting, most)?;
        let findings = scouting.findings.clone();
        Ok(Parcel::new(Cover::Walked, findings, worker.position))
    }
}

impl Walker for Scout<'_> {
    fn mailbox(&self) -> Mailbox<'_> {
        self.worker.mailbox
    }

    fn leg(&mut self) -> Result<Next, Error> {
        if self.worker.has_arrived() {
            return Ok(Next::Leave);
        }
        let mailbox = self.worker.mailbox;
        let clock = mailbox.clock();
        let start = clock.now();
        self.read_post();
        let Some(most) = self.take_position() else {
            clock.add(mailbox.pace().leg(start));
            return Ok(Next::Leg);
        };
        let parcel = self.explore(most)?;
        mailbox.send(Report {
            marked: std::mem::take(&mut self.scouting.view.news),
            parcel: Some(parcel),
            work: clock.now() - start,
            lane_width: self.worker.lane_width(),
            ..Report::at(self.worker.position)
        });
        Ok(Next::Leg)
    }
}

impl View<'_> {
    #[inline]
    fn mark(&mut self, clauses: &[ClauseId], prover: &mut Prover) {
        let known = self.news.len();
        let is_new = |&&clause: &&ClauseId| clause != CANDIDATE && self.marks.insert(clause);
        self.news.extend(clauses.iter().filter(is_new));
        prover.scalar.promote(&self.news[known..]);
        self.clock.add(MARK * clauses.len() as u64);
    }
}

impl Role for Scouting<'_> {
    #[inline]
    fn wants(&self, lemma: ClauseId) -> bool {
        self.guesses || self.task.checks(lemma, &self.view.marks)
    }

    #[inline]
    fn settle(
        &mut self,
        lemma: ClauseId,
        found: Option<Justification>,
        prover: &mut Prover,
    ) -> Result<(), Error> {
        if found.is_none() {
            prover.check(lemma, &self.view.marks, &mut self.findings)?;
        }
        // A guess marks nothing, or the core would grow by all that it needs.
        if self.view.marks.contains(lemma)
            && let Some(found) = found.or_else(|| self.findings.get(lemma))
        {
            self.view.mark(found.hints, prover);
        }
        Ok(())
    }
}
