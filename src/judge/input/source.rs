//! Plain bytes with a name: what the elaborator and the checkers are handed.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::decode::decode;
use super::lookahead::Bytes;
use super::pipe;
use crate::claim::Input;
use crate::io::files::Files;
use crate::sys::error::IoError;
use crate::sys::interruptible::{Interruptible, Opening};
use crate::sys::thread;

/// A formula or a proof, to be read once from front to back.
///
/// If its compression is cut off, reading yields all that can be decoded and then fails with
/// [`io::ErrorKind::UnexpectedEof`]. Damage is [`io::ErrorKind::InvalidData`].
pub struct Source {
    /// Its name in messages.
    pub name: String,
    reader: Bytes,
    progress: ReadProgress,
}

impl Source {
    /// Names a stream, which is read as it is.
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        let progress = ReadProgress::default();
        Source {
            name: name.into(),
            reader: progress.count(reader),
            progress,
        }
    }

    /// Names a stream that may be compressed, or have a byte-order mark.
    pub fn decoded(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self::deferred(name.into(), None, move || Ok(reader))
    }

    /// Opens an input, which may be compressed or have a byte-order mark.
    pub fn open(input: impl Into<Input>, files: &mut Files) -> Result<Self, IoError> {
        let input = input.into();
        let name = input.name();
        Self::try_open(input, files).map_err(|cause| IoError::reading(name, cause))
    }

    fn try_open(input: Input, files: &mut Files) -> io::Result<Self> {
        let (name, stop) = (input.name(), files.stop().clone());
        let file = match input {
            Input::Reader(_, reader) => {
                // A reader may block forever. On a thread of its own, it cannot hold up a stop.
                let open = move || Ok(pipe::read_ahead(reader)?.stopped_by(stop));
                return Ok(Self::deferred(name, None, open));
            }
            Input::Path(path) if path.metadata()?.file_type().is_fifo() => {
                files.note_input(&path.metadata()?);
                let opening = Opening::start(&path, File::options().read(true))?;
                let open = move || Ok(Interruptible::new(opening.wait(&stop)?, &stop));
                return Ok(Self::deferred(name, None, open));
            }
            Input::Path(path) => File::open(path)?,
            Input::Stdin => {
                files.note_stdin()?;
                io::stdin().as_fd().try_clone_to_owned()?.into()
            }
        };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        files.note_input(&metadata);
        let size = metadata.is_file().then_some(metadata.len());
        Ok(Self::deferred(name, size, move || {
            Ok(Interruptible::new(file, &stop))
        }))
    }

    /// A source that is opened and decoded only at its first `read`. An input may be a pipe whose
    /// writer sends nothing until another input has been read.
    fn deferred<R: Read + Send + 'static>(
        name: String,
        total: Option<u64>,
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
    ) -> Self {
        let progress = ReadProgress {
            total,
            ..ReadProgress::default()
        };
        let counter = progress.clone();
        let reader = Box::new(Deferred {
            start: Some(move || decode(counter.count(open()?))),
            stream: Err(io::Error::other("the stream was not started")),
        });
        Source {
            name,
            reader,
            progress,
        }
    }

    /// A counter from which any thread can tell how much has been read.
    pub fn progress(&self) -> ReadProgress {
        self.progress.clone()
    }

    /// Makes two copies from one reading of the source. It goes at the pace of the slower reader,
    /// so drop a copy that will not be read. Neither reader can change what the other one gets.
    pub fn fork(self) -> io::Result<(Source, Source)> {
        let ((to_first, first), (to_second, second)) = (pipe::bounded(), pipe::bounded());
        thread::spawn(move || pipe::copy_to_all(self.reader, vec![to_first, to_second]))?;
        let copy = |reader| Source {
            name: self.name.clone(),
            reader: Box::new(reader),
            progress: self.progress.clone(),
        };
        Ok((copy(first), copy(second)))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

/// A stream that the first read starts. If that fails, every read does.
struct Deferred<F> {
    start: Option<F>,
    stream: io::Result<Bytes>,
}

impl<F: FnOnce() -> io::Result<Bytes>> Read for Deferred<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(start) = self.start.take() {
            self.stream = start();
        }
        match &mut self.stream {
            Ok(stream) => stream.read(buffer),
            Err(error) => Err(pipe::copy(error)),
        }
    }
}

/// How much of a file has been read. It counts bytes before decompression, since only those can be
/// compared with the file's size.
#[derive(Clone, Debug, Default)]
pub struct ReadProgress {
    done: Arc<AtomicU64>,
    total: Option<u64>,
}

impl ReadProgress {
    /// The bytes that have been read.
    pub fn done(&self) -> u64 {
        self.done.load(Relaxed)
    }

    /// The size of the file, if it has one.
    pub fn total(&self) -> Option<u64> {
        self.total
    }

    /// Wraps a reader, so that its bytes are counted here.
    fn count(&self, reader: impl Read + Send + 'static) -> Bytes {
        Box::new(Counted(reader, self.clone()))
    }
}

/// A reader that counts its bytes.
struct Counted<R>(R, ReadProgress);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.done.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}
