//! Elaborates a proof while a solver writes it, and keeps none of it.
//!
//! One thread parses, and one runs the forward pass, which sends each segment as a small proof of its
//! own. Workers elaborate those side by side, and take turns to write their hints in order. Every
//! queue between them is bounded, so a slow output or slow workers make the solver wait.
//!
//! There is no global core. A lemma is checked if it is live at the end of its segment, or if such a
//! lemma needs it. In the last segment only what the conflict needs is checked.

use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::{iter, panic, thread};

use crate::backward::{MemoryPlan, Outcome, lane_width_of_job};
use crate::core::{Core, DetachedCore, StreamIds};
use crate::explain::Explanation;
use crate::forward::{Lag, read_segments};
use crate::interface::error::Error;
use crate::interface::failure::Failure;
use crate::interface::monitor::{Event, Monitor, Phase};
use crate::interface::options::{Goal, Options};
use crate::interface::tuning::fixed::MOST_PRINTERS;
use crate::proof_log::proof::{Conflict, Proof, Summary};
use crate::step::Encoding;
use crate::threads::ordered::{BlockEncoder, write_in_order};
use crate::threads::pool::ThreadPool;

/// What [`stream`] came to.
#[derive(Debug)]
#[non_exhaustive]
pub struct Streamed {
    /// What reading found: up to the end of the proof, or of the segment that is at fault.
    pub summary: Summary,
    /// How many segments were written.
    pub segments: u64,
    /// The counted work of elaborating them. See [`Work`](crate::Work).
    pub work: u64,
    /// Why the certificate is incomplete, or `None` if it ends with the empty clause.
    pub fault: Option<StreamFault>,
}

/// The segment at which a stream has failed.
#[derive(Debug)]
pub struct StreamFault {
    failure: Option<Failure>,
    segment: Box<Proof>,
}

impl StreamFault {
    /// The invalid lemma, or `None` if the proof has ended without a conflict.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// Like [`Proof::explain`], but knows only the steps of the segment. The options must be those
    /// of the stream.
    pub fn explain(&self, options: &Options, monitor: &dyn Monitor) -> Result<Explanation, Error> {
        self.segment.explain_segment(&in_memory(options), monitor)
    }
}

/// Reads a DIMACS formula and its refutation, and writes the certificate while the proof arrives.
/// Memory follows the live formula and not the length of the proof, and no file is written.
/// Trusted clauses are refused.
///
/// The certificate is LRAT, LPR or LSR, and `out` is flushed after each segment. It is meant for this
/// project's checkers: it is not trimmed, and uses the ids of deleted lemmas again. The `monitor`
/// hears of [`Phase::Checking`], with the lemmas that are written and those that are read.
///
/// [`Timing::Fastest`](crate::Timing) cuts shorter segments, and also by the clock. That costs more
/// work, but little is left to do when the proof ends, and no lemma waits long for its check.
///
/// An invalid lemma ends the call without a wait for more input, even if a refutation would not need
/// it. That is why the readers are taken for good: a thread that is blocked in `proof` stays behind
/// until that read returns.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, Options, stream};
///
/// let formula = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n".as_bytes();
/// let (drat, mut lrat) = ("2 0\n0\n".as_bytes(), Vec::new());
/// let streamed = stream(formula, drat, &mut lrat, Encoding::Text, &Options::default(), &())?;
/// assert!(streamed.fault.is_none() && lrat.starts_with(b"5 2 0 "));
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub fn stream(
    formula: impl Read + Send + 'static,
    proof: impl Read + Send + 'static,
    mut out: impl Write + Send,
    encoding: Encoding,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Streamed, Error> {
    let settings = &in_memory(options);
    let monitor = &StreamMonitor {
        outer: monitor,
        lag: Lag::default(),
        is_stopped: AtomicBool::new(false),
    };
    let mut certificate = Certificate {
        out: &mut out,
        encoding,
        ids: None,
        segments: 0,
        work: 0,
        ending: Ok(None),
    };
    let (sender, segments) = mpsc::sync_channel(options.tuning.stream_pending_segments);
    let summary = thread::scope(|scope| {
        let read = || {
            read_segments(formula, proof, settings, monitor, sender, &monitor.lag)
                .inspect_err(|_| monitor.stop())
        };
        let reader = thread::Builder::new().spawn_scoped(scope, read);
        let reader = reader.map_err(Error::Threads)?;
        certificate.write_all(segments, options, monitor);
        (reader.join()).unwrap_or_else(|bug| panic::resume_unwind(bug))
    });

    // Whichever side fails first cancels the other.
    let (summary, fault) = match (summary, certificate.ending) {
        (_, Ok(Some(fault))) => (fault.segment.summary.clone(), Some(fault)),
        (Ok(summary), Ok(None)) => (summary, None),
        (Ok(_) | Err(Error::Cancelled), Err(error)) | (Err(error), _) => return Err(error),
    };
    Ok(Streamed {
        summary,
        segments: certificate.segments,
        work: certificate.work,
        fault,
    })
}

/// The options for reading and elaborating a segment: on one thread, and without temporary files.
fn in_memory(options: &Options) -> Options {
    let mut options = Options {
        goal: Goal::Conflict,
        trust: false,
        threads: 1,
        memory: None,
        hint_memory: None,
        spill_limit: Some(0),
        ..options.clone()
    };
    options.tuning.short_proof_lemmas = 0;
    options
}

/// Reports the lag in place of any other progress, and cancels all threads once one has failed.
struct StreamMonitor<'a> {
    outer: &'a dyn Monitor,
    lag: Lag,
    is_stopped: AtomicBool,
}

impl StreamMonitor<'_> {
    fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

impl Monitor for StreamMonitor<'_> {
    fn progress(&self, _: Phase, _: u64, _: Option<u64>) -> ControlFlow<()> {
        if self.is_stopped.load(Relaxed) {
            return ControlFlow::Break(());
        }
        let read = self.lag.read.load(Relaxed);
        let done = self.lag.checked.load(Relaxed).min(read);
        self.outer.progress(Phase::Checking, done, Some(read))
    }

    fn event(&self, event: Event) -> ControlFlow<()> {
        self.outer.event(event)
    }
}

/// What has been written so far. The worker whose turn it is has it.
struct Certificate<'a> {
    out: &'a mut (dyn Write + Send),
    encoding: Encoding,
    ids: Option<StreamIds>,
    segments: u64,
    work: u64,
    /// Why the writing has stopped early, if it has.
    ending: Result<Option<StreamFault>, Error>,
}

impl Certificate<'_> {
    /// Elaborates and writes the segments, up to the first that fails.
    fn write_all(&mut self, segments: Receiver<Proof>, options: &Options, monitor: &StreamMonitor) {
        let Ok(first) = segments.recv() else {
            return;
        };
        let plan = MemoryPlan::new(options, first.log.peak, first.variables());
        let pool = ThreadPool::new(match first.summary.conflict {
            Conflict::None => plan.threads.min(MOST_PRINTERS),
            _ => 1,
        });
        let worker = || SegmentWorker {
            options,
            monitor,
            elaborated: None,
        };
        // The only error says that `ending` is set.
        let _ = write_in_order(&pool, self, iter::once(first).chain(segments), worker);
    }

    /// Writes a segment, or returns its fault.
    fn write(&mut self, segment: Proof, found: Finding) -> Result<Option<StreamFault>, Error> {
        let core = match found {
            Ok(core) => Core::new(&segment, core)?,
            Err(failure) => {
                let segment = Box::new(segment);
                return Ok(Some(StreamFault { failure, segment }));
            }
        };
        let ids = (self.ids).get_or_insert_with(|| StreamIds::new(segment.lemmas.start));
        core.write_segment(ids, self.out, self.encoding)?;
        self.segments += 1;
        self.work += core.work().total;
        Ok(None)
    }
}

/// The core of a segment, or else its invalid lemma if it has goals.
type Finding = Result<DetachedCore, Option<Failure>>;

struct SegmentWorker<'a> {
    options: &'a Options,
    monitor: &'a StreamMonitor<'a>,
    /// The segment that waits for its turn. An error waits too, as an earlier segment may fail.
    elaborated: Option<(Proof, Result<Finding, Error>)>,
}

impl BlockEncoder<Proof, Certificate<'_>> for SegmentWorker<'_> {
    fn encode(&mut self, segment: Proof) -> Result<(), Error> {
        let options = Options {
            lane_width: lane_width_of_job(&segment, self.options),
            ..in_memory(self.options)
        };
        let outcome = segment.elaborate_once(&options, self.monitor);
        let found = outcome.map(|outcome| match outcome {
            Outcome::Verified(core) => Ok(core.detach()),
            Outcome::Invalid(failure) => Err(Some(failure)),
            _ => Err(None),
        });
        self.elaborated = Some((segment, found));
        Ok(())
    }

    fn drain(&mut self, certificate: &mut Certificate) -> Result<(), Error> {
        let Some((segment, found)) = self.elaborated.take() else {
            return Ok(());
        };
        let (lag, lemmas) = (&self.monitor.lag, segment.summary.lemmas);
        if let Ok(Ok(core)) = &found {
            let own = (lemmas - lag.checked.load(Relaxed)).max(1);
            (lag.hints_per_lemma).store(core.statistics.resolutions / own, Relaxed);
        }
        certificate.ending = found.and_then(|found| certificate.write(segment, found));
        if !matches!(certificate.ending, Ok(None)) {
            self.monitor.stop();
            return Err(Error::Cancelled);
        }
        lag.checked.store(lemmas, Relaxed);
        Ok(())
    }
}

/// A worker that panics must not leave the others waiting for the solver.
impl Drop for SegmentWorker<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.monitor.stop();
        }
    }
}
