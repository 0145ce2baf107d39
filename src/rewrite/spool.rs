//! Files for what must be read twice, and writers whose errors say what was being written.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

use super::walk::Named;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::output::{Destination, Finished, Sink};
use crate::sys::error::IoError;
use crate::sys::temporary;

/// A writer whose errors carry an action, such as "cannot write proof.lrat", so that they can pass
/// through code that knows no names.
pub struct Labelled<W> {
    action: String,
    out: W,
}

impl<W> Labelled<W> {
    pub fn new(action: impl Display, out: W) -> Self {
        let action = action.to_string();
        Labelled { action, out }
    }

    fn label(&self, cause: io::Error) -> io::Error {
        IoError::new(&self.action, cause).into()
    }
}

impl<W: Write> Write for Labelled<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|cause| self.label(cause))
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes).map_err(|cause| self.label(cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|cause| self.label(cause))
    }
}

impl<F: Read + Seek + Send + 'static> Labelled<F> {
    /// All that was written, from the start, under a name.
    pub fn into_reader(mut self, name: &str) -> Result<Named<'static>> {
        self.out.rewind().map_err(|cause| self.label(cause))?;
        Ok(Named::new(name, self.out))
    }
}

/// Keeps the action of a labelled writer.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.downcast::<IoError>() {
            Ok(labelled) => labelled.into(),
            Err(cause) => Error::io("cannot write", cause),
        }
    }
}

/// An output that appears once it is finished and committed.
pub type Draft<'a> = Labelled<Sink<'a>>;

impl<'a> Draft<'a> {
    pub fn create(path: &Path, control: &Control) -> Result<Self> {
        Draft::start(Destination::prepare(path, control.stop())?)
    }

    pub fn start(destination: Destination<'a>) -> Result<Self> {
        let sink = destination.create()?;
        Ok(Labelled::new(format!("cannot write {}", sink.name()), sink))
    }

    pub fn finish(self) -> Result<Finished> {
        Ok(self.out.finish()?)
    }
}

/// A temporary file without a name, so that it is gone however the run ends.
pub type Spool = Labelled<BufWriter<File>>;

impl Spool {
    pub fn create_in(folder: &Path) -> Result<Self> {
        let action = format!("cannot write a temporary file in {}", folder.display());
        let file = temporary::file_in(folder)?;
        Ok(Labelled::new(
            action,
            BufWriter::with_capacity(64 << 10, file),
        ))
    }

    /// All that was written, from the start, under a name. Only the latest reader may be used.
    pub fn read_as(&mut self, name: &str) -> Result<Named<'static>> {
        self.flush()?;
        let file = (self.out.get_ref().try_clone()).map_err(|cause| self.label(cause))?;
        Labelled::new(&self.action, file).into_reader(name)
    }
}
