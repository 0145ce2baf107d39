//! Where temporary files go, and how much may be written there.
//!
//! A file has no name, and a folder is removed however the run ends.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{env, io};

use rustix::fs::{Access, access};

use super::cleanup::{self, Cleanup};
use super::error::IoError;
use super::memory::{self, Size};

/// Where systems that hold `/tmp` in memory want large temporary files.
const LARGE_FILES: &str = "/var/tmp";

/// The folder that `TMPDIR` names. Without it, `/tmp`, or `/var/tmp` if only that is on a disk.
pub fn folder() -> PathBuf {
    if let Some(named) = env::var_os("TMPDIR").filter(|named| !named.is_empty()) {
        return named.into();
    }
    let usual = Some(env::temp_dir()).filter(|usual| usual.is_absolute());
    let (usual, large) = (
        usual.unwrap_or_else(|| "/tmp".into()),
        Path::new(LARGE_FILES),
    );
    if is_memory(&usual) && !is_memory(large) && access(large, Access::WRITE_OK).is_ok() {
        return large.to_owned();
    }
    usual
}

/// How many bytes a run with this memory limit may spill to [`folder`]. There is a bound only if that
/// folder is held in memory, since on a full disk a write simply fails.
pub fn room(memory_limit: Size) -> Option<u64> {
    is_memory(&folder()).then(|| {
        // A run spills long before it reaches its limit, so at most a quarter is kept for the run
        // itself. If it grows beyond that, the watchdog ends it before memory is full.
        let available = memory::available().0;
        available - memory_limit.0.min(available / 4)
    })
}

/// A [`folder`] whose files are held in memory.
pub(super) struct MemoryFolder {
    path: PathBuf,
    /// The free blocks of its file system when it was found.
    free_blocks: Option<u64>,
    /// The memory that must stay free.
    margin: u64,
}

impl MemoryFolder {
    /// The temporary folder, if it is held in memory.
    pub(super) fn find() -> Option<Self> {
        let path = Some(folder()).filter(|folder| is_memory(folder))?;
        Some(MemoryFolder {
            free_blocks: free_blocks(&path),
            margin: memory::margin(memory::free()?),
            path,
        })
    }

    /// The bytes of memory that are still free, beyond the margin. If none are, and the files in
    /// the folder have grown, the folder is to blame, and the error is its path.
    pub(super) fn room(&self) -> Result<u64, PathBuf> {
        let has_grown = || self.free_blocks.is_none() || free_blocks(&self.path) < self.free_blocks;
        match memory::free().map_or(u64::MAX, |free| free.saturating_sub(self.margin)) {
            0 if has_grown() => Err(self.path.clone()),
            room => Ok(room),
        }
    }
}

/// The free blocks of a folder's file system, unless that has no size, as a ramfs.
fn free_blocks(folder: &Path) -> Option<u64> {
    let system = rustix::fs::statvfs(folder).ok()?;
    (system.f_blocks > 0).then_some(system.f_bfree)
}

#[cfg(target_os = "linux")]
fn is_memory(folder: &Path) -> bool {
    const TMPFS: u32 = 0x0102_1994;
    const RAMFS: u32 = 0x8584_58f6;
    rustix::fs::statfs(folder).is_ok_and(|system| matches!(system.f_type as u32, TMPFS | RAMFS))
}

#[cfg(not(target_os = "linux"))]
fn is_memory(_: &Path) -> bool {
    false
}

/// A file without a name in [`folder`].
pub fn file() -> Result<File, IoError> {
    tempfile::tempfile_in(folder()).map_err(cannot_write)
}

/// A file without a name in a folder of the caller's choice.
pub fn file_in(folder: &Path) -> Result<File, IoError> {
    tempfile::tempfile_in(folder).map_err(|cause| {
        IoError::writing(
            format_args!("a temporary file in {}", folder.display()),
            cause,
        )
    })
}

/// The error for a failed write under [`folder`].
pub fn cannot_write(cause: io::Error) -> IoError {
    let place = format!("a temporary file in {}", folder().display());
    IoError::writing(format_args!("{place} (TMPDIR names the folder)"), cause)
}

/// A new folder in [`folder`] that only its owner can enter. It is removed with all that it holds.
pub struct Folder {
    path: PathBuf,
    _removal: Cleanup,
}

impl Folder {
    /// Creates it.
    pub fn create() -> Result<Self, IoError> {
        let create = || {
            let mut builder = tempfile::Builder::new();
            let private = Permissions::from_mode(0o700);
            builder.prefix("drat2lrat-").permissions(private.clone());
            let created = builder.tempdir_in(std::path::absolute(folder())?)?;
            // The umask may have taken away some of the owner's own rights. A file system without
            // modes refuses the change, and is no worse for it.
            let _ = fs::set_permissions(&created, private);
            let path = created.keep();
            let to_remove = path.clone();
            Ok((path, move || remove(&to_remove)))
        };
        let (path, _removal) = cleanup::guard(create).map_err(cannot_write)?;
        Ok(Folder { path, _removal })
    }

    /// Where it is, as an absolute path.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Removes a folder in which others may still be creating files: other threads when the process is
/// ending, or a program that has left its process group. A new name stops those that use its path,
/// and the last files that they have made take several tries.
fn remove(folder: &Path) {
    let renamed = folder.with_extension("removed");
    let folder = fs::rename(folder, &renamed).map_or(folder, |()| &renamed);
    let is_refilled = |error: io::Error| error.kind() == io::ErrorKind::DirectoryNotEmpty;
    for _ in 0..100 {
        if !fs::remove_dir_all(folder).is_err_and(is_refilled) {
            break;
        }
    }
}

#[cfg(test)]
#[cfg(target_os = "linux")]
mod tests {
    use super::super::stop::Reason;
    use super::*;

    const SHARED_MEMORY: &str = "/dev/shm";

    #[test]
    fn a_tmpfs_is_memory() {
        assert!(is_memory(Path::new(SHARED_MEMORY)));
        assert!(!is_memory(Path::new("/proc")) && !is_memory(Path::new("/absent")));
    }

    #[test]
    fn a_folder_is_blamed_for_full_memory_only_if_its_files_have_grown() {
        let room = |margin, free_blocks| {
            let folder = MemoryFolder {
                path: SHARED_MEMORY.into(),
                free_blocks: Some(free_blocks),
                margin,
            };
            (folder.room()).map_err(|path| Reason::MemoryFolder(path).to_string())
        };
        assert!(room(0, u64::MAX).unwrap() > 0);
        assert_eq!(room(u64::MAX, 0), Ok(0));
        let message = room(u64::MAX, u64::MAX).unwrap_err();
        assert!(message.contains("temporary files in /dev/shm"), "{message}");
    }
}
