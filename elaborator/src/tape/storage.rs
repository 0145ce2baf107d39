//! Where the packed pages of a proof's tapes are kept: in memory, or in temporary files.
//!
//! All tapes of a proof share one [`Budget`]. A page stays in memory while the tapes are small. Past
//! [`Budget::spill_start`] it goes to a temporary file if that works, and past the tapes' share of
//! the memory limit it must. A page gives its room back when the last tape that has it is dropped.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::interface::error::Error;
use crate::interface::options::Options;
use crate::interface::tuning::fixed::{PAGE_WORDS, SPILL_FILE_BYTES};

#[derive(Debug)]
pub(crate) struct Budget {
    memory: Arc<Usage>,
    /// The tapes never hold more bytes in memory than this.
    memory_limit: u64,
    /// Beyond this many bytes in memory, pages go to temporary files unless that fails.
    spill_start: u64,
    /// Whether a temporary file has failed, so that only a forced spill tries again.
    has_spill_failed: AtomicBool,
    disk: Arc<Usage>,
    disk_limit: u64,
    folder: PathBuf,
    /// The file that takes the next page.
    file: Mutex<Weak<SpillFile>>,
    /// A page ends with the record that brings it to this many words.
    pub(super) page_words: usize,
}

/// How many bytes are in use.
#[derive(Debug, Default)]
struct Usage(AtomicU64);

/// Bytes that count as used until this is dropped.
#[derive(Debug)]
pub(super) struct Reservation {
    usage: Arc<Usage>,
    bytes: u64,
}

impl Reservation {
    fn empty(usage: &Arc<Usage>) -> Self {
        Reservation {
            usage: Arc::clone(usage),
            bytes: 0,
        }
    }

    /// Reserves more bytes and returns true, unless the total use would exceed `limit`.
    fn grow(&mut self, bytes: u64, limit: u64) -> bool {
        let sum = |used: u64| Some(used + bytes).filter(|&sum| sum <= limit);
        let fits = self.usage.0.fetch_update(Relaxed, Relaxed, sum).is_ok();
        if fits {
            self.bytes += bytes;
        }
        fits
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.usage.0.fetch_sub(self.bytes, Relaxed);
    }
}

/// A file without a name, which the system removes however the process ends. It has as many bytes
/// as are reserved.
#[derive(Debug)]
pub(super) struct SpillFile(Mutex<(File, Reservation)>);

/// The bytes of one packed page.
#[derive(Debug)]
pub(super) enum StoredPage {
    Memory {
        bytes: Box<[u8]>,
        _reservation: Reservation,
    },
    Disk {
        file: Arc<SpillFile>,
        offset: u64,
        len: usize,
    },
}

impl StoredPage {
    /// The bytes. Those from a file are read into `buffer`.
    pub(super) fn fetch<'a>(&'a self, buffer: &'a mut Vec<u8>) -> io::Result<&'a [u8]> {
        match self {
            StoredPage::Memory { bytes, .. } => Ok(bytes),
            StoredPage::Disk { file, offset, len } => {
                buffer.resize(*len, 0);
                let (file, _) = &mut *file.0.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(*offset))?;
                file.read_exact(buffer)?;
                Ok(buffer)
            }
        }
    }
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Arc<Self> {
        let memory_limit = options.tape_memory();
        Arc::new(Budget {
            memory: Arc::default(),
            memory_limit,
            spill_start: options.spill_start().min(memory_limit),
            has_spill_failed: AtomicBool::new(false),
            disk: Arc::default(),
            disk_limit: options.spill_limit.unwrap_or(u64::MAX),
            folder: (options.spill_folder.clone()).unwrap_or_else(std::env::temp_dir),
            file: Mutex::default(),
            // Every reader and writer holds a page, so little memory calls for small ones.
            page_words: (memory_limit / 128).clamp(64, PAGE_WORDS) as usize,
        })
    }

    /// Stores a page in memory or in a file, whichever the budget allows.
    pub(super) fn store(&self, bytes: &[u8]) -> Result<StoredPage, Error> {
        let limit = match self.has_spill_failed.load(Relaxed) {
            true => self.memory_limit,
            false => self.spill_start,
        };
        if let Some(page) = self.keep(bytes, limit) {
            return Ok(page);
        }
        self.spill(bytes).or_else(|error| {
            self.has_spill_failed.store(true, Relaxed);
            self.keep(bytes, self.memory_limit).ok_or(error)
        })
    }

    /// Stores a page in memory, unless the tapes would then hold more than `limit` bytes there.
    fn keep(&self, bytes: &[u8], limit: u64) -> Option<StoredPage> {
        let mut reservation = Reservation::empty(&self.memory);
        let fits = reservation.grow(bytes.len() as u64, limit);
        fits.then(|| StoredPage::Memory {
            bytes: bytes.into(),
            _reservation: reservation,
        })
    }

    /// Stores a page in a temporary file.
    pub(super) fn spill(&self, bytes: &[u8]) -> Result<StoredPage, Error> {
        let mut current = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let shared = match current.upgrade() {
            Some(file) => file,
            None => {
                let file = tempfile::tempfile_in(&self.folder).map_err(Error::Spill)?;
                let empty = Reservation::empty(&self.disk);
                Arc::new(SpillFile(Mutex::new((file, empty))))
            }
        };
        let mut guard = shared.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (file, reservation) = &mut *guard;
        let offset = reservation.bytes;
        if !reservation.grow(bytes.len() as u64, self.disk_limit) {
            return Err(Error::SpillLimit);
        }
        file.seek(SeekFrom::Start(offset)).map_err(Error::Spill)?;
        file.write_all(bytes).map_err(Error::Spill)?;
        let is_full = reservation.bytes >= SPILL_FILE_BYTES.max(self.disk.0.load(Relaxed) / 16);
        drop(guard);
        *current = match is_full {
            true => Weak::new(),
            false => Arc::downgrade(&shared),
        };
        Ok(StoredPage::Disk {
            file: shared,
            offset,
            len: bytes.len(),
        })
    }
}
