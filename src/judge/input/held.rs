//! An input that is kept in memory, so that it can be read again.
//!
//! A file could change between two readings, and a pipe cannot be read twice. These bytes stay as
//! they were first read, whatever another program does.

use std::io::{Cursor, Read};
use std::sync::Arc;

use super::source::Source;
use crate::sys::error::IoError;

/// All bytes of a [`Source`]. Its clones share them.
#[derive(Clone)]
pub struct HeldInput {
    name: String,
    bytes: Arc<Vec<u8>>,
}

impl HeldInput {
    /// Reads the source to its end.
    pub fn read(mut source: Source) -> Result<Self, IoError> {
        let mut bytes = Vec::new();
        let read = source.read_to_end(&mut bytes);
        read.map_err(|cause| IoError::reading(&source.name, cause))?;
        Ok(HeldInput::new(source.name, bytes))
    }

    /// Holds bytes that are already in memory.
    pub fn new(name: impl Into<String>, mut bytes: Vec<u8>) -> Self {
        bytes.shrink_to_fit();
        HeldInput {
            name: name.into(),
            bytes: Arc::new(bytes),
        }
    }

    /// Its name in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A source that gives the bytes from their start.
    pub fn source(&self) -> Source {
        Source::new(&self.name, Cursor::new(self.clone()))
    }
}

impl AsRef<[u8]> for HeldInput {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}
