//! The hidden file that an output is written to, until it is complete and can be renamed.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use crate::sys::cleanup::{self, Cleanup};

/// How the name of every hidden file starts.
pub(crate) const HIDDEN_PREFIX: &str = ".drat2lrat-";

/// A hidden file that will replace the file at `final_path`. Both are in the same folder.
pub(super) struct HiddenFile {
    pub(super) path: PathBuf,
    pub(super) final_path: PathBuf,
    /// Removes the hidden file however the run ends, unless it is dismissed.
    pub(super) removal: Cleanup,
}

impl HiddenFile {
    /// Creates the hidden file, with the permissions of the file that it will replace.
    pub(super) fn create(final_path: PathBuf) -> io::Result<(File, Self)> {
        let folder = final_path.parent().expect("a resolved path has a folder");
        let ((file, path), removal) = cleanup::guard(|| {
            let temporary = tempfile::Builder::new()
                .prefix(HIDDEN_PREFIX)
                .make_in(folder, |path| File::create_new(path))?;
            let (file, path) = temporary.keep()?;
            let to_remove = path.clone();
            Ok(((file, path), move || drop(fs::remove_file(to_remove))))
        })?;
        if let Ok(old) = final_path.metadata() {
            // Some file systems have no permissions to carry over.
            let _ = file.set_permissions(Permissions::from_mode(old.permissions().mode() & 0o777));
        }
        let hidden = HiddenFile {
            path,
            final_path,
            removal,
        };
        Ok((file, hidden))
    }
}
