//! Asking a run to end early, from any thread.
//!
//! No thread is interrupted from outside. Every wait is cut into short ones, between which it checks
//! a shared flag.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::memory::Size;

/// The longest that anything waits without checking its [`Stop`].
pub(super) const TICK: Duration = Duration::from_millis(50);

/// Why a run ends before its verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    /// The caller asked for it.
    #[error("the run was cancelled")]
    Cancelled,
    /// The run has passed this time limit.
    #[error("the time limit of {} seconds was reached", .0.as_secs_f64())]
    Time(Duration),
    /// The run has passed this memory limit.
    #[error("the memory limit of {0} was reached")]
    Memory(Size),
    /// The run's temporary files are in this folder, which is held in memory, and memory is full.
    #[error(
        "memory is full, and the temporary files in {} are held in it; \
         set TMPDIR to a folder on a disk", .0.display()
    )]
    MemoryFolder(PathBuf),
}

/// A flag that all parts of one run share. Once it is raised, their reads, writes and waits fail.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    reason: Arc<OnceLock<Reason>>,
    /// The flag of the run that this one is a part of.
    outer: Option<Arc<Stop>>,
}

impl Stop {
    /// A flag for a part of the run. It is raised with this one, and can also be raised alone.
    pub fn nested(&self) -> Self {
        Stop {
            reason: Arc::default(),
            outer: Some(Arc::new(self.clone())),
        }
    }

    /// Raises the flag. The first reason stays.
    pub fn raise(&self, reason: Reason) {
        let _ = self.reason.set(reason);
    }

    /// Why the flag was raised, if it was.
    pub fn reason(&self) -> Option<Reason> {
        let outer = self.outer.as_ref().and_then(|outer| outer.reason());
        outer.or_else(|| self.reason.get().cloned())
    }

    /// Fails if the flag is raised.
    pub fn check(&self) -> io::Result<()> {
        (self.reason()).map_or(Ok(()), |reason| Err(io::Error::other(reason)))
    }

    /// Waits for `duration`, and fails as soon as the flag is raised.
    pub fn sleep(&self, duration: Duration) -> io::Result<()> {
        let start = Instant::now();
        while let Some(left) = duration.checked_sub(start.elapsed()) {
            self.check()?;
            thread::sleep(left.min(TICK));
        }
        self.check()
    }

    /// Waits for a message, and fails as soon as the flag is raised or the sender is gone.
    pub fn receive<T>(&self, receiver: &Receiver<T>) -> io::Result<T> {
        loop {
            self.check()?;
            match receiver.recv_timeout(TICK) {
                Ok(message) => return Ok(message),
                Err(RecvTimeoutError::Timeout) => {}
                Err(_) => return Err(io::Error::other("the stream was abandoned")),
            }
        }
    }
}
