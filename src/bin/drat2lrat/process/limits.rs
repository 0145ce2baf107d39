//! The limits of the command, which end the process wherever it is.

use std::time::{Duration, Instant};

use drat2lrat::sys::limits::Limits;
use drat2lrat::sys::memory::Size;

use crate::report::{self, Verdict};

/// Ends the run with `s TIMEOUT` or `s MEMOUT` when it passes one of these.
pub fn enforce(time: Option<Duration>, memory: Size) {
    let (memory, start) = (Some(memory), Instant::now() - report::elapsed());
    if let Err(refusal) = (Limits { time, memory }).enforce_on_process(start, report::stop_for) {
        report::stop(Verdict::Memout, &refusal.to_string());
    }
}
