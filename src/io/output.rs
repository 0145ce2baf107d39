//! Outputs that appear whole or not at all.
//!
//! A [`Destination`] is checked before the work, a [`Sink`] is written to a hidden file beside
//! it, and [`commit`] renames all [`Finished`] outputs at once. Until then, any way of ending the
//! run removes the hidden file. FIFOs and devices cannot be replaced, and are written in place.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::fd::{AsRawFd, IntoRawFd};
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rustix::fs::Access;

use super::compression::{Compression, Encoder};
use super::path::{Identity, is_descriptor, is_standard_output, resolve};
use crate::claim::Output;
use crate::sys::cleanup::{self, Cleanup};
use crate::sys::error::IoError;
use crate::sys::interruptible::{Interruptible, Opening};
use crate::sys::stdio::Stream;
use crate::sys::stop::Stop;

/// A place that is known to be writable.
pub struct Destination<'a> {
    name: String,
    compression: Option<Compression>,
    place: Place<'a>,
    stop: Stop,
}

enum Place<'a> {
    /// A regular file, named without symbolic links.
    Replace(PathBuf),
    /// A device, or a descriptor of the caller's.
    Open(File),
    Fifo(Fifo),
    Writer(Box<dyn Write + Send + 'a>),
}

impl<'a> Destination<'a> {
    /// Checks that an output can be written. Those that the user names go through
    /// [`Files`](super::files::Files).
    pub fn prepare(output: impl Into<Output<'a>>, stop: &Stop) -> Result<Self, IoError> {
        let output = output.into();
        let name = output.name();
        let compression = Compression::of_name(Path::new(&name));
        let supported = compression.map_or(Ok(()), Compression::require);
        let place = supported.and_then(|()| Place::of(output));
        Ok(Destination {
            place: place.map_err(|cause| IoError::writing(&name, cause))?,
            compression,
            name,
            stop: stop.clone(),
        })
    }

    /// Starts writing.
    pub fn create(self) -> Result<Sink<'a>, IoError> {
        let (name, stop) = (self.name, &self.stop);
        let mut draft = None;
        let open = || {
            let stream = match self.place {
                Place::Replace(path) => {
                    let (file, hidden) = Draft::create(path)?;
                    draft = Some(hidden);
                    Receiver::File(Interruptible::new(file, stop))
                }
                Place::Open(file) => Receiver::File(Interruptible::new(file, stop)),
                Place::Fifo(fifo) => Receiver::File(Interruptible::pipe(fifo.open(stop)?, stop)?),
                Place::Writer(writer) => Receiver::Writer(writer),
            };
            Encoder::new(self.compression, stream)
        };
        let encoder = open().map_err(|cause| IoError::writing(&name, cause))?;
        Ok(Sink {
            writer: BufWriter::with_capacity(64 << 10, encoder),
            draft,
            name,
        })
    }
}

impl<'a> Place<'a> {
    fn of(output: Output<'a>) -> io::Result<Self> {
        let is_stdout = is_standard_output(&output);
        match output {
            Output::Writer(_, writer) => Ok(Place::Writer(writer)),
            Output::Path(path) if !is_stdout => Self::at(&path),
            _ => Stream::Output.to_file().map(Place::Open),
        }
    }

    fn at(path: &Path) -> io::Result<Self> {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) => {
                rustix::fs::access(path, Access::WRITE_OK)?;
                let mut options = File::options();
                options.append(true);
                if metadata.file_type().is_fifo() {
                    return Ok(Place::Fifo(Fifo(Some(Opening::start(path, &options)?))));
                }
                if !metadata.is_file() || is_descriptor(&resolve(path)?) {
                    return options.open(path).map(Place::Open);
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

/// Even a FIFO that gets no content must be opened, or its reader would wait forever. But the
/// reader may never come, so a run that has failed does not wait for it here.
struct Fifo(Option<Opening>);

static UNWRITTEN_FIFOS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

impl Fifo {
    fn open(mut self, stop: &Stop) -> io::Result<File> {
        self.0.take().expect("a FIFO is opened once").wait(stop)
    }
}

impl Drop for Fifo {
    fn drop(&mut self) {
        if let (Some(opening), Ok(mut unwritten)) = (self.0.take(), UNWRITTEN_FIFOS.lock()) {
            unwritten.push(opening.abandon());
        }
    }
}

/// Gives late readers of the FIFOs that got no content a moment to see their end. This is for a
/// process that is about to exit: while it lives, they see it whenever they come.
pub fn wait_for_fifo_readers() {
    const PATIENCE: Duration = Duration::from_secs(2);
    let start = Instant::now();
    if let Some(mut unwritten) = cleanup::lock_at_end(&UNWRITTEN_FIFOS) {
        for thread in unwritten.drain(..) {
            while !thread.is_finished() && start.elapsed() < PATIENCE {
                std::thread::sleep(Duration::from_millis(5));
            }
        }
    }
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

/// What gets the bytes of an output.
enum Receiver<'a> {
    File(Interruptible),
    Writer(Box<dyn Write + Send + 'a>),
}

impl Write for Receiver<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Receiver::File(file) => file.write(bytes),
            Receiver::Writer(writer) => writer.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A buffered writer. Dropping it leaves a regular file as it was.
pub struct Sink<'a> {
    name: String,
    writer: BufWriter<Encoder<Receiver<'a>>>,
    draft: Option<Draft>,
}

impl Sink<'_> {
    /// What messages call this output.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Writes the last bytes. The file still has to be committed.
    pub fn finish(self) -> Result<Finished, IoError> {
        let finish = || {
            let file = match self.writer.into_inner()?.finish()? {
                Receiver::File(file) => file.into_inner(),
                Receiver::Writer(mut writer) => return writer.flush().map(|()| None),
            };
            // A pipe is closed for good, since its reader may wait for that.
            let kept = self.draft.is_none() && file.metadata()?.is_file();
            let in_place = kept.then(|| file.try_clone()).transpose()?;
            close(file).map(|()| in_place)
        };
        Ok(Finished {
            in_place: finish().map_err(|cause| IoError::writing(&self.name, cause))?,
            name: self.name,
            draft: self.draft,
        })
    }
}

impl Write for Sink<'_> {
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
    /// A regular file that was written through a descriptor of the caller's.
    in_place: Option<File>,
}

impl Finished {
    /// Does something to the hidden file, if there is one.
    fn on_draft(&self, action: impl FnOnce(&Draft) -> io::Result<()>) -> Result<(), IoError> {
        let done = self.draft.as_ref().map_or(Ok(()), action);
        done.map_err(|cause| IoError::writing(&self.name, cause))
    }

    /// Waits until the content would survive a power cut.
    pub fn sync(&self) -> Result<(), IoError> {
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
