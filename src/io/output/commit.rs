//! Gives finished outputs their final names, and syncs them to disk before an input is deleted.

use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use super::hidden_file::HiddenFile;
use crate::io::path::Identity;
use crate::sys::cleanup;
use crate::sys::error::IoError;
use crate::sys::stdio::Stream;

/// A complete output that does not have its final name yet.
#[must_use = "an output appears only when it is committed"]
pub struct Finished {
    pub(super) name: String,
    pub(super) hidden: Option<HiddenFile>,
    /// A regular file that was written through a descriptor of the caller's.
    pub(super) in_place: Option<File>,
}

impl Finished {
    /// Does something to the hidden file, if there is one.
    fn on_hidden_file(
        &self,
        action: impl FnOnce(&HiddenFile) -> io::Result<()>,
    ) -> Result<(), IoError> {
        let done = self.hidden.as_ref().map_or(Ok(()), action);
        done.map_err(|cause| IoError::writing(&self.name, cause))
    }

    /// Waits until the content would survive a power cut.
    fn sync(&self) -> Result<(), IoError> {
        let synced = self.in_place.as_ref().map_or(Ok(()), sync_with_folder);
        synced.map_err(|cause| IoError::writing(&self.name, cause))?;
        self.on_hidden_file(|hidden| sync(&File::options().write(true).open(&hidden.path)?))
    }
}

/// Renames the hidden files of the outputs. No signal or limit gets between two of them.
pub fn commit(outputs: impl IntoIterator<Item = Finished>) -> Result<(), IoError> {
    let outputs = Vec::from_iter(outputs);
    let rename = |hidden: &HiddenFile| fs::rename(&hidden.path, &hidden.final_path);
    cleanup::uninterrupted(|| {
        (outputs.iter()).try_for_each(|output| output.on_hidden_file(rename))
    })?;
    for hidden in outputs.into_iter().filter_map(|output| output.hidden) {
        hidden.removal.dismiss();
    }
    Ok(())
}

/// Like [`commit`], and waits until contents and names would survive a power cut.
pub fn commit_durably(outputs: impl IntoIterator<Item = Finished>) -> Result<(), IoError> {
    let outputs = Vec::from_iter(outputs);
    outputs.iter().try_for_each(Finished::sync)?;
    let hidden_files = outputs.iter().filter_map(|output| output.hidden.as_ref());
    let paths = Vec::from_iter(hidden_files.map(|hidden| hidden.final_path.clone()));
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

/// Syncs the folder that holds an absolute path, so that the name survives a power cut.
pub(crate) fn sync_folder_of(path: &Path) -> io::Result<()> {
    match File::open(path.parent().unwrap_or(path)) {
        Ok(folder) => sync(&folder),
        // A folder that may be written but not read cannot be opened, so sync all file systems.
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            rustix::fs::sync();
            Ok(())
        }
        Err(error) => Err(error),
    }
}

/// Syncs a file to disk. It is no error if the file system cannot do that.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match file.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}
