//! The limits of the command, which end the process wherever it is.

use std::time::{Duration, Instant};

use drat2lrat::sys::limits::Limits;
use drat2lrat::sys::memory::Size;
use drat2lrat::sys::stop::Reason;

use crate::report::{self, Verdict};

/// Ends the run with `s TIMEOUT` or `s MEMOUT` when it passes one of these.
pub fn enforce(time: Option<Duration>, memory: Size) {
    let (memory, start) = (Some(memory), Instant::now() - report::elapsed());
    if let Err(refusal) = (Limits { time, memory }).enforce_on_process(start, end) {
        report::stop(Verdict::Memout, &refusal.to_string());
    }
}

fn end(reason: Reason) -> ! {
    let (verdict, advice) = match reason {
        Reason::Time(_) => (Verdict::Timeout, "; -t sets it"),
        Reason::Memory(_) => (
            Verdict::Memout,
            "; --memory-limit sets it, and verify --parts checks a proof in smaller pieces",
        ),
        _ => (Verdict::Memout, ""),
    };
    report::stop(verdict, &format!("{reason}{advice}"))
}
