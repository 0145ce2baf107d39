//! A named pipe whose end is decided by its reader, and not by its writers.
//!
//! A FIFO normally ends when its last writer closes it, so a script that opens it twice would be
//! cut off after the first time. This one has a writer of our own, which writes nothing. It ends
//! only with [`NamedPipe::finish`], even if it was never opened or is still held open.

use std::ffi::CString;
use std::fs::{File, OpenOptions};
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustix::event::PollFlags;

use super::interruptible::is_ready;
use super::stop::Stop;

/// The reading end. Its clones read from the same pipe, and each byte goes to one of them.
#[derive(Clone)]
pub struct NamedPipe {
    path: PathBuf,
    /// It never blocks.
    reader: Arc<File>,
    state: Arc<Mutex<PipeState>>,
    stop: Stop,
}

struct PipeState {
    /// Our own writer. Closing it wakes a reader that waits.
    writer: Option<File>,
    /// What is left to read, once the pipe is finished.
    rest: Option<Box<dyn Read + Send>>,
    bytes_read: u64,
}

impl NamedPipe {
    /// Creates the pipe at `path`. Reading it fails once `stop` is raised.
    pub fn create(path: &Path, stop: &Stop) -> io::Result<Self> {
        let name = CString::new(path.as_os_str().as_bytes())?;
        // SAFETY: the name ends in a zero byte, and outlives the call.
        if unsafe { libc::mkfifo(name.as_ptr(), 0o600) } != 0 {
            return Err(io::Error::last_os_error());
        }
        let open = |options: &mut OpenOptions| options.custom_flags(libc::O_NONBLOCK).open(path);
        let reader = open(File::options().read(true))?;
        let writer = open(File::options().write(true))?;
        enlarge(&writer);
        let state = PipeState {
            writer: Some(writer),
            rest: None,
            bytes_read: 0,
        };
        Ok(NamedPipe {
            path: path.to_owned(),
            reader: Arc::new(reader),
            state: Arc::new(Mutex::new(state)),
            stop: stop.clone(),
        })
    }

    /// Ends the stream after the bytes that have been written so far. If a writer has replaced the
    /// pipe by a regular file, as `mv` does, the content of that file follows them.
    pub fn finish(&self) -> io::Result<()> {
        let mut state = self.state();
        let unread = rustix::io::ioctl_fionread(&self.reader)?;
        let unread = self.reader.try_clone()?.take(unread);
        state.rest = Some(match self.path.is_file() {
            true => Box::new(unread.chain(File::open(&self.path)?)),
            false => Box::new(unread),
        });
        state.writer = None;
        Ok(())
    }

    /// Throws away what is written, until the stream ends or cannot be read.
    pub fn drain(&self) {
        let _ = io::copy(&mut self.clone(), &mut io::sink());
    }

    /// How many bytes all clones have read.
    pub fn bytes_read(&self) -> u64 {
        self.state().bytes_read
    }

    fn state(&self) -> MutexGuard<'_, PipeState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read_without_waiting(&self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut state = self.state();
        // Under the lock, so that a stop that was raised before `finish` is seen before the end.
        self.stop.check()?;
        let count = match &mut state.rest {
            Some(rest) => rest.read(buffer)?,
            None => (&*self.reader).read(buffer)?,
        };
        state.bytes_read += count as u64;
        Ok(count)
    }
}

impl Read for NamedPipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.read_without_waiting(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    is_ready(&self.reader, PollFlags::IN)?;
                }
                result => return result,
            }
        }
    }
}

/// A larger pipe lets both sides work for longer between their waits. It is no error to get none.
pub fn enlarge(_pipe: impl AsFd) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_pipe, 1 << 20);
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn it_ends_when_it_is_finished_whatever_its_writers_do() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("pipe");
        let mut pipe = NamedPipe::create(&path, &Stop::default()).unwrap();
        fs::write(&path, "one ").unwrap();
        pipe.read_exact(&mut [0; 4]).unwrap();
        let between_writers = pipe.read_without_waiting(&mut [0]).unwrap_err();
        assert_eq!(between_writers.kind(), io::ErrorKind::WouldBlock);

        let mut lingering = File::create(&path).unwrap();
        lingering.write_all(b"two").unwrap();
        pipe.finish().unwrap();
        lingering.write_all(b" too late").unwrap();
        assert_eq!(io::read_to_string(pipe).unwrap(), "two");
    }
}
