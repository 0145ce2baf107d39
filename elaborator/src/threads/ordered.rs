//! Threads that work side by side and take turns, in a fixed order, at one shared state.
//!
//! What a runner finds at its turn depends on the turns before it and never on the clock, so the
//! result is the same on every run.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::interface::error::Error;
use crate::threads::pool::ThreadPool;

/// One thread's share of a relay.
pub(crate) trait Runner<Shared> {
    /// Hands in the last piece of work and claims the next. Returns whether there was one.
    /// After one runner has found none, no other may find any.
    fn take_turn(&mut self, shared: &mut Shared) -> Result<bool, Error>;

    /// Does the piece that was claimed, while others have their turns.
    fn work(&mut self) -> Result<(), Error>;
}

/// Runs a runner in each seat, until the work is done or one of them fails.
pub(crate) fn run<Shared: Send, R: Runner<Shared>>(
    crew: &ThreadPool,
    shared: &mut Shared,
    runner: impl Fn() -> R + Sync,
) -> Result<(), Error> {
    let table = Table {
        shared: Mutex::new(shared),
        turn: AtomicUsize::new(0),
        passed: Condvar::new(),
    };
    let taken = AtomicUsize::new(0);
    crew.run(|| table.run(&runner, taken.fetch_add(1, Ordering::Relaxed), crew.seats()))
}

/// The turn number that sends every runner home.
const ABANDONED: usize = usize::MAX;

/// How often a runner offers its core to others before it sleeps. Most waits are shorter than
/// waking a thread takes.
const PATIENCE: usize = 2000;

struct Table<'a, Shared> {
    shared: Mutex<&'a mut Shared>,
    /// Changes only while `shared` is locked, so that no sleeper misses its turn.
    turn: AtomicUsize,
    passed: Condvar,
}

impl<Shared> Table<'_, Shared> {
    fn run<R: Runner<Shared>>(
        &self,
        runner: impl Fn() -> R,
        seat: usize,
        seats: usize,
    ) -> Result<(), Error> {
        let abandon = Abandon(self);
        let mut runner = runner();
        for turn in (seat..).step_by(seats) {
            let waiting = || self.turn.load(Ordering::Relaxed) < turn;
            for _ in (0..PATIENCE).take_while(|_| waiting()) {
                std::thread::yield_now();
            }
            let Ok(mut shared) = self
                .shared
                .lock()
                .and_then(|lock| self.passed.wait_while(lock, |_| waiting()))
            else {
                break;
            };
            if self.turn.load(Ordering::Relaxed) == ABANDONED {
                break;
            }
            let claimed = runner
                .take_turn(&mut shared)
                .inspect_err(|_| self.turn.store(ABANDONED, Ordering::Relaxed))?;
            self.turn.store(turn + 1, Ordering::Relaxed);
            drop(shared);
            if seats > 1 {
                self.passed.notify_all();
            }
            if !claimed {
                std::mem::forget(abandon);
                break;
            }
            runner.work()?;
        }
        Ok(())
    }
}

/// Releases the others when a runner leaves early, by an error or a panic.
struct Abandon<'a, 'b, Shared>(&'a Table<'b, Shared>);

impl<Shared> Drop for Abandon<'_, '_, Shared> {
    fn drop(&mut self) {
        let _lock = self.0.shared.lock().unwrap_or_else(PoisonError::into_inner);
        self.0.turn.store(ABANDONED, Ordering::Relaxed);
        self.0.passed.notify_all();
    }
}
