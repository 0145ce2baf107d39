//! The room that the tapes of one proof share, in memory and on disk.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::interface::error::Error;
use crate::interface::options::Options;

/// The tapes get one part in this many of the memory. The rest is for the live clauses.
const SHARE: u64 = 8;

/// A page of this many words fits in cache, unpacked and as text.
const PAGE_WORDS: u64 = 1 << 15;

#[derive(Debug)]
pub(crate) struct Budget {
    pub(super) memory: Room,
    pub(super) disk: Room,
    folder: PathBuf,
    /// A page ends with the record that brings it to this many words.
    pub(super) page_words: usize,
}

/// A number of bytes that are still free.
#[derive(Debug)]
pub(super) struct Room(AtomicU64);

impl Room {
    /// Takes so many bytes, if they are there.
    pub(super) fn take(&self, bytes: u64) -> bool {
        let rest = |free: u64| free.checked_sub(bytes);
        let taken = (self.0).fetch_update(Ordering::Relaxed, Ordering::Relaxed, rest);
        taken.is_ok()
    }

    pub(super) fn give_back(&self, bytes: u64) {
        self.0.fetch_add(bytes, Ordering::Relaxed);
    }
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Arc<Self> {
        let memory = options.memory.unwrap_or(u64::MAX);
        Arc::new(Budget {
            memory: Room((memory / SHARE).into()),
            disk: Room(options.spill_limit.unwrap_or(u64::MAX).into()),
            folder: (options.spill_folder.clone()).unwrap_or_else(std::env::temp_dir),
            // Every reader and writer holds a page, so little memory calls for small ones.
            page_words: (memory / 1024).clamp(64, PAGE_WORDS) as usize,
        })
    }

    /// A file without a name, which the system removes however the process ends.
    pub(super) fn file(&self) -> Result<File, Error> {
        tempfile::tempfile_in(&self.folder).map_err(Error::Spill)
    }
}
