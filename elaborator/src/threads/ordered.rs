//! Threads that work on blocks side by side, and write the results in order.
//!
//! Each thread takes the next block, and waits until the block before it is written. So a thread
//! holds one block's bytes at a time, and those are still in its cache when it writes them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::pool::ThreadPool;
use crate::interface::error::Error;
use crate::interface::tuning::fixed::YIELDS_BEFORE_SLEEP;

/// What one thread has for turning blocks of the type `B` into output for a `W`.
pub(crate) trait BlockEncoder<B, W> {
    /// Encodes a block into a buffer of its own.
    fn encode(&mut self, block: B) -> Result<(), Error>;

    /// Writes that buffer and empties it.
    fn drain(&mut self, out: &mut W) -> Result<(), Error>;
}

/// Writes the `blocks`, which may still be arriving. Each thread of the pool makes itself an
/// `encoder`.
pub(crate) fn write_in_order<B, W: Send, E: BlockEncoder<B, W>>(
    pool: &ThreadPool,
    out: &mut W,
    blocks: impl Iterator<Item = B> + Send,
    encoder: impl Fn() -> E + Sync,
) -> Result<(), Error> {
    let writer = OrderedWriter {
        out: Mutex::new(out),
        next_block: AtomicUsize::new(0),
        has_written: Condvar::new(),
    };
    let blocks = Mutex::new(blocks.enumerate());
    let take_block = || blocks.lock().ok()?.next();
    pool.run(|| {
        let abort = AbortOnDrop(&writer);
        let mut encoder = encoder();
        while let Some((number, block)) = take_block() {
            encoder.encode(block)?;
            let Some(mut out) = writer.await_turn(number) else {
                return Ok(());
            };
            encoder.drain(*out)?;
            writer.next_block.store(number + 1, Relaxed);
            drop(out);
            if pool.threads() > 1 {
                writer.has_written.notify_all();
            }
        }
        std::mem::forget(abort);
        Ok(())
    })
}

/// The value of `next_block` that tells all threads to give up.
const ABORTED: usize = usize::MAX;

struct OrderedWriter<'a, W> {
    out: Mutex<&'a mut W>,
    /// Changes only while `out` is locked, so that no thread that sleeps misses its turn.
    next_block: AtomicUsize,
    has_written: Condvar,
}

impl<'a, W> OrderedWriter<'a, W> {
    /// Waits until a block is next, and locks the output. Returns `None` if a thread has failed.
    fn await_turn(&self, block: usize) -> Option<MutexGuard<'_, &'a mut W>> {
        let is_early = || self.next_block.load(Relaxed) < block;
        for _ in (0..YIELDS_BEFORE_SLEEP).take_while(|_| is_early()) {
            std::thread::yield_now();
        }
        let out = self
            .has_written
            .wait_while(self.out.lock().ok()?, |_| is_early());
        out.ok().filter(|_| self.next_block.load(Relaxed) == block)
    }
}

/// Releases the other threads when one leaves early, by an error or a panic.
struct AbortOnDrop<'a, 'b, W>(&'a OrderedWriter<'b, W>);

impl<W> Drop for AbortOnDrop<'_, '_, W> {
    fn drop(&mut self) {
        let _out = self.0.out.lock().unwrap_or_else(PoisonError::into_inner);
        self.0.next_block.store(ABORTED, Relaxed);
        self.0.has_written.notify_all();
    }
}
