//! Which thread takes which worker's next leg. The result does not depend on that.
//!
//! Cores differ in speed: some are shared, and some are smaller. Workers that stayed on their threads
//! would all go at the pace of the slowest. So a thread whose worker has to wait takes another, and
//! the worker that is waited for moves to it.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::post::Mailbox;
use crate::interface::error::Error;
use crate::threads::pool::ThreadPool;

/// How often a thread without a worker looks for one, while it is awake and after that.
const GLANCE: Duration = Duration::from_micros(20);
const NAP: Duration = Duration::from_micros(200);

/// It stays awake for two time slices. A core that sleeps is slow to wake, and on a busy machine the
/// system would move another of our threads to it, so that both would share it.
const PATIENCE: Duration = Duration::from_millis(9);

/// A worker stays on its thread for so much work, which makes up for the cache that it leaves.
const STAY: u64 = 16_000_000;

/// What follows a leg.
pub(super) enum Next {
    Leg,
    /// This worker is done.
    Leave,
    /// All are.
    End,
}

pub(super) trait Walker: Send {
    fn mailbox(&self) -> Mailbox<'_>;

    /// Reads the post, goes on a little, and reports. It must advance the clock.
    fn leg(&mut self) -> Result<Next, Error>;
}

struct Rota<'a> {
    bench: Mutex<Bench<'a>>,
    has_changed: Condvar,
}

struct Bench<'a> {
    /// The workers that no thread has.
    walkers: Vec<Box<dyn Walker + 'a>>,
    /// For each seat, the time before which its worker is not handed on.
    stays_until: Vec<u64>,
    idle: usize,
    has_ended: bool,
}

/// Runs a worker for each seat of the crew, until one of them ends the pass or fails.
pub(super) fn run<'a>(crew: &ThreadPool, walkers: Vec<Box<dyn Walker + 'a>>) -> Result<(), Error> {
    let rota = Rota {
        bench: Mutex::new(Bench {
            stays_until: vec![0; walkers.len()],
            walkers,
            idle: 0,
            has_ended: false,
        }),
        has_changed: Condvar::new(),
    };
    crew.run(|| rota.serve())
}

impl<'a> Rota<'a> {
    fn bench(&self) -> MutexGuard<'_, Bench<'a>> {
        self.bench.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self) -> Result<(), Error> {
        let (mut own, end) = (None, End(self));
        while self.choose(&mut own)
            && let Some(walker) = &mut own
        {
            match walker.leg()? {
                Next::Leg => {}
                Next::Leave => {
                    walker.mailbox().leave();
                    std::mem::forget(end);
                    break;
                }
                Next::End => break,
            }
        }
        Ok(())
    }

    /// Makes `own` a worker that is ready for a leg, unless the pass has ended.
    fn choose(&self, own: &mut Option<Box<dyn Walker + 'a>>) -> bool {
        let mut bench = self.bench();
        let mut handed_on = None;
        if let Some(mailbox) = own.as_ref().map(|walker| walker.mailbox()) {
            let (seat, now) = (mailbox.seat, mailbox.clock().now());
            if bench.idle > 0 && now >= bench.stays_until[seat] && mailbox.is_last() {
                (bench.stays_until[seat], handed_on) = (now + STAY, Some(seat));
                self.has_changed.notify_one();
            } else if mailbox.is_ready() {
                return !bench.has_ended;
            }
        }
        bench.walkers.extend(own.take());
        let idle_since = Instant::now();
        while !bench.has_ended {
            let mailboxes = bench.walkers.iter().map(|it| it.mailbox()).enumerate();
            let ready = mailboxes.filter(|(_, it)| Some(it.seat) != handed_on && it.is_ready());
            if let Some((index, _)) = ready.min_by_key(|(_, it)| it.clock().now()) {
                *own = Some(bench.walkers.swap_remove(index));
                return true;
            }
            bench.idle += 1;
            bench = self.pause(bench, idle_since);
            (bench.idle, handed_on) = (bench.idle - 1, None);
        }
        false
    }

    /// Leaves the bench to the others for a moment.
    fn pause<'s>(
        &'s self,
        bench: MutexGuard<'s, Bench<'a>>,
        idle_since: Instant,
    ) -> MutexGuard<'s, Bench<'a>> {
        let start = Instant::now();
        if start - idle_since >= PATIENCE {
            let nap = self.has_changed.wait_timeout(bench, NAP);
            return nap.unwrap_or_else(PoisonError::into_inner).0;
        }
        drop(bench);
        while start.elapsed() < GLANCE {
            std::hint::spin_loop();
        }
        std::thread::yield_now();
        self.bench()
    }
}

/// Sends all threads home when it is dropped, which an error and a panic do too.
struct End<'a, 'b>(&'a Rota<'b>);

impl Drop for End<'_, '_> {
    fn drop(&mut self) {
        self.0.bench().has_ended = true;
        self.0.has_changed.notify_all();
    }
}
