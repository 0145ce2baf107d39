//! The system's allocator, except that a refusal does not abort the interpreter.
//!
//! Refusals come from `ulimit -v`. An allocator may not unwind, so a thread of the library that is
//! refused waits, while the caller gives the work up and raises `MemoryError`. If memory ever comes
//! free, the thread goes on, finds its work cancelled, and frees the rest.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

static REFUSALS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// Whether this is a thread of the interpreter. Such a thread must not wait for memory, since
    /// it is the one that gives the work up.
    static IS_INTERPRETER: Cell<bool> = const { Cell::new(false) };
}

/// Tells whether the system has refused memory since this value was made.
pub struct Refusals(u64);

impl Refusals {
    /// Starts watching. Call this on a thread of the interpreter.
    pub fn watch() -> Self {
        IS_INTERPRETER.set(true);
        Refusals(REFUSALS.load(Relaxed))
    }

    pub fn any(&self) -> bool {
        REFUSALS.load(Relaxed) != self.0
    }
}

struct Allocator;

// SAFETY: every call goes to `System` unchanged, and one that fails leaves all blocks as they were.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        retry(|| unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        retry(|| unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        retry(|| unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Repeats an allocation until it succeeds, except on a thread of the interpreter.
#[inline]
fn retry(ask: impl Fn() -> *mut u8) -> *mut u8 {
    let mut block = ask();
    if block.is_null() && !IS_INTERPRETER.get() {
        REFUSALS.fetch_add(1, Relaxed);
        while block.is_null() {
            thread::sleep(Duration::from_millis(100));
            block = ask();
        }
    }
    block
}
