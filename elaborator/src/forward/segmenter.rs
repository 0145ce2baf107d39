//! Closes segments while the proof is read, and starts their jobs.
//!
//! Short segments let all workers finish at about the same time. Long ones waste less: each cut
//! costs a snapshot, and the check of some lemmas that the core does not need. The length of the
//! proof is not known in advance, so each segment gets a fixed fraction of the cost before it.

use std::sync::{Arc, Mutex};

use super::cuts::{CutFinder, search_cost};
use crate::backward::MemoryPlan;
use crate::interface::options::{Options, Timing};
use crate::interface::tuning::cost;
use crate::proof_log::Size;
use crate::proof_log::segment::{Jobs, Segment, Segments};
use crate::step::Format;

pub(super) struct Segmenter<'a> {
    options: &'a Options,
    cuts: CutFinder,
    /// The lemmas so far, and the estimated cost of checking them.
    lemmas: u64,
    total_cost: u64,
    /// An estimate of the ticks that reading has taken.
    pub(super) read_at: u64,
    closed: Vec<Arc<Segment>>,
    jobs: Option<Jobs>,
    /// How many jobs the options and the memory allow at a time. It only falls.
    helpers: usize,
}

impl<'a> Segmenter<'a> {
    /// Unless the proof `is_logged`, it has no segments.
    pub(super) fn new(options: &'a Options, is_logged: bool) -> Self {
        Segmenter {
            options,
            cuts: CutFinder::default(),
            lemmas: 0,
            total_cost: 0,
            read_at: 0,
            closed: Vec::new(),
            jobs: None,
            helpers: if is_logged {
                options.threads.saturating_sub(1)
            } else {
                0
            },
        }
    }

    /// Takes note of the proof's format. A certificate gets no segments: its hints take less time to
    /// check than to read, so jobs would only slow the reading down.
    pub(super) fn start_proof(&mut self, format: Format) {
        if format.is_certificate() {
            self.helpers = 0;
        }
    }

    /// The segment that was closed last.
    pub(super) fn last(&self) -> Option<&Segment> {
        self.closed.last().map(Arc::as_ref)
    }

    /// Counts the next lemma, which has this number of `literals`. Returns whether a segment is to end
    /// before it.
    #[inline]
    pub(super) fn cuts_before(&mut self, literals: usize, live_clauses: usize) -> bool {
        if self.helpers == 0 {
            return false;
        }
        let (tuning, live_clauses) = (&self.options.tuning, live_clauses as u64);
        let lemma_cost = search_cost(live_clauses, literals);
        self.lemmas += 1;
        self.total_cost += lemma_cost;
        self.read_at += cost::READ_LEMMA + cost::READ_LITERAL * literals as u64;

        let helpers = self.helpers as u64;
        let mut divisor = tuning.segment_divisor[0] + tuning.segment_divisor[1] * helpers;
        if self.options.timing == Timing::Fastest {
            divisor = divisor.max(tuning.pipe_segment_divisor);
        }
        let [fewest, most] = tuning.live_clauses_per_segment_lemma;
        let for_snapshot = live_clauses / (1 + helpers).clamp(fewest, most);
        let least_cost =
            for_snapshot.max(tuning.least_segment_lemmas) * (self.total_cost / self.lemmas);
        let due = (self.total_cost / divisor).max(least_cost);
        let overdue = due * tuning.overdue_percent / 100;
        self.cuts
            .cuts_before(live_clauses, lemma_cost, due, overdue)
    }

    /// Lowers the number of helpers to what the memory holds with live clauses of this size. Returns
    /// whether any helper is left.
    pub(super) fn plan_for(&mut self, peak: Size, variables: usize) -> bool {
        let plan = MemoryPlan::new(self.options, peak, variables);
        self.helpers = self.helpers.min(plan.workers - 1);
        if self.helpers == 0 {
            (self.jobs, self.closed) = (None, Vec::new());
        } else if let Some(jobs) = &self.jobs {
            jobs.queue.limit_helpers(self.helpers);
        }
        self.helpers > 0
    }

    /// Starts the job of the next segment.
    pub(super) fn start(&mut self, segment: Segment) {
        let segment = Arc::new(segment);
        let jobs = (self.jobs).get_or_insert_with(|| Jobs::new(self.options, self.helpers));
        jobs.add(&segment);
        self.closed.push(segment);
    }

    /// Holds the jobs to the ticks that reading has taken. A repeatable schedule would not use the
    /// hints that they find beyond those, and the reader may need their cores.
    pub(super) fn pace_jobs(&self) {
        if let (Some(jobs), Timing::Repeatable) = (&self.jobs, self.options.timing) {
            jobs.queue.limit_ticks(self.helpers as u64 * self.read_at);
        }
    }

    pub(super) fn finish(&mut self) -> Segments {
        if let Some(jobs) = &self.jobs {
            jobs.queue.limit_ticks(u64::MAX);
        }
        Segments {
            closed: std::mem::take(&mut self.closed),
            read_at: self.read_at,
            jobs: Mutex::new(self.jobs.take()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::error::Error;
    use crate::interface::tuning::Tuning;
    use crate::proof_log::proof::Proof;

    #[test]
    fn jobs_keep_to_the_ticks_of_the_reading_until_that_ends() {
        let options = Options {
            threads: 2,
            ..Options::default()
        };
        let mut segmenter = Segmenter::new(&options, true);
        segmenter.jobs = Some(Jobs::new(&options, 1));
        segmenter.pace_jobs();
        let job = (segmenter.jobs.as_ref().unwrap().queue).push(|checkpoint| {
            assert!((1..=100_000).all(|step| checkpoint(10 * step)));
            Err(Error::Cancelled)
        });
        let ticks_from = |least: u64, jobs: Option<&Jobs>| {
            let ticks = jobs
                .unwrap()
                .queue
                .wait_for(|progress| Ok(Some(progress[job].ticks).filter(|&ticks| ticks >= least)));
            ticks.unwrap()
        };
        for (read_at, paused_at) in [(25, 30), (28, 30), (1000, 1000)] {
            segmenter.read_at = read_at;
            segmenter.pace_jobs();
            assert_eq!(ticks_from(read_at, segmenter.jobs.as_ref()), paused_at);
        }
        let jobs = segmenter.finish().take_jobs();
        assert_eq!(ticks_from(1_000_000, jobs.as_ref()), 1_000_000);
    }

    #[test]
    fn reading_starts_the_jobs_with_any_format_and_with_assumptions_and_a_target() {
        let formula = "p cnf 3 2\n1 2 0\n1 -2 0\n";
        let (plain, frat) = ("1 3 0\n1 -3 0\n1 0\n", "a 3 1 3 0\na 4 1 -3 0\na 5 1 0\n");
        for (format, proof) in [
            (Format::Drat, plain),
            (Format::Dsr, plain),
            (Format::Frat, frat),
        ] {
            let options = Options {
                format,
                threads: 2,
                assumptions: vec![4],
                tuning: Tuning::TINY,
                ..Options::default()
            };
            let target = Some("p cnf 1 1\n1 0\n".as_bytes());
            let proof = Proof::read(formula.as_bytes(), proof.as_bytes(), target, &options, &());
            let queue = proof.unwrap().segments.take_jobs().unwrap().queue;
            let first = queue.wait_for(|jobs| Ok(Some(jobs[0]).filter(|job| job.is_finished)));
            assert!(first.unwrap().ticks > 0);
        }
    }
}
