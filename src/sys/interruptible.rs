//! Files whose opening, reading and writing give up when the run is stopped.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::thread::JoinHandle;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::stop::{Stop, TICK};
use super::thread;

/// An open file whose reads and writes fail once a [`Stop`] is raised, even while they wait for the
/// other end of a pipe.
pub struct Interruptible {
    file: File,
    stop: Stop,
    /// Whether a read could block. Such a file is polled first. It cannot be made non-blocking,
    /// since other processes may share that mode.
    may_block: bool,
}

impl Interruptible {
    /// Wraps a file, and leaves its mode as it is.
    pub fn new(file: File, stop: &Stop) -> Self {
        // Systems other than Linux do not all report the end of a FIFO to `poll`.
        let may_block = cfg!(target_os = "linux") && !file.metadata().is_ok_and(|m| m.is_file());
        Interruptible {
            file,
            stop: stop.clone(),
            may_block,
        }
    }

    /// Wraps an end of a pipe that no other process uses, and makes it non-blocking.
    pub fn pipe(end: impl Into<OwnedFd>, stop: &Stop) -> io::Result<Self> {
        let file = File::from(end.into());
        rustix::io::ioctl_fionbio(&file, true)?;
        Ok(Self::new(file, stop))
    }

    /// The file itself.
    pub fn into_inner(self) -> File {
        self.file
    }

    /// Makes a read or a write, and repeats it while it would block. `wait` says whether to poll
    /// before the first attempt too.
    fn when_ready(
        &self,
        event: PollFlags,
        mut wait: bool,
        mut attempt: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            self.stop.check()?;
            if wait && !is_ready(&self.file, event)? {
                continue;
            }
            match attempt(&self.file) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => wait = true,
                result => return result,
            }
        }
    }
}

/// Waits a little for a file to become ready, and says whether it has.
pub(super) fn is_ready(file: &File, event: PollFlags) -> io::Result<bool> {
    let tick = Timespec::try_from(TICK).expect("a tick is short");
    match poll(&mut [PollFd::new(file, event)], Some(&tick)) {
        Err(Errno::INTR) => Ok(false),
        ready => Ok(ready? > 0),
    }
}

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.when_ready(PollFlags::IN, self.may_block, |mut file| file.read(buffer))
    }
}

impl Write for Interruptible {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(PollFlags::OUT, false, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A FIFO that is being opened.
///
/// Opening one waits for the program at its other end, and that program may in turn wait for us to
/// serve another file first. So no order of opening is safe, and each FIFO gets a thread.
pub struct Opening {
    opened: Receiver<io::Result<File>>,
    thread: JoinHandle<()>,
}

impl Opening {
    /// Starts to open `path`. If this is dropped, the file is closed as soon as it opens.
    pub fn start(path: &Path, options: &OpenOptions) -> io::Result<Self> {
        let (path, options) = (path.to_owned(), options.clone());
        let (sender, opened) = mpsc::channel();
        let thread = thread::spawn(move || drop(sender.send(options.open(path))))?;
        Ok(Opening { opened, thread })
    }

    /// Whether the other end has yet to come.
    pub fn is_waiting(&self) -> bool {
        !self.thread.is_finished()
    }

    /// Waits for the other end.
    pub fn wait(&self, stop: &Stop) -> io::Result<File> {
        stop.receive(&self.opened)?
    }

    /// Gives up. The thread that is returned ends once the other end has come, and the FIFO has
    /// been opened and closed again.
    pub fn abandon(self) -> JoinHandle<()> {
        self.thread
    }
}
