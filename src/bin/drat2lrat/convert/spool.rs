//! Files for what must be read twice, and writers whose errors say what was being written.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::files::{Destination, Finished, Output, Source};

/// A writer whose errors start with a label, so that they can pass through code that knows no names.
pub struct Labelled<W> {
    label: String,
    out: W,
}

impl<W> Labelled<W> {
    fn explain(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("{}: {error}", self.label))
    }
}

impl<W: Write> Write for Labelled<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.explain(error))
    }
}

/// An output that appears once it is finished and committed.
pub type Sink = Labelled<Output>;

impl Sink {
    pub fn create(destination: Destination) -> Result<Self> {
        let out = destination.create()?;
        let label = out.cannot_write();
        Ok(Labelled { label, out })
    }

    pub fn finish(self) -> Result<Finished> {
        self.out.finish()
    }
}

/// A file without a name, which is gone however the run ends.
pub type Spool = Labelled<BufWriter<File>>;

impl Spool {
    pub fn create_in(folder: &Path) -> Result<Self> {
        let label = format!("cannot write a temporary file in {}", folder.display());
        let out = BufWriter::new(tempfile::tempfile_in(folder).context(label.clone())?);
        Ok(Labelled { label, out })
    }

    /// All that was written, from the start, under a name. Only the latest reader may be used.
    pub fn read_as(&mut self, name: &str) -> Result<Source> {
        self.flush()?;
        let file = self.out.get_ref().try_clone();
        let rewound = file.and_then(|mut file| file.rewind().map(|()| file));
        Ok(Source::new(name, rewound.map_err(|e| self.explain(e))?))
    }
}

/// Copies a source to a writer that labels its own errors.
pub fn copy(mut source: Source, out: &mut impl Write) -> Result<()> {
    let mut buffer = vec![0; 64 << 10];
    loop {
        match source.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => out.write_all(&buffer[..count])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error).context(format!("cannot read {}", source.name)),
        }
    }
}
