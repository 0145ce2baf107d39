//! An input as plain bytes: decompressed, without a byte-order mark, and never in UTF-16.
//!
//! The file is opened once and read front to back, so it may be a pipe. Nothing is read before the
//! first call of `read`. Decompression then gets a thread of its own, and runs beside the parser.

use std::fs::{File, Metadata};
use std::io::{self, BufReader, Cursor, Read};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::thread;

use anyhow::{Context, Result};

use super::handle::Handle;
use super::utf16::Utf16;
use super::{Compression, Identity, is_standard_stream, pipe};
use crate::report::progress;

type Stream = Box<dyn Read + Send>;

/// A formula or a proof. If its compression is cut off, reading yields all that can be decoded and
/// then fails with [`io::ErrorKind::UnexpectedEof`].
pub struct Input {
    name: String,
    pub(super) identity: Option<Identity>,
    size: Option<u64>,
    activity: Option<&'static str>,
    unread: Option<Handle>,
    stream: Option<Stream>,
}

impl Input {
    /// Opens a file; `-` is standard input. Paths from the user go through [`super::Files`].
    pub fn open(path: &Path) -> Result<Self> {
        let name = if is_standard_stream(path) {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        };
        let (handle, metadata) = open(path).with_context(|| format!("cannot read {name}"))?;
        Ok(Input {
            name,
            identity: Identity::of(&metadata),
            size: metadata.is_file().then_some(metadata.len()),
            activity: None,
            unread: Some(handle),
            stream: None,
        })
    }

    /// Lets the progress bar follow how much of the file has been read, under this title.
    pub fn with_progress(mut self, activity: &'static str) -> Self {
        self.activity = Some(activity);
        self
    }

    /// What messages call this input.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(handle) = self.unread.take() {
            self.stream = Some(decode(RawFile {
                file: handle.wait()?,
                offset: 0,
                size: self.size,
                activity: self.activity,
            })?);
        }
        match &mut self.stream {
            Some(stream) => stream.read(buffer),
            None => Err(io::Error::other("an earlier read failed")),
        }
    }
}

fn open(path: &Path) -> io::Result<(Handle, Metadata)> {
    if is_standard_stream(path) {
        let file = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let metadata = file.metadata()?;
        return Ok((Handle::Open(file), metadata));
    }
    let metadata = path.metadata()?;
    let handle = if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    } else if metadata.file_type().is_fifo() {
        Handle::open_in_background(path, File::options().read(true).clone())
    } else {
        Handle::Open(File::open(path)?)
    };
    Ok((handle, metadata))
}

/// The bytes as they are stored. Only these can be compared with the size of the file.
struct RawFile {
    file: File,
    offset: u64,
    size: Option<u64>,
    activity: Option<&'static str>,
}

impl Read for RawFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.offset += count as u64;
        if let Some(activity) = self.activity {
            progress::show(activity, self.offset, self.size);
        }
        Ok(count)
    }
}

fn decode(mut file: RawFile) -> io::Result<Stream> {
    let start = read_start(&mut file, Compression::MAGIC_LENGTH)?;
    let compression = Compression::of_content(&start);
    let whole = Cursor::new(start).chain(file);
    let Some(compression) = compression else {
        return without_mark(whole);
    };
    let decoder = compression.decoder(BufReader::with_capacity(64 << 10, whole))?;
    let (writer, reader) = pipe::bounded();
    thread::spawn(move || pipe::pump(decoder, vec![writer]));
    without_mark(reader)
}

/// Acts on a byte-order mark, and drops it.
fn without_mark(mut source: impl Read + Send + 'static) -> io::Result<Stream> {
    let start = read_start(&mut source, 4)?;
    let after = |mark: usize| Cursor::new(start[mark..].to_vec()).chain(source);
    Ok(match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            let message = "the text is in UTF-32; save it as UTF-8";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        [0xff, 0xfe, ..] => Box::new(Utf16::new(after(2), u16::from_le_bytes)),
        [0xfe, 0xff, ..] => Box::new(Utf16::new(after(2), u16::from_be_bytes)),
        [0xef, 0xbb, 0xbf, ..] => Box::new(after(3)),
        _ => Box::new(after(0)),
    })
}

/// The first bytes. A cut among them is left for the next read to report.
fn read_start(source: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::with_capacity(length);
    match source.take(length as u64).read_to_end(&mut start) {
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => Err(error),
        _ => Ok(start),
    }
}
