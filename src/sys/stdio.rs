//! Standard output and standard error, with none of their failures hidden.
//!
//! The standard library takes a write to a closed stream for a success.

use std::fs::File;
use std::io;
use std::os::fd::BorrowedFd;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{OFlags, fcntl_getfl};
use rustix::io::Errno;

/// A standard stream that is written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

impl Stream {
    fn descriptor(self) -> BorrowedFd<'static> {
        match self {
            Stream::Output => rustix::stdio::stdout(),
            Stream::Error => rustix::stdio::stderr(),
        }
    }

    /// Writes with no buffer, lock or allocation.
    pub fn write_all(self, mut bytes: &[u8]) -> io::Result<()> {
        let descriptor = self.descriptor();
        while !bytes.is_empty() {
            match rustix::io::write(descriptor, bytes) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => bytes = &bytes[count..],
                Err(Errno::INTR) => {}
                // The parent has left the stream non-blocking.
                Err(Errno::AGAIN) => {
                    let _ = poll(&mut [PollFd::new(&descriptor, PollFlags::OUT)], None);
                }
                Err(errno) => return Err(errno.into()),
            }
        }
        Ok(())
    }

    /// Another descriptor for the stream, which shares its offset. Fails if it cannot be written.
    pub fn to_file(self) -> io::Result<File> {
        let mode = fcntl_getfl(self.descriptor())?;
        if !mode.intersects(OFlags::WRONLY | OFlags::RDWR) {
            return Err(io::Error::other("it is closed"));
        }
        Ok(self.descriptor().try_clone_to_owned()?.into())
    }
}

/// Whether a write failed because the stream is closed.
pub fn is_closed(error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::BADF)
}
