//! Which jobs the helpers run, in what order, and how much of each the main worker may use.
//!
//! While the proof is read, helpers take its segments from the start. After that they take them from
//! the end, just ahead of the main worker. A job wastes least there, because late lemmas are the
//! likeliest to be in the core. With N workers, every Nth segment is left to the main worker. When
//! that comes to any other segment, it stops the segment's job, takes the hints found so far, and
//! does the rest. So no worker waits for another, however uneven the segments are.
//!
//! "So far" must not depend on timing, or the certificate would differ from run to run. So time is
//! counted in ticks: a job starts once its segment has been read and a helper is free, and the main
//! worker starts when the whole proof has been read. It waits only if the real helpers are behind
//! that schedule, and then lends them its core.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::interface::error::Error;
use crate::interface::options::Timing;
use crate::proof_log::segment::{Jobs, SegmentHints, Segments};
use crate::threads::jobs::JobProgress;

/// Called while the main worker waits. An error ends the wait.
type Proceed<'a> = &'a dyn Fn() -> Result<(), Error>;

pub(super) struct JobSchedule {
    jobs: Jobs,
    timing: Timing,
    helpers: usize,
    /// The time at which the main worker starts.
    main_start: u64,
    /// One for each segment, in the order in which the helpers take them.
    turns: Vec<Turn>,
}

/// A segment's place in the schedule.
#[derive(Clone, Copy, Debug)]
struct Turn {
    segment: usize,
    /// The number of its job in the queue.
    job: usize,
    /// The time at which the segment was read.
    read_at: u64,
    /// The ticks that the job had taken when the main worker stopped it, once it has.
    final_ticks: Option<u64>,
}

impl JobSchedule {
    /// Takes over the `jobs`, of which there is one for each segment in order. Those that have not
    /// begun when the reading ends are put in a new order.
    pub(super) fn new(
        segments: &Segments,
        jobs: Jobs,
        timing: Timing,
        proceed: Proceed,
    ) -> Result<Self, Error> {
        let turns = segments.closed.iter().enumerate();
        let turns = turns.map(|(number, segment)| Turn {
            segment: number,
            job: number,
            read_at: segment.read_at,
            final_ticks: None,
        });
        let mut schedule = JobSchedule {
            helpers: jobs.queue.helpers(),
            jobs,
            timing,
            main_start: segments.read_at,
            turns: turns.collect(),
        };
        let mut begun = 0;
        while begun < schedule.turns.len() && schedule.job_ticks(begun, 0, proceed)? > 0 {
            begun += 1;
        }

        let later = &mut schedule.turns[begun..];
        let is_for_main = |turn: &Turn| {
            (segments.closed.len() - turn.segment).is_multiple_of(schedule.helpers + 1)
        };
        // The main worker's own segments come last. The earliest of them is furthest from it.
        later.sort_by_key(|turn| match is_for_main(turn) {
            false => -(turn.segment as isize) - 1,
            true => turn.segment as isize,
        });
        let queue = &schedule.jobs.queue;
        let stopped: Vec<_> = later.iter().map(|turn| turn.job).collect();
        let were_finished = queue.stop(&stopped);
        for (turn, was_finished) in later.iter_mut().zip(were_finished) {
            if !was_finished {
                turn.job = schedule.jobs.add(&segments.closed[turn.segment]);
            }
        }
        Ok(schedule)
    }

    /// Stops the job of a segment that the main worker has come to after `main_ticks`. Returns its
    /// hints as they were at that time, unless it had not begun.
    pub(super) fn take_over(
        &mut self,
        segment: usize,
        main_ticks: u64,
        proceed: Proceed,
    ) -> Result<Option<SegmentHints>, Error> {
        let turn = self.turns.iter().position(|turn| turn.segment == segment);
        let turn = turn.ok_or(Error::Internal("a segment has no job"))?;
        let (job, ticks) = (
            self.turns[turn].job,
            self.job_ticks(turn, main_ticks, proceed)?,
        );
        let queue = &self.jobs.queue;
        queue.stop(&[job]);
        if ticks == 0 {
            self.turns[turn].final_ticks = Some(0);
            return Ok(None);
        }
        let real_ticks = queue.wait_for(|progress| {
            proceed()?;
            Ok(progress[job].is_finished.then_some(progress[job].ticks))
        })?;
        self.turns[turn].final_ticks = Some(ticks.min(real_ticks));
        let mut hints = queue.take(job)?;
        hints.checkpoints.retain(|&(at, _)| at <= ticks);
        Ok(Some(hints))
    }

    /// How many ticks the job of a turn has had by the time that the main worker has had `main_ticks`.
    fn job_ticks(&self, turn: usize, main_ticks: u64, proceed: Proceed) -> Result<u64, Error> {
        self.jobs.queue.wait_for(|progress| {
            proceed()?;
            let turns = &self.turns[..=turn];
            Ok(match self.timing {
                Timing::Repeatable => {
                    ticks_by(self.main_start + main_ticks, self.helpers, turns, progress)
                }
                Timing::Fastest if progress[turns[turn].job].has_begun => Some(u64::MAX),
                Timing::Fastest => Some(0),
            })
        })
    }
}

/// How many ticks the job of the last of these `turns` has had by the time `now`. Returns `None` if
/// the real jobs have not come far enough to tell.
fn ticks_by(now: u64, helpers: usize, turns: &[Turn], progress: &[JobProgress]) -> Option<u64> {
    // A job that is not finished may take longer than it has so far, which can only delay the jobs
    // after it. That does not matter if it is busy until `now` already.
    let mut free_at = BinaryHeap::from(vec![Reverse(0); helpers]);
    let (mut last_start, mut is_certain) = (now, true);
    for turn in turns {
        let (Reverse(free), job) = (free_at.pop()?, progress[turn.job]);
        last_start = free.max(turn.read_at);
        let end = last_start + turn.final_ticks.unwrap_or(job.ticks);
        is_certain &= turn.final_ticks.is_some() || job.is_finished || end >= now;
        free_at.push(Reverse(end));
    }
    let ticks = now.saturating_sub(last_start);
    (is_certain || ticks == 0).then_some(ticks)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Segments that are read ten ticks apart.
    fn turns(count: usize) -> Vec<Turn> {
        let turn = |job| Turn {
            segment: job,
            job,
            read_at: 10 + 10 * job as u64,
            final_ticks: None,
        };
        (0..count).map(turn).collect()
    }

    fn job(ticks: u64, is_finished: bool) -> JobProgress {
        JobProgress {
            ticks,
            has_begun: true,
            is_finished,
        }
    }

    #[test]
    fn a_job_starts_when_its_segment_is_read_and_a_helper_is_free() {
        let (mut turns, jobs) = (turns(3), [job(100, true), job(30, true), job(500, true)]);
        assert_eq!(ticks_by(200, 1, &turns, &jobs), Some(60));
        assert_eq!(ticks_by(200, 2, &turns, &jobs), Some(150));
        assert_eq!(ticks_by(200, 3, &turns, &jobs), Some(170));
        assert_eq!(ticks_by(140, 1, &turns, &jobs), Some(0));
        turns[0].final_ticks = Some(40);
        assert_eq!(ticks_by(140, 1, &turns, &jobs), Some(60));
    }

    #[test]
    fn an_early_answer_is_the_one_that_the_finished_jobs_give() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut answers = 0;
        for _ in 0..5000 {
            let (now, helpers, turns) = (rng.u64(..400), rng.usize(1..4), turns(rng.usize(1..8)));
            let finished: Vec<_> = turns.iter().map(|_| job(rng.u64(1..100), true)).collect();
            let truth = ticks_by(now, helpers, &turns, &finished);
            assert!(truth.is_some());
            let partly = finished.iter().map(|&done| match rng.bool() {
                true => done,
                false => job(rng.u64(..=done.ticks), false),
            });
            if let early @ Some(_) = ticks_by(now, helpers, &turns, &partly.collect::<Vec<_>>()) {
                assert_eq!(early, truth);
                answers += 1;
            }
        }
        assert!((1000..4500).contains(&answers), "{answers}");
    }
}
