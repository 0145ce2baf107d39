//! How the memory limit is shared out, and how many workers it has room for.
//!
//! The tapes get a fixed share. Half of the limit is for the workers, each of which copies the live
//! clauses. The rest is for the forward pass, the writers and a checker beside them.

use crate::engine::lanes;
use crate::interface::options::{LaneWidth, Options};
use crate::interface::tuning::bytes;
use crate::proof_log::Size;
use crate::proof_log::proof::Proof;

/// How a run will use its memory. See [`Proof::memory_plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryPlan {
    /// How many of [`Options::threads`] the memory has room for.
    pub threads: usize,
    /// How many of those look for hints. A short proof gets one.
    pub workers: usize,
    /// An estimate of the bytes that each worker needs.
    pub worker_bytes: u64,
    /// The bytes of proof and hints that stay in memory. The rest goes to temporary files.
    pub proof_bytes: u64,
}

impl MemoryPlan {
    /// The plan for a proof whose live clauses have at most this size.
    pub(crate) fn new(options: &Options, peak: Size, variables: usize) -> Self {
        let worker_bytes = options.tuning.least_worker_bytes
            + bytes::LIVE_CLAUSE * peak.clauses as u64
            + bytes::LIVE_LITERAL * peak.literals as u64
            + bytes::VARIABLE * variables as u64;
        let room = options.memory.unwrap_or(u64::MAX) / options.tuning.worker_memory_divisor;
        // While the main worker waits, one more job runs in its place.
        let fitting = (room / worker_bytes).saturating_sub(1);
        let threads = fitting.clamp(1, options.threads.max(1) as u64) as usize;
        MemoryPlan {
            threads,
            workers: threads,
            worker_bytes,
            proof_bytes: options.spill_start().min(options.tape_memory()),
        }
    }
}

impl Proof {
    /// How [`Proof::elaborate`] will use the memory that the options allow.
    pub fn memory_plan(&self, options: &Options) -> MemoryPlan {
        let mut plan = MemoryPlan::new(options, self.log.peak, self.variables());
        if self.is_short(options) || self.segments.closed.is_empty() {
            plan.workers = 1;
        }
        plan
    }

    /// Whether the proof is short enough to get the same certificate on every machine. That takes a
    /// single worker, and lanes of a width that every processor has.
    fn is_short(&self, options: &Options) -> bool {
        let up_to_conflict = u64::from(self.lemmas.end.0 - self.lemmas.start.0);
        self.summary.lemmas.min(up_to_conflict) <= options.tuning.short_proof_lemmas
    }
}

/// The widest masks for a job's lane engine. On a wide formula the very widest gain little and take
/// tens of megabytes, which is too much for each of several workers.
pub(crate) fn lane_width_of_job(proof: &Proof, options: &Options) -> LaneWidth {
    match lanes::is_wide(proof, &options.tuning) {
        true => options.lane_width.min(LaneWidth::Avx2),
        false => options.lane_width,
    }
}

/// The widest masks for the main worker's lane engine.
pub(super) fn lane_width_of_main_worker(
    proof: &Proof,
    options: &Options,
    helpers: usize,
) -> LaneWidth {
    match helpers {
        _ if proof.is_short(options) => options.lane_width.min(LaneWidth::Avx2),
        0 => options.lane_width,
        _ => lane_width_of_job(proof, options),
    }
}
