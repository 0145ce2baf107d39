//! One walk from the end of the proof to its start, with engines of its own.

use super::choice::Chooser;
use super::post::Mailbox;
use super::prover::Prover;
use super::rate::Rate;
use super::report::{Report, Terrain};
use super::stock::{Cover, Parcel, Stock, Stretch};
use super::task::Task;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::Justification;
use crate::engine::hint_batch::HintBatch;
use crate::engine::lanes::{self, Lanes};
use crate::interface::error::Error;
use crate::interface::options::LaneWidth;

/// The most lemmas in a leg, and the work of passing one.
const LEG: u32 = 4096;
const PASSING: u64 = 2;

/// Densities are those of about so many lemmas.
const SPAN: u64 = 1024;

/// What a worker does with the lemmas that it comes to.
pub(super) trait Role {
    fn wants(&self, lemma: ClauseId) -> bool;

    /// Deals with a lemma that it wants, and that someone may have `found` hints for already.
    fn settle(
        &mut self,
        lemma: ClauseId,
        found: Option<Justification>,
        prover: &mut Prover,
    ) -> Result<(), Error>;
}

pub(super) struct Worker<'a> {
    task: &'a Task<'a>,
    pub(super) mailbox: Mailbox<'a>,
    /// It has passed the lemmas from here on.
    pub(super) position: ClauseId,
    pub(super) stock: Stock,
    pub(super) prover: Prover<'a>,
    chooser: Chooser,
    /// The lemmas that it has wanted for each one passed, and its work on each fresh one.
    density: Rate,
    cost: Rate,
    /// The same density for what scouts have left in a walked stretch.
    surprises: Rate,
    lanes: Box<dyn Lanes + 'a>,
    /// Where its latest sweep starts.
    swept: ClauseId,
}

impl<'a> Worker<'a> {
    pub(super) fn new(task: &'a Task<'a>, mailbox: Mailbox<'a>) -> Self {
        let clock = mailbox.clock();
        Worker {
            task,
            mailbox,
            position: task.proof.log.end(),
            stock: Stock::default(),
            prover: Prover::new(task, clock),
            chooser: Chooser::new(task.options.engine),
            lanes: lanes::widest(task.proof, &task.options.tuning, task.lane_width(), clock),
            swept: ClauseId::NEVER,
            density: Rate::default(),
            cost: Rate::default(),
            surprises: Rate::default(),
        }
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.position <= self.task.proof.lemmas.start
    }

    /// The instructions of its lane engine, if that has run.
    pub(super) fn lane_width(&self) -> Option<LaneWidth> {
        (self.swept != ClauseId::NEVER).then(|| self.lanes.instructions())
    }

    pub(super) fn terrain(&self) -> Terrain {
        Terrain {
            density: self.density.times(1000).unwrap_or(0),
            cost: self.cost.times(1).unwrap_or(0),
        }
    }

    /// How many lemmas it takes at a time.
    pub(super) fn grain(&self) -> u32 {
        match self.chooser.prefers_lanes() {
            true => self.lanes.width() as u32,
            false => 1,
        }
    }

    /// Whether it stands within its own sweep.
    pub(super) fn is_amid_sweep(&self) -> bool {
        self.swept < self.position
    }

    /// The stretch before its position.
    pub(super) fn stretch(&mut self) -> Stretch {
        let stretch = self.stock.stretch(self.position);
        Stretch {
            start: stretch.start.max(self.task.proof.lemmas.start),
            ..stretch
        }
    }

    /// Has the lane engine take the next lemmas, if that is cheaper than checking those that are
    /// likely to be needed. In a fresh stretch, those are at least `density` in a thousand.
    pub(super) fn sweep(
        &mut self,
        marks: &ClauseSet,
        density: u64,
    ) -> Result<Option<Parcel>, Error> {
        let (cover, width) = (self.stretch().cover, self.lanes.width() as u32);
        let density = match cover {
            Cover::Fresh => self.terrain().density.max(density),
            Cover::Walked => self.surprises.times(1000).unwrap_or(0),
            Cover::Swept => return Ok(None),
        };
        let start = self.position.back(width).max(self.task.proof.lemmas.start);
        let window = self.stock.no_better_from(start, cover)..self.position;
        let lemmas = u64::from(window.end.0 - window.start.0);
        let least = lanes::least_ticks(self.task.proof, &self.task.options.tuning, window.end);
        let Some(budget) = self.chooser.choose(lemmas * density / 1000, least) else {
            return Ok(None);
        };
        // A sweep takes longer than a letter does, so the others are told beforehand.
        self.mailbox.send(Report::at(window.start));
        let (additions, core) = (&mut self.prover.additions, self.task.preferred(marks));
        let mut findings = HintBatch::new(window.end);
        let work = (self.lanes).run(&window, additions, core, budget, &mut findings)?;
        self.chooser.learn_lanes(work);
        self.cost.add(work, 0, 8);
        self.swept = window.start;
        let parcel = Parcel::new(Cover::Swept, findings, window.start);
        self.stock.extend([parcel.clone()]);
        Ok(Some(parcel))
    }

    /// Goes on for a leg, by at `most` so many lemmas and no further than the stretch does.
    pub(super) fn walk(&mut self, role: &mut impl Role, most: u32) -> Result<(), Error> {
        let (stretch, end, is_swept) = (self.stretch(), self.position, self.is_amid_sweep());
        self.prover.scalar.tidy()?;
        let (clock, before) = (self.mailbox.clock(), self.prover.work);
        let deadline = clock.now() + self.mailbox.pace().leg(clock.now());
        let (mut wanted, mut missing) = (0, 0);
        for lemma in ClauseId::each(stretch.start.max(end.back(LEG.min(most)))..end).rev() {
            self.position = lemma;
            if role.wants(lemma) {
                let found = self.stock.get(lemma);
                role.settle(lemma, found, &mut self.prover)?;
                wanted += 1;
                missing += u64::from(found.is_none());
                if clock.now() >= deadline {
                    break;
                }
            }
        }
        let (passed, work) = ((end.0 - self.position.0).into(), self.prover.work - before);
        clock.add(PASSING * passed);
        self.density.add_over(wanted, passed, SPAN);
        if is_swept || stretch.cover == Cover::Fresh {
            self.cost.add(work + PASSING * passed, passed, 6);
        }
        if is_swept {
            self.chooser.charge_lanes(work);
        } else if stretch.cover != Cover::Swept {
            self.chooser.learn_scalar(work, missing);
        }
        if stretch.cover == Cover::Walked || is_swept {
            self.surprises.add_over(missing, passed, SPAN);
        }
        Ok(())
    }
}
