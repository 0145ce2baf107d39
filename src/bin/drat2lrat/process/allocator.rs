//! The system's allocator, except that a refusal ends the run with `s MEMOUT` and not an abort.
//!
//! Refusals come from `ulimit -v` and from absurd sizes. Nothing is counted here: capacity that is
//! never touched costs no memory, so the [watchdog](super::limits) looks at what is resident.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::sync::Mutex;

use crate::report::{self, Verdict};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// A block that is freed when the system refuses memory, so that the report can still be written.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// More bytes of stack than the main thread ever needs.
const STACK: usize = 512 << 10;

struct Allocator;

// SAFETY: every call goes to `System` unchanged, and `exhausted` exits without unwinding.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        exhausted();
    }
    block
}

/// Tunes `malloc`, and sets aside what the report needs if memory runs out.
pub(super) fn prepare() {
    let has_address_limit = super::memory::address_space().is_some();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: no other thread exists yet, and the calls take no pointers.
    unsafe {
        // Left to itself glibc raises this threshold, and then keeps the tables that reading has
        // freed in the main heap, where the workers never reuse them.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 256 << 10);
        // Setting it also freezes the trim threshold at its default. That is too low for the chunks
        // of a pipe, whose pages would be returned to the system and fetched again all the time.
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
        if has_address_limit {
            // By default each thread would reserve 64 MiB of address space for its own heap.
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
    if has_address_limit {
        // A stack that cannot grow later would crash the process, so grow it now. The allocation
        // first shows that there is room, and ends the run properly if there is none.
        drop(black_box(Vec::<u8>::with_capacity(2 * STACK)));
        grow_stack();
    }
    let block = Vec::with_capacity(1 << 20);
    *RESERVE.lock().expect("no other thread exists yet") = block;
}

#[inline(never)]
fn grow_stack() {
    black_box(&mut [0_u8; STACK]);
}

/// Ends the run because the system has no more memory to give.
#[cold]
pub(super) fn exhausted() -> ! {
    thread_local!(static REPORTING: Cell<bool> = const { Cell::new(false) });
    report::claim_end();
    if REPORTING.replace(true) {
        report::exit_without_memory();
    }
    if let Ok(mut reserve) = RESERVE.try_lock() {
        *reserve = Vec::new();
    }
    report::stop(Verdict::Memout, "the system refused to give more memory")
}
