//! What a call may use, and who follows it.
//!
//! Nothing is interrupted from outside. Every loop and every wait asks [`Control::proceed`] many
//! times a second, and returns its error. Where that error has to pass through a reader or another
//! crate it loses its type, so the first reason to stop is kept, and [`Control::run`] restores it.

use std::fmt::{self, Display};
use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use drat2lrat_elaborator as elaborator;

use crate::error::{Error, Result};
use crate::monitor::{Event, Monitor};

/// Past this number, more threads mostly cost memory.
const MOST_DEFAULT_THREADS: usize = 8;

/// The topic of the warnings that have none of their own.
#[doc(hidden)]
pub const ODDITIES: &str = "oddities in the input";

/// Threads, time and memory. Start from [`Limits::default`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many threads may search. By default those available, at most 8.
    pub threads: Option<usize>,
    /// Wall-clock time, from [`Control::new`].
    pub time: Option<Duration>,
    /// The bytes by which the resident memory of the process and its checkers may grow after
    /// [`Control::new`]. A proof that does not fit goes through temporary files.
    pub memory: Option<u64>,
}

/// The limits and the monitor of a call. The default has no limits, and tells nobody.
///
/// A control that has stopped one call stops every later one too.
#[derive(Clone)]
pub struct Control {
    shared: Arc<Shared>,
    /// How many jobs, this one included, divide the threads and the memory among them.
    jobs: usize,
    is_silent: bool,
}

struct Shared {
    limits: Limits,
    monitor: Box<dyn Monitor>,
    start: Instant,
    stop: OnceLock<Stop>,
}

#[derive(Clone, Copy)]
enum Stop {
    Cancelled,
    Time(Duration),
}

impl Control {
    /// Starts the clock.
    pub fn new(limits: Limits, monitor: impl Monitor + 'static) -> Self {
        let shared = Arc::new(Shared {
            limits,
            monitor: Box::new(monitor),
            start: Instant::now(),
            stop: OnceLock::new(),
        });
        Control {
            shared,
            jobs: 1,
            is_silent: false,
        }
    }
}

#[doc(hidden)]
impl Control {
    /// How long a thread may wait for something before it asks [`Control::proceed`] again.
    pub const PATIENCE: Duration = Duration::from_millis(20);

    /// For one of so many jobs that run side by side. It has its share of the threads and the
    /// memory, stops when this one does, and passes on no progress and no events.
    pub fn share(&self, jobs: usize) -> Self {
        Control {
            shared: self.shared.clone(),
            jobs: self.jobs * jobs.max(1),
            is_silent: true,
        }
    }

    /// How many threads may search.
    pub fn threads(&self) -> usize {
        let available = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let default = || available().min(MOST_DEFAULT_THREADS);
        (self.shared.limits.threads.unwrap_or_else(default) / self.jobs).max(1)
    }

    /// The bytes to plan with.
    pub fn memory(&self) -> Option<u64> {
        Some(self.shared.limits.memory? / self.jobs as u64)
    }

    /// Fails once the call is cancelled or has passed a limit. It costs one look at the clock.
    pub fn proceed(&self) -> Result<()> {
        if let Some(stop) = self.shared.reason_to_stop() {
            self.shared.stop.get_or_init(|| stop);
        }
        self.stopped()
    }

    /// The same, for readers and writers.
    pub fn proceed_io(&self) -> io::Result<()> {
        self.proceed().map_err(io::Error::other)
    }

    /// Runs a whole call. If it fails after it was told to stop, that is the cause.
    pub fn run<T>(&self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        (self.proceed().and_then(|()| call())).or_else(|error| self.stopped().and(Err(error)))
    }

    fn stopped(&self) -> Result<()> {
        Err(match self.shared.stop.get() {
            None => return Ok(()),
            Some(Stop::Cancelled) => Error::Cancelled,
            Some(&Stop::Time(limit)) => Error::TimeLimit(limit),
        })
    }

    /// Tells how far an activity is, and asks whether to [`proceed`](Control::proceed).
    pub fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) -> Result<()> {
        if !self.is_silent {
            self.shared.monitor.progress(activity, done, total);
        }
        self.proceed()
    }

    pub fn event(&self, event: Event<'_>) {
        if !self.is_silent {
            self.shared.monitor.event(event);
        }
    }

    pub fn note(&self, text: impl Display) {
        self.event(Event::Note(&text.to_string()));
    }

    pub fn detail(&self, text: impl Display) {
        self.event(Event::Detail(&text.to_string()));
    }

    pub fn warn(&self, topic: &'static str, text: impl Display) {
        let message = &text.to_string();
        self.event(Event::Warning { topic, message });
    }

    /// Runs one phase, and tells how long it took.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.event(Event::Timed(phase, start.elapsed()));
        result
    }
}

impl Shared {
    fn reason_to_stop(&self) -> Option<Stop> {
        if self.monitor.is_cancelled() {
            return Some(Stop::Cancelled);
        }
        let elapsed = self.start.elapsed();
        (self.limits.time.filter(|&limit| elapsed >= limit)).map(Stop::Time)
    }
}

impl Default for Control {
    fn default() -> Self {
        Control::new(Limits::default(), ())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Control").field(&self.shared.limits).finish()
    }
}

/// The notes are DRAT-trim's lines, which scripts search for.
impl elaborator::Monitor for Control {
    fn progress(&self, phase: elaborator::Phase, done: u64, total: Option<u64>) -> ControlFlow<()> {
        flow(match phase {
            elaborator::Phase::Checking => self.progress("checking lemmas", done, total),
            elaborator::Phase::Writing => self.progress("writing the proof", done, total),
            // The inputs know better how much is left to read.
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
            Event::Warning(warning @ Warning::AbsentDeletion { .. }) => {
                self.warn("deletions of absent clauses", warning);
            }
            Event::Warning(warning) => self.warn(ODDITIES, warning),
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

fn flow(answer: Result<()>) -> ControlFlow<()> {
    answer.map_or(ControlFlow::Break(()), ControlFlow::Continue)
}
