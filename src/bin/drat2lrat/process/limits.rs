//! Limits and signals, which end the process wherever it is.

use std::io;
use std::time::{Duration, Instant};

use drat2lrat::sys::limits::WatchdogLimits;
use drat2lrat::sys::memory::Size;
use drat2lrat::sys::signals;
use rustix::process::{Resource, getrlimit, setrlimit};

use crate::report::{self, Verdict, progress};

/// Ends the run with `s TIMEOUT` or `s MEMOUT` when it passes one of these, and has it clean up
/// when a signal ends it. Call this once the report is set up, and before anything is created.
pub fn enforce(time: Option<Duration>, memory: Size) {
    let (memory, start) = (Some(memory), Instant::now() - report::elapsed());
    let on_cpu_limit = || report::stop(Verdict::Timeout, "the limit on CPU time was reached");
    let started = signals::listen(on_cpu_limit, before_fatal_signal)
        .and_then(|()| WatchdogLimits { time, memory }.enforce_on_process(start, report::stop_for));
    match started {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            report::stop(Verdict::Memout, &error.to_string());
        }
        Err(error) => report::fail(&format!("cannot listen for signals: {error}")),
    }
}

/// Raises the limit on open files as far as is allowed and useful. Each solver that runs takes about
/// a dozen, so the usual 1024 are too few for one solver on each core of a large machine.
pub fn allow_many_files() {
    const ENOUGH: u64 = 1 << 15;
    let mut limit = getrlimit(Resource::Nofile);
    let wanted = limit.maximum.map_or(ENOUGH, |most| most.min(ENOUGH));
    limit.current = limit.current.map(|current| current.max(wanted));
    let _ = setrlimit(Resource::Nofile, limit);
}

/// Runs just before a signal ends the process.
fn before_fatal_signal() {
    // Do not wait for another thread that has claimed the end: it may be stuck on a full pipe.
    report::try_claim_end();
    progress::hide();
}
