//! Checks that an output can be written before the work starts, so that no long run is wasted.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use rustix::fs::Access;

use super::fifo::Fifo;
use super::hidden_file::HiddenFile;
use super::sink::{Receiver, Sink};
use crate::claim::Output;
use crate::io::compression::{Compression, Encoder};
use crate::io::path::{is_descriptor, is_standard_output, resolve};
use crate::sys::error::IoError;
use crate::sys::interruptible::Interruptible;
use crate::sys::stdio::Stream;
use crate::sys::stop::Stop;

/// A place that is known to be writable.
pub struct Destination<'a> {
    name: String,
    compression: Option<Compression>,
    kind: DestinationKind<'a>,
    stop: Stop,
}

/// How an output is reached.
enum DestinationKind<'a> {
    /// A regular file, named without symbolic links.
    Replace(PathBuf),
    /// A device, or a descriptor of the caller's.
    Open(File),
    /// A FIFO, or a writer of the caller's.
    Writer(Box<dyn Write + Send + 'a>),
}

impl<'a> Destination<'a> {
    /// Checks that an output can be written. For a path that the user names, call
    /// [`Files::output`](crate::io::files::Files::output), which also refuses collisions.
    pub fn prepare(output: impl Into<Output<'a>>, stop: &Stop) -> Result<Self, IoError> {
        let output = output.into();
        let name = output.name();
        let compression = Compression::of_name(Path::new(&name));
        let supported = compression.map_or(Ok(()), Compression::require);
        let kind = supported.and_then(|()| DestinationKind::of(output, stop));
        Ok(Destination {
            kind: kind.map_err(|cause| IoError::writing(&name, cause))?,
            compression,
            name,
            stop: stop.clone(),
        })
    }

    /// Starts writing.
    pub fn create(self) -> Result<Sink<'a>, IoError> {
        let (name, stop) = (self.name, &self.stop);
        let mut hidden = None;
        let open = || {
            let stream = match self.kind {
                DestinationKind::Replace(path) => {
                    let (file, created) = HiddenFile::create(path)?;
                    hidden = Some(created);
                    Receiver::File(Interruptible::new(file, stop))
                }
                DestinationKind::Open(file) => Receiver::File(Interruptible::new(file, stop)),
                DestinationKind::Writer(writer) => Receiver::Writer(writer),
            };
            Encoder::new(self.compression, stream)
        };
        let encoder = open().map_err(|cause| IoError::writing(&name, cause))?;
        Ok(Sink::new(name, encoder, hidden))
    }
}

impl<'a> DestinationKind<'a> {
    fn of(output: Output<'a>, stop: &Stop) -> io::Result<Self> {
        let is_stdout = is_standard_output(&output);
        match output {
            Output::Writer(_, writer) => Ok(DestinationKind::Writer(writer)),
            Output::Path(path) if !is_stdout => Self::at(&path, stop),
            _ => Stream::Output.to_file().map(DestinationKind::Open),
        }
    }

    fn at(path: &Path, stop: &Stop) -> io::Result<Self> {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) => {
                rustix::fs::access(path, Access::WRITE_OK)?;
                if metadata.file_type().is_fifo() {
                    return Ok(DestinationKind::Writer(Box::new(Fifo::start(path, stop)?)));
                }
                if !metadata.is_file() || is_descriptor(&resolve(path)?) {
                    return File::options()
                        .append(true)
                        .open(path)
                        .map(DestinationKind::Open);
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        // This hidden file only tests the folder, and is removed at once. So a run that gets
        // SIGKILL before it writes leaves nothing behind.
        let path = resolve(path)?;
        HiddenFile::create(path.clone())?;
        Ok(DestinationKind::Replace(path))
    }
}
