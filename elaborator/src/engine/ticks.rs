//! Counted work, which stands in for time wherever a result depends on it.
//!
//! A clock would make the certificate differ from run to run. Ticks are the same on every run, as
//! in CaDiCaL and Kissat. What each operation counts is in
//! [`cost`](crate::interface::tuning::cost).

use std::sync::atomic::{AtomicU64, Ordering};

/// The ticks of one worker. A tick is about a nanosecond on a current processor.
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

    /// The ticks so far.
    #[inline]
    pub(crate) fn now(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}
