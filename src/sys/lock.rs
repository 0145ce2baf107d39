//! A lock that keeps two runs from working in one folder at a time.
//!
//! The lock is the system's `flock` on a file in the folder. The system releases it when its
//! process ends, however that happens, so it cannot go stale. The file itself means nothing. It is
//! there because NFS shares only the locks of regular files between machines.
//!
//! The holder removes the file before it lets go. So a run that has waited checks that the file
//! that it has locked is still the one in the folder, and else starts again.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::io::Errno;

use super::cleanup::{self, Cleanup};
use super::stop::{Stop, TICK};

/// The name of the file that is locked.
const LOCK_FILE: &str = "drat2lrat.lock";

/// The sole right to a folder, among the runs that ask for it. Dropping this gives it up.
#[must_use = "dropping a FolderLock releases it"]
pub struct FolderLock {
    _release: Cleanup,
    is_held: bool,
}

impl FolderLock {
    /// Locks a folder that exists. If another run has it, this calls `on_wait` once, and waits
    /// until that run is done or `stop` is raised.
    pub fn acquire(folder: &Path, stop: &Stop, on_wait: impl FnOnce()) -> io::Result<Self> {
        let path = std::path::absolute(folder)?.join(LOCK_FILE);
        let mut on_wait = Some(on_wait);
        loop {
            let file = open(&path)?;
            let is_held = match file.try_lock() {
                Ok(()) if is_file_at(&file, &path)? => true,
                Ok(()) => continue,
                Err(TryLockError::WouldBlock) => {
                    if let Some(on_wait) = on_wait.take() {
                        on_wait();
                    }
                    stop.sleep(TICK)?;
                    continue;
                }
                Err(TryLockError::Error(cause)) if has_no_locks(&cause) => false,
                Err(TryLockError::Error(cause)) => return Err(cause),
            };
            let _release = cleanup::on_end(move || {
                let _ = fs::remove_file(path);
                drop(file);
            });
            return Ok(FolderLock { _release, is_held });
        }
    }

    /// False on a file system that has no locks, where nothing keeps another run out.
    pub fn is_held(&self) -> bool {
        self.is_held
    }
}

/// NFS locks only a file that is open for writing. Elsewhere reading is enough, which serves for
/// the file of another user.
fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    match options.read(true).append(true).create(true).open(path) {
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => {
            File::open(path).map_err(|_| cause)
        }
        opened => opened,
    }
}

/// Whether `path` still leads to an open file.
fn is_file_at(file: &File, path: &Path) -> io::Result<bool> {
    let identity = |metadata: fs::Metadata| (metadata.dev(), metadata.ino());
    match fs::metadata(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
        named => Ok(file.metadata().map(identity).ok() == Some(identity(named?))),
    }
}

/// Whether a lock has failed because the file system has none, as Lustre without `flock`.
fn has_no_locks(cause: &io::Error) -> bool {
    let unsupported = [Errno::NOSYS, Errno::NOLCK, Errno::NOTSUP, Errno::OPNOTSUPP];
    Errno::from_io_error(cause).is_some_and(|errno| unsupported.contains(&errno))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::super::stop::Reason;
    use super::super::thread::on_several;
    use super::*;

    #[test]
    fn only_one_holds_the_lock_at_a_time_and_no_file_stays() {
        let (folder, is_taken) = (tempfile::tempdir().unwrap(), AtomicBool::new(false));
        on_several(4, || {
            for _ in 0..50 {
                let _lock = FolderLock::acquire(folder.path(), &Stop::default(), || {}).unwrap();
                assert!(!is_taken.swap(true, SeqCst));
                std::thread::yield_now();
                is_taken.store(false, SeqCst);
            }
        });
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn a_stop_ends_the_wait() {
        let (folder, stop) = (tempfile::tempdir().unwrap(), Stop::default());
        let first = FolderLock::acquire(folder.path(), &stop, || unreachable!()).unwrap();
        assert!(first.is_held());
        let second = FolderLock::acquire(folder.path(), &stop, || stop.raise(Reason::Cancelled));
        assert!(second.is_err());
    }
}
