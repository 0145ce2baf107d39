//! The directory in which a run keeps its work, and which only one run may use at a time.

use std::fs;
use std::path::Path;

use crate::control::Control;
use crate::error::Result;
use crate::sys::error::Context;
use crate::sys::lock::FolderLock;

/// Creates a work directory if need be, and waits until no other run is using it. `content` says
/// what it is for, such as "parts".
pub fn lock_directory(path: &Path, content: &str, control: &Control) -> Result<FolderLock> {
    let name = path.display();
    let on_wait = || {
        control.note(format_args!(
            "{name} is in use by another run; waiting for it"
        ))
    };
    let lock = fs::create_dir_all(path)
        .and_then(|()| FolderLock::acquire(path, control.stop(), on_wait))
        .context(|| format!("cannot write {content} to {name}"))?;
    if !lock.is_held() {
        control.note(format_args!(
            "{name} is on a file system without locks, so see that no other run uses it"
        ));
    }
    Ok(lock)
}
