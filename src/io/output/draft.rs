//! The hidden file that an output is written to.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use crate::sys::cleanup::{self, Cleanup};

/// The hidden file that will replace `path`.
pub(super) struct Draft {
    pub(super) hidden: PathBuf,
    pub(super) path: PathBuf,
    pub(super) removal: Cleanup,
}

impl Draft {
    pub(super) fn create(path: PathBuf) -> io::Result<(File, Self)> {
        let folder = path.parent().expect("a resolved path has a folder");
        let ((file, hidden), removal) = cleanup::guard(|| {
            let draft = tempfile::Builder::new()
                .prefix(".drat2lrat-")
                .make_in(folder, |hidden| File::create_new(hidden))?;
            let (file, hidden) = draft.keep()?;
            let doomed = hidden.clone();
            Ok(((file, hidden), move || drop(fs::remove_file(doomed))))
        })?;
        if let Ok(old) = path.metadata() {
            // Some file systems have no permissions to carry over.
            let _ = file.set_permissions(Permissions::from_mode(old.permissions().mode() & 0o777));
        }
        let draft = Draft {
            hidden,
            path,
            removal,
        };
        Ok((file, draft))
    }
}
