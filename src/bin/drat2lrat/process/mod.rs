//! The life of the process: limits, signals, and what must happen however it ends.
//!
//! The command waits for no computation to notice a limit. Whichever thread learns that the run is
//! over, be it the main thread, the watchdog or a failed allocation, claims the end, runs the
//! [cleanups](drat2lrat::sys::cleanup), reports and exits. So limits hold at once in every phase.

mod allocator;
pub mod limits;
mod streams;

use std::io;
use std::panic::{self, PanicHookInfo};

use drat2lrat::sys::memory;

use crate::report;

/// Takes charge of panics and failed allocations. The first thing that `main` does.
pub fn install() {
    allocator::prepare();
    panic::set_hook(Box::new(on_panic));
}

/// A panic in any thread ends the run, so that no other thread waits for it forever.
fn on_panic(panic: &PanicHookInfo<'_>) {
    // The standard library panics when it cannot map the stack of a new thread.
    let errno = io::Error::last_os_error().raw_os_error();
    if matches!(errno, Some(libc::ENOMEM | libc::EAGAIN)) && memory::address_space().is_some() {
        allocator::exhausted();
    }
    let message = panic.to_string().replace('\n', " ");
    report::fail(&format!(
        "{message}; this is a bug in drat2lrat, please report it"
    ));
}
