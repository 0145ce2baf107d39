//! Segments: runs of lemmas that can be elaborated without the rest of the proof.
//!
//! A segment shares the pages of its additions and deletions with the whole log. To those it adds a
//! snapshot of the clauses that are live at its end, written as if the proof ended there. Clause ids
//! and variables are those of the whole proof.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::ProofLog;
use super::records::Records;
use crate::data::clause::ClauseId;
use crate::data::lit::{Names, Var};
use crate::data::units::Units;
use crate::interface::options::{LaneWidth, Options};
use crate::step::Format;
use crate::threads::jobs::JobQueue;

#[derive(Debug)]
pub(crate) struct Segment {
    pub(crate) lemmas: Range<ClauseId>,
    /// An estimate of the ticks that reading the proof took up to the segment's end.
    pub(crate) read_at: u64,
    pub(crate) log: ProofLog,
    /// The top-level units that hold at some lemma of the segment.
    pub(crate) units: Units,
    /// The segment's lemmas that the forward pass derived.
    pub(crate) derived: Vec<ClauseId>,
    /// The segment's clauses that a FRAT proof calls original, and the formula lacks.
    pub(crate) foreign: Vec<ClauseId>,
    pub(crate) names: Names,
    /// The first variable that the formula lacks.
    pub(crate) first_new_variable: Var,
    /// The first lemma of the whole proof.
    pub(crate) first_lemma: ClauseId,
    pub(crate) format: Format,
}

/// The segments of a proof. They follow each other from its first lemma on. The lemmas after the
/// last segment belong to none.
#[derive(Debug, Default)]
pub(crate) struct Segments {
    pub(crate) closed: Vec<Arc<Segment>>,
    /// An estimate of the ticks that reading the proof took.
    pub(crate) read_at: u64,
    /// The jobs that began while the proof was read, until a backward pass takes them.
    pub(crate) jobs: Mutex<Option<Jobs>>,
}

impl Segments {
    pub(crate) fn take_jobs(&self) -> Option<Jobs> {
        let mut jobs = self.jobs.lock().unwrap_or_else(PoisonError::into_inner);
        jobs.take()
    }
}

/// The jobs that elaborate segments, and the options that they have.
#[derive(Debug)]
pub(crate) struct Jobs {
    pub(crate) options: Options,
    pub(crate) queue: JobQueue<SegmentHints>,
}

/// What a segment's job has found.
#[derive(Debug)]
pub(crate) struct SegmentHints {
    /// The lemmas that the clauses at the segment's end need, with their hints.
    pub(crate) records: Records,
    /// The lemmas that failed their check, latest first.
    pub(crate) failures: Vec<ClauseId>,
    /// The job's ticks from time to time, each with the lemma from which on all were checked then.
    pub(crate) checkpoints: Vec<(u64, ClauseId)>,
    /// The instructions of the lane engine, if it ran.
    pub(crate) lane_width: Option<LaneWidth>,
}

impl SegmentHints {
    pub(crate) fn has_failed(&self, lemma: ClauseId) -> bool {
        let descending = |failure: &ClauseId| lemma.cmp(failure);
        self.failures.binary_search_by(descending).is_ok()
    }
}
