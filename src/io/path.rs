//! Finds out which file a path stands for, so that two names of one file are recognised.

use std::fs::Metadata;
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use crate::claim::Output;
use crate::sys::stdio::Stream;

/// Whether an output goes to standard output: by that name, as `/dev/stdout`, or by the name of the
/// file or pipe that standard output already goes to.
pub fn is_standard_output(output: &Output<'_>) -> bool {
    let Output::Path(path) = output else {
        return matches!(output, Output::Stdout);
    };
    let own = [
        format!("/proc/{}/fd/1", std::process::id()),
        "/dev/fd/1".into(),
    ];
    let identity = Identity::of_path(path);
    resolve(path).is_ok_and(|path| own.iter().any(|own| path == Path::new(own)))
        || (identity.is_some() && identity == Identity::of_stream(Stream::Output))
}

/// What two names of the same file have in common. Devices have none: they can be shared.
#[derive(Clone, PartialEq)]
pub(super) enum Identity {
    Existing { device: u64, inode: u64 },
    Planned(PathBuf),
    StandardOutput,
}

impl Identity {
    pub(super) fn of(metadata: &Metadata) -> Option<Self> {
        (metadata.is_file() || metadata.file_type().is_fifo()).then(|| Identity::Existing {
            device: metadata.dev(),
            inode: metadata.ino(),
        })
    }

    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Self::of(&path.metadata().ok()?)
    }

    pub(super) fn of_stream(stream: Stream) -> Option<Self> {
        Self::of(&stream.to_file().ok()?.metadata().ok()?)
    }

    pub(super) fn of_output(output: &Output<'_>) -> Option<Self> {
        match output {
            // Not even a terminal can take two outputs and keep them apart.
            _ if is_standard_output(output) => {
                Self::of_stream(Stream::Output).or(Some(Identity::StandardOutput))
            }
            Output::Path(path) if path.exists() => Self::of_path(path),
            Output::Path(path) => resolve(path).ok().map(Identity::Planned),
            _ => None,
        }
    }
}

/// Whether a resolved path stands for a file descriptor that the caller holds open.
pub(super) fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/proc") || path.starts_with("/dev/fd")
}

/// The file that writing to `path` would reach, which need not exist yet.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let names_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (Some(folder), Some(file), false) = (path.parent(), path.file_name(), names_folder)
        else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        let here = folder.join(file);
        match here.read_link() {
            Ok(target) if !is_descriptor(&here) => path = folder.join(target),
            _ => return Ok(here),
        }
    }
    Err(rustix::io::Errno::LOOP.into())
}
