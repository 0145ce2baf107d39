//! A file that only grows, with one JSON value on each line.
//!
//! A line is written at once, so it survives a kill. Lines are synced to the disk together, so a
//! power cut costs about a second of work. A crash may leave a line cut or garbled. Readers pass
//! over such a line, and the next writer starts a new one after it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom, Write};
use std::os::unix::fs::FileExt;
use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::control::Control;
use crate::error::Result;
use crate::io::output::{sync, sync_folder_of};
use crate::judge::chain::digest::Digest;
use crate::judge::cubes::cube::Cube;
use crate::judge::cubes::receipt::CubeReceipt;
use crate::sys::error::{Context, IoError};

/// The longest that a line waits for its sync.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// A line in the log of a work directory.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LogEntry {
    /// The proved checker has accepted a certificate.
    Proved(LoggedReceipt),
    /// The cuber has made these cubes of the subproblem whose receipt would have the digest `of`.
    Split { of: Digest, cubes: Vec<Cube> },
    /// A solver has found these literals for the formula with this digest.
    Model { formula: Digest, literals: Vec<i32> },
}

/// A receipt, and the files that were kept for it.
#[derive(Serialize, Deserialize)]
pub struct LoggedReceipt {
    pub receipt: CubeReceipt,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<KeptFile>,
    /// The copy of the target of a transformation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<KeptFile>,
}

impl LoggedReceipt {
    /// The files that a referee needs, or `None` if they were not kept.
    pub fn files(&self) -> Option<impl Iterator<Item = &KeptFile>> {
        let has_target = self.receipt.target().is_some();
        let certificate =
            (self.certificate.as_ref()).filter(|_| has_target == self.target.is_some());
        Some([certificate?].into_iter().chain(&self.target))
    }
}

/// A file in the folder of certificates.
#[derive(Serialize, Deserialize)]
pub struct KeptFile {
    pub file: String,
    pub bytes: u64,
}

/// The writing end of a log.
pub struct LogWriter {
    path: PathBuf,
    file: File,
    /// When the oldest line was written that is not synced.
    unsynced_since: Option<Instant>,
}

impl LogWriter {
    /// Opens or creates a log.
    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            let mut options = File::options();
            let mut file = options.read(true).append(true).create(true).open(path)?;
            let mut last = [b'\n'];
            match file.metadata()?.len().checked_sub(1) {
                Some(end) => file.read_exact_at(&mut last, end)?,
                None => sync_folder_of(&path::absolute(path)?)?,
            }
            if last != [b'\n'] {
                file.write_all(b"\n")?;
            }
            Ok(file)
        };
        Ok(LogWriter {
            file: open().map_err(|cause| IoError::writing(path.display(), cause))?,
            path: path.to_owned(),
            unsynced_since: None,
        })
    }

    pub fn append(&mut self, value: &impl Serialize) -> Result<()> {
        let mut line = serde_json::to_vec(value).expect("every line has a form in JSON");
        line.push(b'\n');
        self.unsynced_since.get_or_insert_with(Instant::now);
        let written = self.file.write_all(&line);
        Ok(written.context(|| format!("cannot write {}", self.path.display()))?)
    }

    /// Syncs the lines if one of them has waited long enough.
    pub fn sync_if_due(&mut self) -> Result<()> {
        match self.unsynced_since {
            Some(since) if since.elapsed() >= SYNC_INTERVAL => self.sync(),
            _ => Ok(()),
        }
    }

    /// Waits until all lines would survive a power cut.
    pub fn sync(&mut self) -> Result<()> {
        let synced = (self.unsynced_since.take()).map_or(Ok(()), |_| sync(&self.file));
        Ok(synced.context(|| format!("cannot write {}", self.path.display()))?)
    }
}

/// The reading end of a log, which may still be growing, or not exist yet.
pub struct LogReader {
    path: PathBuf,
    /// How many bytes have been read.
    offset: u64,
    /// How many of their lines could not be parsed.
    pub damaged_lines: u64,
}

impl LogReader {
    pub fn new(path: PathBuf) -> Self {
        LogReader {
            path,
            offset: 0,
            damaged_lines: 0,
        }
    }

    /// Hands over the values of the whole lines that have been added since the last call.
    pub fn read<T: DeserializeOwned>(
        &mut self,
        control: &Control,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let unreadable = |cause| IoError::reading(self.path.display(), cause);
        let mut file = match open_regular(&self.path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
            opened => BufReader::new(opened.map_err(unreadable)?),
        };
        (file.seek(SeekFrom::Start(self.offset))).map_err(unreadable)?;
        let mut line = Vec::new();
        while file.read_until(b'\n', &mut line).map_err(unreadable)? > 0 && line.ends_with(b"\n") {
            control.proceed()?;
            self.offset += line.len() as u64;
            match serde_json::from_slice(&line) {
                Ok(value) => take(value)?,
                Err(_) => self.damaged_lines += 1,
            }
            line.clear();
        }
        Ok(())
    }
}

/// Opens a file, and refuses a FIFO or a device, which might never end.
pub fn open_regular(path: &Path) -> io::Result<File> {
    match path.metadata()?.is_file() {
        true => File::open(path),
        false => Err(io::Error::other("it is no regular file")),
    }
}
