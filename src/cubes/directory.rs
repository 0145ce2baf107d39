//! The work directory of a run with cubes. `docs/cubes.md` describes its format.
//!
//! Its log only grows, and a certificate appears whole, and is synced, before the line that names
//! it. So the directory is in order wherever a run is stopped.

use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{self, Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::log::{KeptFile, LogEntry, LogReader, LogWriter, open_regular};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::output::{Destination, HIDDEN_PREFIX, commit_durably, sync_folder_of};
use crate::sys::error::{Context, IoError};
use crate::sys::lock::FolderLock;
use crate::work::lock_directory;

const MANIFEST: &str = "cubes.json";
const LOG: &str = "log.jsonl";
const CERTIFICATES: &str = "certificates";
const BATCHES: &str = "batches";

const FORMAT: &str = "drat2lrat cubes";
const VERSION: u64 = 1;

/// Says what the directory is.
#[derive(Serialize, Deserialize)]
struct CubesManifest {
    format: String,
    version: u64,
}

/// A directory whose manifest is of a version that can be read.
pub struct CubeDirectory {
    pub path: PathBuf,
}

impl CubeDirectory {
    /// Opens a directory for reading.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(MANIFEST);
        if path.is_dir() && !file.exists() {
            return Err(Error::Usage(format!(
                "{} is a directory, but not one that solve --cubes has written: it has no {MANIFEST}",
                path.display()
            )));
        }
        let manifest: CubesManifest = read_json(&file)?;
        let problem = match (&*manifest.format, manifest.version) {
            (FORMAT, VERSION) => return Ok(CubeDirectory { path: path.into() }),
            (FORMAT, version) => {
                format!("it has version {version}, and this release reads only version {VERSION}")
            }
            _ => format!("its format is not {FORMAT:?}"),
        };
        Err(Error::malformed(file.display(), problem))
    }

    /// Opens or creates a directory for a run, and waits until no other run is using it.
    pub fn acquire(path: &Path, control: &Control) -> Result<(Self, FolderLock)> {
        let lock = lock_directory(path, "receipts", control)?;
        let manifest = path.join(MANIFEST);
        if !manifest.exists() {
            let ours = [LOG, CERTIFICATES, BATCHES];
            if let Some(name) = ours.iter().find(|name| path.join(name).exists()) {
                return Err(Error::Usage(format!(
                    "{} holds {name} but no {MANIFEST}; name another directory with --work",
                    path.display()
                )));
            }
            let (format, version) = (FORMAT.to_owned(), VERSION);
            write_json(&manifest, &CubesManifest { format, version }, control)?;
            (path::absolute(path).and_then(|path| sync_folder_of(&path)))
                .map_err(|cause| IoError::writing(path.display(), cause))?;
        }
        Ok((CubeDirectory::open(path)?, lock))
    }

    /// Hands over the entries of the log, and says if lines are damaged.
    pub fn read_log(&self, control: &Control, mut take: impl FnMut(LogEntry)) -> Result<()> {
        let path = self.path.join(LOG);
        let mut log = LogReader::new(path.clone());
        log.read(control, |entry| {
            take(entry);
            Ok(())
        })?;
        if log.damaged_lines > 0 {
            let (path, count) = (path.display(), log.damaged_lines);
            control.note(format_args!("{path}: passed over {count} damaged lines"));
        }
        Ok(())
    }

    pub fn log_writer(&self) -> Result<LogWriter> {
        LogWriter::open(&self.path.join(LOG))
    }

    /// Creates the folder of certificates if need be, and removes the unfinished files of a run
    /// that was killed. Returns its absolute path.
    pub fn prepare_certificates(&self) -> Result<PathBuf> {
        let folder = self.path.join(CERTIFICATES);
        let prepare = || -> io::Result<PathBuf> {
            let folder = path::absolute(&folder)?;
            fs::create_dir_all(&folder)?;
            sync_folder_of(&folder)?;
            for entry in fs::read_dir(&folder)? {
                let entry = entry?;
                if (entry.file_name().as_encoded_bytes()).starts_with(HIDDEN_PREFIX.as_bytes()) {
                    let _ = fs::remove_file(entry.path());
                }
            }
            Ok(folder)
        };
        Ok(prepare().context(|| format!("cannot write to {}", folder.display()))?)
    }

    /// The path of a kept file and its present size. `None` unless it is a regular file in the
    /// folder of certificates.
    pub fn find(&self, kept: &KeptFile) -> Option<(PathBuf, u64)> {
        let path = self.path.join(CERTIFICATES).join(&kept.file);
        let metadata = (!kept.file.contains('/')).then(|| path.metadata().ok())??;
        metadata.is_file().then_some((path, metadata.len()))
    }

    /// The folder of the files that go to the tasks on a cluster, and come from them.
    pub fn batches(&self) -> PathBuf {
        self.path.join(BATCHES)
    }
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let mut bytes = Vec::new();
    let read = open_regular(path).and_then(|mut file| file.read_to_end(&mut bytes));
    read.map_err(|cause| IoError::reading(path.display(), cause))?;
    serde_json::from_slice(&bytes).map_err(|problem| Error::malformed(path.display(), problem))
}

pub fn write_json(path: &Path, value: &impl Serialize, control: &Control) -> Result<()> {
    let mut text = serde_json::to_vec(value).expect("every file has a form in JSON");
    text.push(b'\n');
    write_durably(path, &text, control)
}

/// Writes a file that appears whole or not at all, and is compressed if its name asks for that.
pub fn write_durably(path: &Path, bytes: &[u8], control: &Control) -> Result<()> {
    let mut file = Destination::prepare(path, control.stop())?.create()?;
    (file.write_all(bytes)).map_err(|cause| IoError::writing(path.display(), cause))?;
    Ok(commit_durably([file.finish()?])?)
}

/// The entries of a folder, which need not exist.
pub fn entries_of(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder).and_then(|list| list.map(|it| Ok(it?.path())).collect());
    match paths {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        paths => Ok(paths.map_err(|cause| IoError::reading(folder.display(), cause))?),
    }
}
