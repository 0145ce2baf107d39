//! The watchdog: one thread that enforces the limits on time and memory.
//!
//! It polls the resident memory, so allocations cost nothing extra. Between two polls it sleeps for
//! as long as even the fastest growth could not reach a limit, and for a millisecond at least.

use std::io;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::memory::{self, Size};
use super::stop::{Reason, Stop, TICK};
use super::temporary::MemoryFolder;
use super::thread;

/// More bytes than all threads together can make resident in a second.
const FASTEST_GROWTH: f64 = 16e9;

/// Close to a limit, memory can grow unseen for this long.
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);

/// How long a run may take, and how much memory it may hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct WatchdogLimits {
    /// Wall-clock time.
    pub time: Option<Duration>,
    /// Resident memory, with that of the children that are counted.
    pub memory: Option<Size>,
}

impl WatchdogLimits {
    /// Runs `work`, and raises `stop` when it passes a limit or when `tick` breaks. `tick` is called
    /// every 50 ms, on another thread.
    ///
    /// Time and memory count from this call, so what the process held before is not charged.
    pub fn enforce<T>(
        self,
        stop: &Stop,
        mut tick: impl FnMut() -> ControlFlow<()> + Send,
        work: impl FnOnce() -> T,
    ) -> io::Result<T> {
        let start = Instant::now();
        let watchdog = Watchdog::new(self, start, memory::resident());
        let (working, finished) = mpsc::channel::<()>();
        let inspect = move || watchdog.inspect().map_err(|why| stop.raise(why));
        // A limit of zero is reached before the work starts.
        let mut pause = inspect();
        let watch = move || {
            let mut last_tick = start;
            while let Ok(time) = pause
                && finished.recv_timeout(time.min(TICK)) == Err(RecvTimeoutError::Timeout)
            {
                if last_tick.elapsed() >= TICK {
                    last_tick = Instant::now();
                    if tick().is_break() {
                        return stop.raise(Reason::Cancelled);
                    }
                }
                pause = inspect();
            }
        };
        std::thread::scope(|scope| {
            let _working = working;
            thread::spawn_scoped(scope, watch)?;
            Ok(work())
        })
    }

    /// Watches the whole process, which began at `start`, for the rest of its life. `end` is called
    /// when it passes a limit, which may be at once.
    pub fn enforce_on_process(self, start: Instant, end: fn(Reason) -> !) -> io::Result<()> {
        let watchdog = Watchdog::new(self, start, 0);
        let inspect = move || watchdog.inspect().unwrap_or_else(|reason| end(reason));
        let mut pause = inspect();
        let watch = move || {
            loop {
                std::thread::sleep(pause);
                pause = inspect();
            }
        };
        thread::spawn(watch).map(drop)
    }
}

struct Watchdog {
    limits: WatchdogLimits,
    start: Instant,
    /// The bytes that were resident at the start, which do not count toward the limit.
    held: u64,
    /// The temporary folder, if it is held in memory. Its files are resident in no process, but the
    /// system still kills one when they have filled the memory.
    folder: Option<MemoryFolder>,
}

impl Watchdog {
    fn new(limits: WatchdogLimits, start: Instant, held: u64) -> Self {
        let folder = MemoryFolder::find();
        Watchdog {
            limits,
            start,
            held,
            folder,
        }
    }

    /// Checks the limits, and returns how long the next check can wait.
    fn inspect(&self) -> Result<Duration, Reason> {
        let time = self.limits.time.unwrap_or(Duration::MAX);
        let time_left = (time.checked_sub(self.start.elapsed())).ok_or(Reason::Time(time))?;
        let limit = self.limits.memory.unwrap_or(Size(u64::MAX));
        let used = memory::resident().saturating_sub(self.held);
        let mut room = limit.0.checked_sub(used).ok_or(Reason::Memory(limit))?;
        if let Some(folder) = &self.folder {
            room = room.min(folder.room().map_err(Reason::MemoryFolder)?);
        }
        let filled_in = Duration::from_secs_f64(room as f64 / FASTEST_GROWTH);
        Ok(time_left.min(filled_in.max(SHORTEST_PAUSE)))
    }
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::io::Read;
    use std::os::fd::OwnedFd;

    use super::super::interruptible::Interruptible;
    use super::*;

    fn reason_of(
        limits: WatchdogLimits,
        tick: ControlFlow<()>,
        work: impl FnOnce(&Stop),
    ) -> Option<Reason> {
        let stop = Stop::default();
        limits.enforce(&stop, || tick, || work(&stop)).unwrap();
        stop.reason()
    }

    fn read_a_silent_pipe(stop: &Stop) {
        let (reader, _writer) = io::pipe().unwrap();
        let mut reader = Interruptible::new(File::from(OwnedFd::from(reader)), stop);
        reader.read(&mut [0]).unwrap_err();
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_time_limit_or_a_cancellation_ends_a_blocked_read() {
        let time = Duration::from_millis(10);
        let limits = WatchdogLimits {
            time: Some(time),
            memory: None,
        };
        let reason = reason_of(limits, ControlFlow::Continue(()), read_a_silent_pipe);
        assert_eq!(reason, Some(Reason::Time(time)));
        let reason = reason_of(
            WatchdogLimits::default(),
            ControlFlow::Break(()),
            read_a_silent_pipe,
        );
        assert_eq!(reason, Some(Reason::Cancelled));
    }

    #[test]
    fn memory_counts_from_the_call_and_its_limit_does_not_end_the_process() {
        let limit = Size(100 << 20);
        let limits = WatchdogLimits {
            time: Some(Duration::from_secs(60)),
            memory: Some(limit),
        };
        let mut held = vec![vec![1_u8; 150 << 20]];
        assert_eq!(reason_of(limits, ControlFlow::Continue(()), |_| {}), None);
        let reason = reason_of(limits, ControlFlow::Continue(()), |stop| {
            held.push(std::hint::black_box(vec![1; 200 << 20]));
            stop.sleep(Duration::MAX).unwrap_err();
        });
        assert_eq!(reason, Some(Reason::Memory(limit)));
    }
}
