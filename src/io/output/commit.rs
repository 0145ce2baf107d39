//! Putting outputs in their places, and making sure of them before an input is deleted.

use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use super::draft::Draft;
use crate::io::path::Identity;
use crate::sys::cleanup;
use crate::sys::error::IoError;
use crate::sys::stdio::Stream;

/// A complete output that is not yet in its place.
#[must_use = "an output appears only when it is committed"]
pub struct Finished {
    pub(super) name: String,
    pub(super) draft: Option<Draft>,
    /// A regular file that was written through a descriptor of the caller's.
    pub(super) in_place: Option<File>,
}

impl Finished {
    /// Does something to the hidden file, if there is one.
    fn on_draft(&self, action: impl FnOnce(&Draft) -> io::Result<()>) -> Result<(), IoError> {
        let done = self.draft.as_ref().map_or(Ok(()), action);
        done.map_err(|cause| IoError::writing(&self.name, cause))
    }

    /// Waits until the content would survive a power cut.
    fn sync(&self) -> Result<(), IoError> {
        let synced = self.in_place.as_ref().map_or(Ok(()), sync_with_folder);
        synced.map_err(|cause| IoError::writing(&self.name, cause))?;
        self.on_draft(|draft| sync(&File::options().write(true).open(&draft.hidden)?))
    }
}

/// Puts outputs in their places. No signal or limit gets between two of them.
pub fn commit(outputs: impl IntoIterator<Item = Finished>) -> Result<(), IoError> {
    let outputs = Vec::from_iter(outputs);
    let rename = |draft: &Draft| fs::rename(&draft.hidden, &draft.path);
    cleanup::uninterrupted(|| (outputs.iter()).try_for_each(|output| output.on_draft(rename)))?;
    for draft in outputs.into_iter().filter_map(|output| output.draft) {
        draft.removal.dismiss();
    }
    Ok(())
}

/// Like [`commit`], and waits until contents and names would survive a power cut.
pub fn commit_durably(outputs: impl IntoIterator<Item = Finished>) -> Result<(), IoError> {
    let outputs = Vec::from_iter(outputs);
    outputs.iter().try_for_each(Finished::sync)?;
    let drafts = outputs.iter().filter_map(|output| output.draft.as_ref());
    let paths = Vec::from_iter(drafts.map(|draft| draft.path.clone()));
    commit(outputs)?;
    (paths.iter())
        .try_for_each(|path| sync_folder_of(path).map_err(|e| IoError::writing(path.display(), e)))
}

/// Deletes an input once the report, which went to `report`, would survive a power cut. Returns
/// false for what is left alone: a link, anything but a regular file, and the report's own file.
pub fn delete_input(path: &Path, report: Stream) -> io::Result<bool> {
    // `/dev/stdin` is a link.
    let is_file = !path.is_symlink() && path.is_file();
    if !is_file || Identity::of_path(path) == Identity::of_stream(report) {
        return Ok(false);
    }
    let report = report.to_file()?;
    if report.metadata()?.is_file() {
        sync_with_folder(&report)?;
    }
    fs::remove_file(path).map(|()| true)
}

/// Syncs a file that the caller opened, and its folder where the system tells which that is.
fn sync_with_folder(file: &File) -> io::Result<()> {
    sync(file)?;
    match fs::read_link(format!("/proc/self/fd/{}", file.as_raw_fd())) {
        Ok(path) if path.exists() => sync_folder_of(&path),
        _ => Ok(()),
    }
}

fn sync_folder_of(path: &Path) -> io::Result<()> {
    match File::open(path.parent().unwrap_or(path)) {
        Ok(folder) => sync(&folder),
        // A folder may let us write but not read. That leaves only the means that needs no file.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            rustix::fs::sync();
            Ok(())
        }
        Err(error) => Err(error),
    }
}

/// Some file systems have no such call, and nothing more can be done on those.
fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match file.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}
