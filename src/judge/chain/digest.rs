//! SHA-256 of the plain bytes of a file, after any decompression.

use std::fmt::{self, Display};
use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

use crate::error::Result;
use crate::judge::input::source::Source;
use crate::sys::error::IoError;

/// The formula that a refutation ends in.
pub const REFUTED: &str = "p cnf 0 1\n0\n";

/// A SHA-256 in hexadecimal, as `sha256sum` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest(String);

impl Digest {
    /// Reads a source to its end, and returns its digest.
    pub fn of(source: Source) -> Result<Self> {
        HashingReader::on(source).1.finish()
    }

    /// The digest of [`REFUTED`].
    pub fn of_refuted() -> Self {
        Digest::of_bytes(REFUTED)
    }

    pub fn of_bytes(bytes: impl AsRef<[u8]>) -> Self {
        Digest(format!("{:x}", Sha256::digest(bytes)))
    }
}

impl Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Hashes the bytes of a source as other code reads them. So the digest is that of the bytes that
/// were checked, even if the file changes meanwhile.
#[derive(Clone)]
pub struct HashingReader(Arc<Mutex<(Source, Sha256)>>);

impl HashingReader {
    /// Returns the source to hand on, and a handle from which to get its digest.
    pub fn on(source: Source) -> (Source, HashingReader) {
        let name = source.name.clone();
        let reader = HashingReader(Arc::new(Mutex::new((source, Sha256::new()))));
        (Source::new(name, reader.clone()), reader)
    }

    /// Hashes what has been left unread, and returns the digest. Call this when the reading is done.
    pub fn finish(self) -> Result<Digest> {
        let (source, hasher) = &mut *self.lock();
        let mut rest = io::BufReader::with_capacity(64 << 10, &mut *source);
        io::copy(&mut rest, hasher).map_err(|cause| IoError::reading(&source.name, cause))?;
        Ok(Digest(format!("{:x}", hasher.finalize_reset())))
    }

    fn lock(&self) -> MutexGuard<'_, (Source, Sha256)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Read for HashingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (source, hasher) = &mut *self.lock();
        let count = source.read(buffer)?;
        hasher.update(&buffer[..count]);
        Ok(count)
    }
}
