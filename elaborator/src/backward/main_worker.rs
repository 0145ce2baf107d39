//! The main worker goes backward from the goals, marks the true core, and decides the verdict.
//!
//! Where a segment's job has hints ready, the main worker only follows them. It checks a lemma
//! itself if the job has not reached it, has not needed it, or has failed on it.
//!
//! A job's RAT, PR or SR step counts only if it has a group for each candidate in the true core.
//! As long as the main worker has followed nothing but the job's hints in a segment, that needs no
//! test. A clause of the true core that is live there either outlives the segment or is cited by
//! those hints, and in both cases it was in the job's core too. Once the main worker has found hints
//! of its own, they may cite any clause, and each later step is tested.

use std::ops::Range;

use super::core_builder::{AfterFailure, CoreBuilder};
use super::plan::{MemoryPlan, lane_width_of_main_worker};
use super::schedule::JobSchedule;
use super::task::Task;
use super::worker::{FoundHints, Worker};
use crate::core::{Core, DetachedCore, Work};
use crate::data::clause::ClauseId;
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::monitor::{Monitor, Phase, proceed};
use crate::interface::options::{Claim, Options, Scope};
use crate::proof_log::proof::Proof;
use crate::proof_log::records::Record;
use crate::proof_log::segment::{Jobs, SegmentHints};

/// Returns the core of the proof, or the lemma to blame.
pub(super) fn find_core<'a>(
    proof: &'a Proof,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Result<Core<'a>, ClauseId>, Error> {
    let plan = proof.memory_plan(options);
    let jobs = jobs_for(proof, options, plan);
    let helpers = jobs.as_ref().map_or(0, |jobs| jobs.queue.helpers());
    let task = Task::new(
        proof,
        options,
        lane_width_of_main_worker(proof, options, helpers),
    );
    let after_failure = match (options.scope, options.claim) {
        (Scope::All, Claim::Derivable) => AfterFailure::SeekFirst,
        _ => AfterFailure::Stop,
    };
    let (builder, ticks) = (
        CoreBuilder::new(proof, options, after_failure),
        Ticks::default(),
    );
    let mut main = MainWorker {
        task: &task,
        monitor,
        ticks: &ticks,
        worker: Worker::new(&task, builder, &ticks),
        found: FoundHints::new(),
        work: Work {
            workers: 1 + helpers,
            ..Work::default()
        },
    };
    if let Some(jobs) = jobs {
        main.pass_segments(jobs)?;
    }
    main.search_down_to(proof.lemmas.start)?;

    let work = Work {
        total: main.work.total + ticks.now(),
        critical_path: ticks.now(),
        lane_width: main.worker.lane_width().or(main.work.lane_width),
        ..main.work
    };
    let builder = main.worker.into_builder();
    if let Some(&lemma) = builder.failures.last() {
        return Ok(Err(lemma));
    }
    let found = DetachedCore {
        members: builder.core,
        records: builder.records.finish()?,
        statistics: builder.statistics,
        work,
        threads: plan.threads,
    };
    Core::new(proof, found).map(Ok)
}

/// The jobs that began while the proof was read, or new ones if those had other options.
fn jobs_for(proof: &Proof, options: &Options, plan: MemoryPlan) -> Option<Jobs> {
    let started = proof.segments.take_jobs();
    let helpers = plan.workers - 1;
    if helpers == 0 {
        return None;
    }
    let jobs = started.filter(|jobs| jobs.options.finds_same_hints(options));
    let jobs = jobs.unwrap_or_else(|| {
        let jobs = Jobs::new(options, helpers);
        proof
            .segments
            .closed
            .iter()
            .for_each(|segment| _ = jobs.add(segment));
        jobs
    });
    jobs.queue.limit_helpers(helpers);
    (jobs.queue.helpers() > 0).then_some(jobs)
}

struct MainWorker<'a> {
    task: &'a Task<'a>,
    monitor: &'a dyn Monitor,
    ticks: &'a Ticks,
    worker: Worker<'a>,
    found: FoundHints,
    /// What the jobs have contributed so far.
    work: Work,
}

impl MainWorker<'_> {
    /// Goes through the segments from last to first, with the hints of their jobs.
    fn pass_segments(&mut self, jobs: Jobs) -> Result<(), Error> {
        let (segments, timing) = (&self.task.proof.segments, self.task.options.timing);
        let mut schedule = JobSchedule::new(segments, jobs, timing, &|| self.show_progress())?;
        for (number, segment) in segments.closed.iter().enumerate().rev() {
            self.search_down_to(segment.lemmas.end)?;
            if !self.worker.has_work_down_to(segment.lemmas.start) {
                break;
            }
            let hints = schedule.take_over(number, self.ticks.now(), &|| self.show_progress())?;
            if let Some(hints) = hints
                && let Some(&(ticks, position)) = hints.checkpoints.last()
            {
                self.work.total += ticks;
                self.work.lane_width = self.work.lane_width.or(hints.lane_width);
                self.follow(&hints, position..segment.lemmas.end)?;
            }
        }
        Ok(())
    }

    /// Checks the lemmas from the worker's position down to `first` with its own engines.
    fn search_down_to(&mut self, first: ClauseId) -> Result<(), Error> {
        while self.worker.has_work_down_to(first) {
            self.worker.advance(first, &mut self.found)?;
            self.show_progress()?;
        }
        Ok(())
    }

    /// Settles `lemmas`, which end their segment, with the `hints` that its job found.
    fn follow(&mut self, hints: &SegmentHints, lemmas: Range<ClauseId>) -> Result<(), Error> {
        let mut records = hints.records.latest_first();
        let mut has_own_hints = false;
        while self.worker.has_work_down_to(lemmas.start) {
            let end = self.worker.position;
            let first = end
                .back(self.task.options.tuning.report_lemmas)
                .max(lemmas.start);
            for lemma in ClauseId::each(first..end).rev() {
                if !self.worker.must_check(lemma) {
                    continue;
                }
                let is_settled = match self.worker.builder.core.contains(lemma) {
                    true => self.enter(records.find(lemma)?, has_own_hints)?,
                    // All lemmas are being checked, so the job has checked this one too.
                    false => !hints.has_failed(lemma),
                };
                if !is_settled {
                    self.worker.search_one(lemma, &mut self.found)?;
                    self.work.checked_again += 1;
                    has_own_hints = true;
                    self.show_progress()?;
                }
            }
            self.worker.skip_to(first)?;
            self.show_progress()?;
        }
        Ok(())
    }

    /// Enters a core lemma with its job's hints, and returns whether it has some that hold.
    #[inline]
    fn enter(&mut self, record: Option<Record>, may_lack_groups: bool) -> Result<bool, Error> {
        let Some(record) = record else {
            return Ok(false);
        };
        if may_lack_groups && !self.worker.covers(record.lemma, record.justification)? {
            return Ok(false);
        }
        (self.worker).enter(record.lemma, record.literals, record.justification)?;
        self.work.followed += 1;
        Ok(true)
    }

    fn show_progress(&self) -> Result<(), Error> {
        let proof = self.task.proof;
        let passed = |position: ClauseId| u64::from(proof.log.end().0 - position.0);
        let (done, total) = (passed(self.worker.position), passed(proof.lemmas.start));
        proceed(self.monitor.progress(Phase::Checking, done, Some(total)))
    }
}
