//! The private folder in which ACL2 or cake_lpr works. No path of the user's reaches it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::sys::temporary;

pub const FORMULA: &str = "formula.cnf";
pub const TARGET: &str = "target.cnf";
pub const PROOF: &str = "proof.lrat";

/// It is removed when this is dropped.
pub struct WorkFolder(temporary::Folder);

impl WorkFolder {
    pub fn new() -> Result<Self> {
        let created = temporary::Folder::create();
        created.map(WorkFolder).map_err(|it| cannot_write(it.cause))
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

/// A reader that copies to a file what passes through it.
pub struct Tee<R> {
    source: R,
    copy: io::Result<File>,
}

impl<R: Read> Tee<R> {
    pub fn new(source: R, copy: File) -> Self {
        let copy = Ok(copy);
        Tee { source, copy }
    }

    /// Fails if the copy did. That has stopped the reading too, but only this tells its cause, so
    /// that it is not taken for a fault of the source.
    pub fn finish(self) -> Result<()> {
        self.copy.map(drop).map_err(cannot_write)
    }
}

impl<R: Read> Read for Tee<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Ok(copy) = &mut self.copy {
            let count = self.source.read(buffer)?;
            match copy.write_all(&buffer[..count]) {
                Ok(()) => return Ok(count),
                Err(cause) => self.copy = Err(cause),
            }
        }
        Err(io::Error::other("the copy failed"))
    }
}
