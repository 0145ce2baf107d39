//! The limits of a call, and the monitor that follows it.
//!
//! No thread is interrupted from outside. When a limit is passed or the monitor cancels, a shared
//! flag is raised. Every loop and every wait looks at that flag many times a second, and returns an
//! error. Such an error loses its type on the way through readers and other crates, so
//! [`Control::run`] takes the real cause from the flag.

use std::fmt::{self, Display};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use drat2lrat_elaborator as elaborator;

use crate::error::{Error, Result};
use crate::monitor::{Event, Monitor};
use crate::sys::error::Context;
use crate::sys::limits;
use crate::sys::memory::{self, Size};
use crate::sys::stop::{Reason, Stop};

/// The most threads that a call uses unless it is told to. With more, the time goes into reading the
/// proof and following the hints, each of which is one thread.
const MOST_DEFAULT_THREADS: usize = 32;

/// The topic under which warnings are counted if they have no topic of their own.
pub const ODDITIES: &str = "oddities in the input";

/// The activity whose progress counts the lemmas that have been checked.
pub(crate) const CHECKING: &str = "checking lemmas";

/// The threads, time and memory that a call may use. Start from [`Limits::default`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many threads may search, from 1 to 1024. By default those available, at most 32.
    pub threads: Option<usize>,
    /// Wall-clock time, from the start of a call.
    pub time: Option<Duration>,
    /// The bytes by which the resident memory of the process and its checkers may grow during a
    /// call. A proof that does not fit goes through temporary files.
    pub memory: Option<u64>,
}

/// The limits and the monitor of a call. The default has no limits, and reports nothing.
///
/// A control that has stopped one call stops every later one too.
#[derive(Clone)]
pub struct Control {
    limits: Limits,
    /// The limits that a watchdog thread enforces during a call. `None` if the caller enforces
    /// them.
    watchdog: Option<limits::WatchdogLimits>,
    monitor: Arc<dyn Monitor>,
    stop: Stop,
    available_memory: Arc<OnceLock<Size>>,
    /// How many jobs, this one included, divide the threads and the memory among them.
    jobs: usize,
    /// Whether progress and events are kept from the monitor.
    is_silent: bool,
}

impl Control {
    /// Holds each call to `limits`, and tells `monitor` how it goes.
    pub fn new(limits: Limits, monitor: impl Monitor + 'static) -> Self {
        Control {
            limits,
            watchdog: Some(limits::WatchdogLimits {
                time: limits.time,
                memory: limits.memory.map(Size),
            }),
            monitor: Arc::new(monitor),
            stop: Stop::default(),
            available_memory: Arc::default(),
            jobs: 1,
            is_silent: false,
        }
    }

    /// The same control without a watchdog, for a program that enforces the limits on its whole
    /// process. The limits still decide how many threads run, and what goes to temporary files.
    #[doc(hidden)]
    pub fn unwatched(self) -> Self {
        let watchdog = None;
        Control { watchdog, ..self }
    }

    /// A control for one of `jobs` jobs that run at the same time. It has its share of the threads
    /// and the memory, stops when this one does, and passes on no progress and no events.
    pub(crate) fn share(&self, jobs: usize) -> Self {
        Control {
            jobs: self.jobs * jobs.max(1),
            is_silent: true,
            ..self.clone().unwatched()
        }
    }

    /// A control with the same limits, whose progress and events go to `monitor`.
    pub(crate) fn reporting_to(&self, monitor: impl Monitor + 'static) -> Self {
        Control {
            monitor: Arc::new(monitor),
            is_silent: false,
            ..self.clone()
        }
    }

    /// A control for a part of the call, which reports to `monitor`. It stops when this one does,
    /// and can also be stopped alone.
    pub(crate) fn nested(&self, monitor: impl Monitor + 'static) -> Self {
        Control {
            stop: self.stop.nested(),
            ..self.reporting_to(monitor).unwatched()
        }
    }

    /// How many threads may search.
    pub(crate) fn threads(&self) -> usize {
        self.threads_or(|| available_cores().min(MOST_DEFAULT_THREADS))
    }

    /// How many jobs that share no work may run at a time.
    pub(crate) fn cores(&self) -> usize {
        self.threads_or(available_cores)
    }

    fn threads_or(&self, default: impl FnOnce() -> usize) -> usize {
        (self.limits.threads.unwrap_or_else(default) / self.jobs).clamp(1, 1024)
    }

    /// How many bytes this job may use: its share of the limit, or else of the available memory.
    pub(crate) fn memory(&self) -> u64 {
        let available = || self.available_memory.get_or_init(memory::available).0;
        self.limits.memory.unwrap_or_else(available) / self.jobs as u64
    }

    /// The flag that ends reads, writes and waits.
    pub(crate) fn stop(&self) -> &Stop {
        &self.stop
    }

    /// Runs a whole call within the limits. If it fails after it was stopped, the error is the
    /// reason for the stop.
    pub(crate) fn run<T>(&self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let call = || self.proceed().and_then(|()| call());
        let tick = || flow(self.proceed());
        let result = match self.watchdog {
            Some(limits) => (limits.enforce(&self.stop, tick, call)).context(|| "cannot start")?,
            None => call(),
        };
        result.map_err(|error| self.stop.reason().map_or(error, Error::from))
    }

    /// Fails once the call is cancelled or has passed a limit. It is cheap.
    pub(crate) fn proceed(&self) -> Result<()> {
        if self.monitor.is_cancelled() {
            self.stop.raise(Reason::Cancelled);
        }
        self.stop.reason().map_or(Ok(()), |why| Err(why.into()))
    }

    /// Tells the monitor how far an activity is. Fails like [`proceed`](Control::proceed).
    pub(crate) fn progress(
        &self,
        activity: &'static str,
        done: u64,
        total: Option<u64>,
    ) -> Result<()> {
        if !self.is_silent {
            self.monitor.progress(activity, done, total);
        }
        self.proceed()
    }

    pub(crate) fn event(&self, event: Event<'_>) {
        if !self.is_silent {
            self.monitor.event(event);
        }
    }

    pub(crate) fn note(&self, text: impl Display) {
        self.event(Event::Note(&text.to_string()));
    }

    pub(crate) fn detail(&self, text: impl Display) {
        self.event(Event::Detail(&text.to_string()));
    }

    pub(crate) fn warn(&self, topic: &'static str, text: impl Display) {
        let message = &text.to_string();
        self.event(Event::Warning { topic, message });
    }

    /// Runs one phase, and tells the monitor how long it took.
    pub(crate) fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.event(Event::Timed(phase, start.elapsed()));
        result
    }
}

impl Default for Control {
    fn default() -> Self {
        Control::new(Limits::default(), ())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Control").field(&self.limits).finish()
    }
}

/// Passes the elaborator's progress and events on to the caller's [`Monitor`]. This is the only
/// link between the two traits. The notes have DRAT-trim's wording, which scripts search for.
#[doc(hidden)]
impl elaborator::Monitor for Control {
    fn progress(&self, phase: elaborator::Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
        flow(match phase {
            elaborator::Phase::Checking => self.progress(CHECKING, done, total),
            elaborator::Phase::Writing => self.progress("writing the proof", done, total),
            // Reading is reported by the inputs themselves, which know the sizes of their files.
            _ => self.proceed(),
        })
    }

    fn event(&self, event: elaborator::Event) -> ControlFlow<()> {
        use elaborator::{Encoding, Event, Warning};
        match event {
            Event::Header { variables, clauses } => self.note(format_args!(
                "parsing input formula with {variables} variables and {clauses} clauses"
            )),
            Event::Encoding(Encoding::Binary) => self.note("turning on binary mode checking"),
            // After a stop every read fails, which says nothing about the input.
            Event::Warning(_) if self.proceed().is_err() => {}
            Event::Warning(warning @ Warning::AbsentDeletion { .. }) => {
                self.warn("deletions of absent clauses", warning);
            }
            Event::Warning(warning) => self.warn(ODDITIES, warning),
            Event::Hoisting => self.note(
                "checking again with the trusted clauses first, since steps that are not RUP must \
                 also hold against those that follow them",
            ),
            Event::Pass {
                number,
                lemmas,
                literals,
            } => self.note(format_args!(
                "optimisation pass {number} leaves {lemmas} lemmas with {literals} literals"
            )),
            _ => {}
        }
        flow(self.proceed())
    }
}

fn available_cores() -> usize {
    thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

/// Turns an error into the request to stop.
fn flow(answer: Result<()>) -> ControlFlow<()> {
    answer.map_or(ControlFlow::Break(()), ControlFlow::Continue)
}
