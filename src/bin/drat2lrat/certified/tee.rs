//! A reader that copies what passes through it.

use std::io::{self, Read, Write};

use anyhow::{Context, Result};

use super::CANNOT_WRITE;

/// The receiver of the copy is opened just before the first read.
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
            match copy.write_all(&buffer[..count]).context(CANNOT_WRITE) {
                Ok(()) => return Ok(count),
                Err(error) => self.copy = Some(Err(error)),
            }
        }
        Err(io::Error::other("the copy failed"))
    }
}
