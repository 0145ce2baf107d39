//! Writes an output through a buffer, and compresses it if its name asks for that.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::fd::IntoRawFd;

use super::commit::Finished;
use super::hidden_file::HiddenFile;
use crate::io::compression::Encoder;
use crate::sys::error::IoError;
use crate::sys::interruptible::Interruptible;

/// What gets the bytes of an output.
pub(super) enum Receiver<'a> {
    File(Interruptible),
    Writer(Box<dyn Write + Send + 'a>),
}

impl Write for Receiver<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Receiver::File(file) => file.write(bytes),
            Receiver::Writer(writer) => writer.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A buffered writer. Dropping it leaves a regular file as it was.
pub struct Sink<'a> {
    name: String,
    writer: BufWriter<Encoder<Receiver<'a>>>,
    hidden: Option<HiddenFile>,
}

impl<'a> Sink<'a> {
    pub(super) fn new(
        name: String,
        encoder: Encoder<Receiver<'a>>,
        hidden: Option<HiddenFile>,
    ) -> Self {
        let writer = BufWriter::with_capacity(64 << 10, encoder);
        Sink {
            name,
            writer,
            hidden,
        }
    }

    /// What messages call this output.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Writes the last bytes. The file still has to be committed.
    pub fn finish(self) -> Result<Finished, IoError> {
        let finish = || {
            let file = match self.writer.into_inner()?.finish()? {
                Receiver::File(file) => file.into_inner(),
                Receiver::Writer(mut writer) => return writer.flush().map(|()| None),
            };
            // A regular file that is written in place stays open, so that it can be synced. A pipe
            // must not, since its reader waits for the end.
            let kept = self.hidden.is_none() && file.metadata()?.is_file();
            let in_place = kept.then(|| file.try_clone()).transpose()?;
            close(file).map(|()| in_place)
        };
        Ok(Finished {
            in_place: finish().map_err(|cause| IoError::writing(&self.name, cause))?,
            name: self.name,
            hidden: self.hidden,
        })
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Closes a file and reports any error, which dropping it would hide. A network file system may
/// report a full disk only at this point.
fn close(file: File) -> io::Result<()> {
    // SAFETY: `into_raw_fd` gives up the descriptor, so nothing else uses or closes it.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
