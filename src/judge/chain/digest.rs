//! SHA-256 of the plain bytes of a file, after any decompression.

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
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Digest(String);

impl Digest {
    pub fn of(source: Source) -> Result<Self> {
        Tap::on(source).1.finish()
    }

    /// That of [`REFUTED`].
    pub fn of_refuted() -> Self {
        Digest(format!("{:x}", Sha256::digest(REFUTED)))
    }
}

/// Hashes the very bytes that another reader gets, so a file that changes meanwhile fools nobody.
#[derive(Clone)]
pub struct Tap(Arc<Mutex<(Source, Sha256)>>);

impl Tap {
    /// Returns the source to hand on, and the tap.
    pub fn on(source: Source) -> (Source, Tap) {
        let name = source.name.clone();
        let tap = Tap(Arc::new(Mutex::new((source, Sha256::new()))));
        (Source::new(name, tap.clone()), tap)
    }

    /// Hashes what the reader has left unread, once it is done.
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

impl Read for Tap {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (source, hasher) = &mut *self.lock();
        let count = source.read(buffer)?;
        hasher.update(&buffer[..count]);
        Ok(count)
    }
}
