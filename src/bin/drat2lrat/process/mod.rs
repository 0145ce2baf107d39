//! The life of the process: limits, signals, and what must happen however it ends.
//!
//! No computation polls for a limit. Whichever thread learns that the run is over, be it the main
//! thread, the watchdog or a failed allocation, [claims the end](claim_end), runs the
//! [cleanups](cleanup), reports and exits. So limits hold in every phase, even in a blocked read.

mod allocator;
pub mod cleanup;
pub mod limits;
pub mod memory;
mod signals;

use std::cell::Cell;
use std::panic::{self, PanicHookInfo};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;
use std::{io, thread};

use crate::report;

/// Takes charge of signals, panics and failed allocations. The first thing that `main` does.
pub fn install() {
    allocator::prepare();
    panic::set_hook(Box::new(on_panic));
    signals::listen();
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

/// Makes the calling thread the one that ends the run: from here on no limit interrupts it.
/// If another thread was first, this waits for it to exit the process.
pub fn claim_end() {
    while !try_claim_end() {
        thread::sleep(Duration::from_secs(1));
    }
}

fn try_claim_end() -> bool {
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    thread_local!(static OURS: Cell<bool> = const { Cell::new(false) });
    OURS.set(OURS.get() || !CLAIMED.swap(true, Ordering::AcqRel));
    OURS.get()
}

/// Locks for the thread that ends the run. It gives up after a while, since the holder may be a
/// thread that ran out of memory, or even the caller itself.
pub fn lock_at_end<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    for _ in 0..5000 {
        match mutex.try_lock() {
            Ok(guard) => return Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(1)),
        }
    }
    None
}
