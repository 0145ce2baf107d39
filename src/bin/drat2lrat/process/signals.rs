//! Signals: clean up, then die of the signal, so that the parent sees what happened.

use std::{mem, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::cleanup;
use crate::report::{self, Verdict, progress};

pub(super) fn listen() {
    let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let wanted = [SIGINT, SIGTERM, SIGXCPU, SIGXFSZ];
    let mut signals = match Signals::new(wanted.into_iter().chain(hangup)) {
        Ok(signals) => signals,
        Err(error) => report::fail(&format!("cannot listen for signals: {error}")),
    };
    thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                // The write that passed `ulimit -f` fails, and is reported like a full disk.
                SIGXFSZ => {}
                SIGXCPU => report::stop(Verdict::Timeout, "the limit on CPU time was reached"),
                _ => die_of(signal),
            }
        }
    });
}

fn die_of(signal: i32) {
    // Do not wait for another thread that has claimed the end: it may be stuck on a full pipe.
    super::try_claim_end();
    progress::hide();
    cleanup::run_all();
    let _ = emulate_default_handler(signal);
}

/// Whether the parent asked us to ignore a signal, as `nohup` does.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
