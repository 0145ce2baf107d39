//! Outputs that are FIFOs.
//!
//! Opening a FIFO blocks until it has a reader, and the reader may never come. So a thread opens
//! it, and the first bytes wait in memory. Meanwhile the run can still find an error and report it.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Mutex;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::sys::cleanup;
use crate::sys::interruptible::{Interruptible, Opening};
use crate::sys::stop::Stop;

/// How many bytes are written ahead of a reader that has not come.
const MOST_BACKLOG: usize = 8 << 20;

/// The threads that are still opening a FIFO that got no content. If the process exited without
/// them, a late reader would wait forever.
static UNWRITTEN_FIFOS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

pub(super) struct Fifo {
    /// The thread that opens the FIFO, until the reader has come.
    opening: Option<Opening>,
    /// The bytes that were written before the reader came.
    backlog: Vec<u8>,
    /// The open FIFO, once the reader has come.
    pipe: Option<Interruptible>,
    stop: Stop,
}

impl Fifo {
    pub(super) fn start(path: &Path, stop: &Stop) -> io::Result<Self> {
        Ok(Fifo {
            opening: Some(Opening::start(path, File::options().append(true))?),
            backlog: Vec::new(),
            pipe: None,
            stop: stop.clone(),
        })
    }

    /// Waits for the reader, and hands it the backlog.
    fn connect(&mut self) -> io::Result<&mut Interruptible> {
        if let Some(opening) = &self.opening {
            let mut pipe = Interruptible::pipe(opening.wait(&self.stop)?, &self.stop)?;
            self.opening = None;
            pipe.write_all(&std::mem::take(&mut self.backlog))?;
            self.pipe = Some(pipe);
        }
        self.pipe.as_mut().ok_or(io::ErrorKind::BrokenPipe.into())
    }
}

impl Write for Fifo {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let has_no_reader = self.opening.as_ref().is_some_and(Opening::is_waiting);
        if has_no_reader && self.backlog.len() < MOST_BACKLOG {
            return self.backlog.write(bytes);
        }
        self.connect()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.connect().map(drop)
    }
}

impl Drop for Fifo {
    fn drop(&mut self) {
        if let (Some(opening), Ok(mut unwritten)) = (self.opening.take(), UNWRITTEN_FIFOS.lock()) {
            unwritten.retain(|thread| !thread.is_finished());
            unwritten.push(opening.abandon());
        }
    }
}

/// Gives late readers of the FIFOs that got no content a moment to see their end. This is for a
/// process that is about to exit: while it lives, they see it whenever they come.
pub fn wait_for_fifo_readers() {
    const LONGEST_WAIT: Duration = Duration::from_secs(2);
    let start = Instant::now();
    if let Some(mut unwritten) = cleanup::lock_at_end(&UNWRITTEN_FIFOS) {
        for thread in unwritten.drain(..) {
            while !thread.is_finished() && start.elapsed() < LONGEST_WAIT {
                std::thread::sleep(Duration::from_millis(5));
            }
        }
    }
}
