//! The private folder in which a certified checker works. No path of the user's reaches it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::sys::temporary;

pub const FORMULA: &str = "formula.cnf";
pub const TARGET: &str = "target.cnf";
pub const PROOF: &str = "proof.lrat";

/// It is removed when this is dropped.
pub struct Folder(temporary::Folder);

impl Folder {
    pub fn new() -> Result<Self> {
        let created = temporary::Folder::create();
        created.map(Folder).map_err(|it| cannot_write(it.cause))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path().join(name)
    }

    pub fn create(&self, name: &str) -> Result<File> {
        File::create(self.join(name)).map_err(cannot_write)
    }

    pub fn open(&self, name: &str) -> Result<File> {
        File::open(self.join(name)).map_err(cannot_read)
    }
}

pub fn cannot_write(cause: io::Error) -> Error {
    Error::io(
        "cannot write the certified checker's input under TMPDIR",
        cause,
    )
}

pub fn cannot_read(cause: io::Error) -> Error {
    Error::io(
        "cannot read the certified checker's files under TMPDIR",
        cause,
    )
}

/// A reader that copies what passes through it. The receiver is opened just before the first read.
pub struct Tee<R, W, F> {
    source: R,
    open: F,
    copy: Option<Result<W>>,
}

impl<R: Read, W: Write, F: FnMut() -> Result<W>> Tee<R, W, F> {
    pub fn new(source: R, open: F) -> Self {
        let copy = None;
        Tee { source, open, copy }
    }

    /// The receiver, unless nothing was read. A failure to copy stops the reading, but only this
    /// tells its cause, so that it is not taken for a fault of the source.
    pub fn into_copy(self) -> Result<Option<W>> {
        self.copy.transpose()
    }
}

impl<R: Read, W: Write, F: FnMut() -> Result<W>> Read for Tee<R, W, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Ok(copy) = self.copy.get_or_insert_with(&mut self.open) {
            let count = self.source.read(buffer)?;
            match copy.write_all(&buffer[..count]) {
                Ok(()) => return Ok(count),
                Err(cause) => self.copy = Some(Err(cannot_write(cause))),
            }
        }
        Err(io::Error::other("the copy failed"))
    }
}
