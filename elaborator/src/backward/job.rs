//! A job elaborates one segment of the proof, and needs nothing but that segment.
//!
//! It cannot know which clauses the rest of the proof will need. So every clause that is live at the
//! segment's end counts as core: those that the segment added are its goals, and all of them are RAT
//! and SR candidates. A job is a pure function, so its hints are the same whenever it runs.
//!
//! A job gives no verdict. A lemma that fails in it may be outside the true core, or may fail only
//! for a candidate that is. The job notes that lemma and goes on.

use std::sync::Arc;

use super::core_builder::{AfterFailure, CoreBuilder};
use super::plan::lane_width_of_job;
use super::task::Task;
use super::worker::{FoundHints, Worker};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::Options;
use crate::proof_log::proof::Proof;
use crate::proof_log::segment::{Jobs, Segment, SegmentHints};
use crate::threads::jobs::{Checkpoint, JobQueue};

impl Jobs {
    /// No job runs until a segment is added.
    pub(crate) fn new(options: &Options, helpers: usize) -> Self {
        Jobs {
            options: options.clone(),
            queue: JobQueue::new(helpers),
        }
    }

    /// Adds a job for a segment, and returns its number in the queue.
    pub(crate) fn add(&self, segment: &Arc<Segment>) -> usize {
        let (segment, options) = (Arc::clone(segment), self.options.clone());
        (self.queue).push(move |checkpoint| elaborate_segment(&segment, &options, checkpoint))
    }
}

/// Finds hints for the segment, from its end to its start or until `checkpoint` says to stop.
fn elaborate_segment(
    segment: &Segment,
    options: &Options,
    checkpoint: Checkpoint,
) -> Result<SegmentHints, Error> {
    let proof = Proof::of_segment(segment)?;
    let task = Task::new(&proof, options, lane_width_of_job(&proof, options));
    let first = segment.lemmas.start;
    let builder = CoreBuilder::new(&proof, options, AfterFailure::NoteAll);
    let (ticks, mut found) = (Ticks::default(), FoundHints::new());
    let mut worker = Worker::new(&task, builder, &ticks);

    let mut checkpoints = Vec::new();
    while worker.has_work_down_to(first) {
        worker.advance(first, &mut found)?;
        checkpoints.push((ticks.now(), worker.position));
        if !checkpoint(ticks.now()) {
            break;
        }
    }
    let (lane_width, builder) = (worker.lane_width(), worker.into_builder());
    Ok(SegmentHints {
        lane_width,
        records: builder.records.finish()?,
        failures: builder.failures,
        checkpoints,
    })
}
