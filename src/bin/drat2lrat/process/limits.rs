//! The watchdog: one thread that sleeps for as long as no limit can be reached.

use std::thread;
use std::time::Duration;

use super::memory::{self, Size};
use crate::report::{self, Verdict};

/// More bytes than all threads together can make resident in a second.
const FASTEST_GROWTH: f64 = 16e9;

/// Ends the run with `s TIMEOUT` or `s MEMOUT` when it passes one of these.
pub fn enforce(time: Option<Duration>, memory: Size) {
    let mut pause = inspect(time, memory);
    thread::spawn(move || {
        loop {
            thread::sleep(pause);
            pause = inspect(time, memory);
        }
    });
}

/// Returns how long the next look can wait.
fn inspect(time: Option<Duration>, memory: Size) -> Duration {
    let time = time.unwrap_or(Duration::MAX);
    let Some(time_left) = time.checked_sub(report::elapsed()) else {
        let seconds = time.as_secs_f64();
        let cause = format!("the time limit of {seconds} seconds was reached; -t sets it");
        report::stop(Verdict::Timeout, &cause);
    };
    let Some(room) = memory.0.checked_sub(memory::resident()) else {
        let cause = format!(
            "the memory limit of {memory} was reached; --memory-limit sets it, and \
             verify --parts checks a proof in smaller pieces"
        );
        report::stop(Verdict::Memout, &cause);
    };
    let filled_in = Duration::from_secs_f64(room as f64 / FASTEST_GROWTH);
    time_left.min(filled_in.max(Duration::from_millis(1)))
}
