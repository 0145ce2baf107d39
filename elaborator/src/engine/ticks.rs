//! The time of one worker, as its engines count it.

use std::sync::atomic::{AtomicU64, Ordering};

/// Counted ticks, in units of about a nanosecond on a current processor. It is the same on every run.
///
/// One thread adds to it, and any may read it. It has its cache lines to itself.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(crate) struct Ticks(AtomicU64);

impl Ticks {
    #[inline]
    pub(crate) fn add(&self, ticks: u64) {
        self.0.store(self.now() + ticks, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn now(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}
