//! The work of one worker, as its engines count it.

use std::cell::Cell;

/// Counted work. A tick is about a nanosecond on a current processor, but the count is the same on
/// every run. A worker and its engines all add to one counter.
#[derive(Debug, Default)]
pub(crate) struct Ticks(Cell<u64>);

impl Ticks {
    #[inline]
    pub(crate) fn add(&self, ticks: u64) {
        self.0.set(self.0.get() + ticks);
    }

    #[inline]
    pub(crate) fn now(&self) -> u64 {
        self.0.get()
    }
}
