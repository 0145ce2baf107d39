//! The forward pass over a proof that is not kept.
//!
//! Each segment leaves the pass as a proof of its own. Its formula is the clauses that were live at
//! its start, numbered from 1 in their order, and its goals are those that are live at its end. The
//! last segment has the conflict as its goal. So no table grows with the length of the stream.
//!
//! The size of the live formula bounds the length of a segment. With [`Timing::Fastest`], a segment
//! is also cut by its age while nothing else waits to be checked. That keeps the wait after the
//! solver's end short, and finds an invalid lemma even if no step ever follows it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::cuts::CutFinder;
use super::kept::KeptClauses;
use crate::interface::error::Error;
use crate::interface::options::{Options, Timing};
use crate::proof_log::Size;
use crate::proof_log::proof::Proof;

/// How far the checking of a stream is behind its reading.
#[derive(Debug, Default)]
pub(crate) struct Lag {
    /// The lemmas that have been read, up to the conflict.
    pub(crate) read: AtomicU64,
    /// The lemmas of the segments whose certificates are written.
    pub(crate) checked: AtomicU64,
    /// How many hints the last of those segments had for each of its lemmas.
    pub(crate) hints_per_lemma: AtomicU64,
}

/// Decides where the segments of a stream end, and sends them on.
pub(super) struct SegmentStream<'a> {
    options: &'a Options,
    /// `None` after the last segment.
    receiver: Option<SyncSender<Proof>>,
    lag: &'a Lag,
    pub(super) kept: KeptClauses,
    cuts: CutFinder,
    lemmas_sent: u64,
    /// The literals and hints that the open segment's lemmas were written with, and the hints
    /// that they are expected to get.
    words: u64,
    /// When the open segment got its first lemma.
    opened: Option<Instant>,
    /// Whether its age has made it due.
    is_old: bool,
}

impl<'a> SegmentStream<'a> {
    pub(super) fn new(options: &'a Options, receiver: SyncSender<Proof>, lag: &'a Lag) -> Self {
        SegmentStream {
            options,
            receiver: Some(receiver),
            lag,
            kept: KeptClauses::default(),
            cuts: CutFinder::default(),
            lemmas_sent: 0,
            words: 0,
            opened: None,
            is_old: false,
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.receiver.is_none()
    }

    /// Returns whether the segment is to end before the next lemma, which has this many `words`.
    /// The `live` clauses are those before it.
    #[inline]
    pub(super) fn cuts_before(&mut self, words: usize, live: Size) -> bool {
        let (tuning, clauses) = (&self.options.tuning, live.clauses as u64);
        let is_hurried = self.options.timing == Timing::Fastest;
        let least = tuning.stream_segment_lemmas[usize::from(is_hurried)];
        let mut due = least.max(clauses / tuning.stream_live_divisor);
        let mut overdue = (due.saturating_mul(tuning.overdue_percent) / 100).max(due);
        if self.words > tuning.stream_segment_words.max(live.literals as u64) {
            (due, overdue) = (0, 0);
        } else if self.is_old {
            due = 0;
        }
        self.words += words as u64 + self.lag.hints_per_lemma.load(Relaxed);
        self.cuts.cuts_before(clauses, 1, due, overdue)
    }

    /// Notes how many `lemmas` have been read in all, and looks at the clock. Returns whether the
    /// segment is to end now.
    pub(super) fn cuts_by_age(&mut self, lemmas: u64, live: Size) -> bool {
        self.lag.read.store(lemmas, Relaxed);
        if lemmas == self.lemmas_sent || self.options.timing == Timing::Repeatable {
            return false;
        }
        let age = self.opened.get_or_insert_with(Instant::now).elapsed();
        if self.lag.checked.load(Relaxed) < self.lemmas_sent {
            return false;
        }
        let tuning = &self.options.tuning;
        let [least, per_clause] = tuning.stream_segment_micros;
        let due = least.max(per_clause * live.clauses as u64);
        self.is_old = age >= Duration::from_micros(due);
        let cuts = age >= Duration::from_micros(due / 100 * tuning.overdue_percent);
        if cuts {
            self.cuts = CutFinder::default();
        }
        cuts
    }

    /// Sends a segment, and waits while too many are pending.
    pub(super) fn send(&mut self, segment: Proof, is_last: bool) -> Result<(), Error> {
        self.lemmas_sent = segment.summary.lemmas;
        self.lag.read.store(self.lemmas_sent, Relaxed);
        if let Some(receiver) = &self.receiver {
            receiver.send(segment).or(Err(Error::Cancelled))?;
        }
        self.receiver.take_if(|_| is_last);
        (self.words, self.opened, self.is_old) = (0, None, false);
        Ok(())
    }
}
