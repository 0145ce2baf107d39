//! Outputs that appear whole or not at all.
//!
//! A [`Destination`] is checked before the work, an [`Output`] is written to a hidden file beside
//! it, and [`commit`] renames all [`Finished`] outputs at once. Until then, any way of ending the
//! run removes the hidden file. FIFOs and devices cannot be replaced, and are written in place.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::fd::{AsFd, IntoRawFd};
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rustix::fs::Access;

use super::compression::Encoder;
use super::handle::Handle;
use super::{Compression, Identity, is_standard_stream};
use crate::process::cleanup::{self, Cleanup};
use crate::report;

/// A place that is known to be writable.
pub struct Destination {
    name: String,
    compression: Option<Compression>,
    place: Place,
}

enum Place {
    /// A regular file, named without symbolic links.
    Replace(PathBuf),
    Stream(Stream),
}

/// A FIFO or a device. Even one that gets no content is opened, or its reader would wait forever.
struct Stream(Option<Handle>);

impl Drop for Stream {
    fn drop(&mut self) {
        self.0.take().map(Handle::wait);
    }
}

impl Destination {
    /// Checks that `path` can be written. Paths from the user go through [`super::Files`].
    ///
    /// `-` is standard output, and moves the report to standard error.
    pub fn prepare(path: &Path) -> Result<Self> {
        let name = if is_standard_stream(path) {
            report::leave_stdout();
            "standard output".to_owned()
        } else {
            path.display().to_string()
        };
        Ok(Destination {
            place: Place::of(path).with_context(|| cannot_write(&name))?,
            compression: Compression::of_name(path),
            name,
        })
    }

    /// Starts writing.
    pub fn create(self) -> Result<Output> {
        let name = self.name;
        let open = || {
            let (file, draft) = match self.place {
                Place::Replace(path) => Draft::create(path).map(|(f, draft)| (f, Some(draft)))?,
                Place::Stream(mut stream) => (stream.0.take().expect("set once").wait()?, None),
            };
            io::Result::Ok((Encoder::new(self.compression, file)?, draft))
        };
        let (encoder, draft) = open().with_context(|| cannot_write(&name))?;
        Ok(Output {
            writer: BufWriter::with_capacity(64 << 10, encoder),
            draft,
            name,
        })
    }
}

impl Place {
    fn of(path: &Path) -> io::Result<Self> {
        let stream = |handle| Ok(Place::Stream(Stream(Some(handle))));
        let stdout = File::from(io::stdout().as_fd().try_clone_to_owned()?);
        if is_standard_stream(path) {
            return stream(Handle::Open(stdout));
        }
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) => {
                let identity = Identity::of(&metadata);
                if identity.is_some() && identity == Identity::of(&stdout.metadata()?) {
                    // Opened anew, it would have an offset of its own and overwrite the report.
                    return stream(Handle::Open(stdout));
                }
                rustix::fs::access(path, Access::WRITE_OK)?;
                let mut options = File::options();
                options.append(true);
                if metadata.file_type().is_fifo() {
                    return stream(Handle::open_in_background(path, options));
                }
                if !metadata.is_file() || is_descriptor(&resolve(path)?) {
                    return stream(Handle::Open(options.open(path)?));
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        // Only a trial: a run that is killed outright before it writes should leave nothing.
        let path = resolve(path)?;
        Draft::create(path.clone())?;
        Ok(Place::Replace(path))
    }
}

/// Whether a resolved path stands for a file descriptor that the caller holds open.
fn is_descriptor(path: &Path) -> bool {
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

/// The hidden file that will replace `path`.
struct Draft {
    hidden: PathBuf,
    path: PathBuf,
    removal: Cleanup,
}

impl Draft {
    fn create(path: PathBuf) -> io::Result<(File, Self)> {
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

/// A buffered writer. Dropping it leaves the destination as it was.
pub struct Output {
    name: String,
    writer: BufWriter<Encoder<File>>,
    draft: Option<Draft>,
}

impl Output {
    /// The words that go before the cause when a write fails.
    pub fn cannot_write(&self) -> String {
        cannot_write(&self.name)
    }

    /// Writes the last bytes. The file still has to be committed.
    pub fn finish(self) -> Result<Finished> {
        let close = || close(self.writer.into_inner()?.finish()?);
        close().with_context(|| cannot_write(&self.name))?;
        Ok(Finished {
            name: self.name,
            draft: self.draft,
        })
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// A network file system may report a full disk only now, and dropping a `File` would hide that.
fn close(file: File) -> io::Result<()> {
    // SAFETY: `into_raw_fd` gives up the descriptor, so nothing else uses or closes it.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// A complete output that is not yet in its place.
#[must_use = "an output appears only when it is committed"]
pub struct Finished {
    name: String,
    draft: Option<Draft>,
}

impl Finished {
    /// Waits until the content would survive a power cut.
    pub fn sync(&self) -> Result<()> {
        let sync = |draft: &Draft| File::open(&draft.hidden)?.sync_all();
        (self.draft.as_ref().map_or(Ok(()), sync)).with_context(|| cannot_write(&self.name))
    }
}

/// Puts outputs in their places. No signal or limit gets between two of them.
pub fn commit(outputs: impl IntoIterator<Item = Finished>) -> Result<()> {
    let outputs: Vec<_> = outputs.into_iter().collect();
    cleanup::uninterrupted(|| {
        outputs.iter().try_for_each(|Finished { name, draft }| {
            let rename = |draft: &Draft| fs::rename(&draft.hidden, &draft.path);
            (draft.as_ref().map_or(Ok(()), rename)).with_context(|| cannot_write(name))
        })
    })?;
    for draft in outputs.into_iter().filter_map(|output| output.draft) {
        draft.removal.dismiss();
    }
    Ok(())
}

fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}
