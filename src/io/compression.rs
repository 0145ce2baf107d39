//! The compressed formats, which a suffix chooses for an output, and their encoders.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use lz4_flex::frame::{FrameEncoder, FrameInfo};

/// A compressed format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    /// `.gz`
    Gzip,
    /// `.xz`
    Xz,
    /// `.lzma`, the format before xz.
    Lzma,
    /// `.zst`
    Zstd,
    /// `.bz2`
    Bzip2,
    /// `.lz4`
    Lz4,
}

use Compression::{Bzip2, Gzip, Lz4, Lzma, Xz, Zstd};

impl Compression {
    /// The compression that the name of a file asks for.
    pub fn of_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "gz" => Some(Gzip),
            "xz" => Some(Xz),
            "lzma" => Some(Lzma),
            "zst" => Some(Zstd),
            "bz2" => Some(Bzip2),
            "lz4" => Some(Lz4),
            _ => None,
        }
    }

    /// Fails if the format's cargo feature is off.
    pub(crate) fn require(self) -> io::Result<()> {
        let is_built = match self {
            Xz | Lzma => cfg!(feature = "xz"),
            Zstd => cfg!(feature = "zstd"),
            Gzip | Bzip2 | Lz4 => true,
        };
        is_built.then_some(()).ok_or_else(|| self.left_out())
    }

    /// The error for a format whose cargo feature is off.
    pub(crate) fn left_out(self) -> io::Error {
        let feature = if self == Lzma { Xz } else { self };
        let message = format!("{self} data needs drat2lrat built with the feature \"{feature}\"");
        io::Error::new(io::ErrorKind::Unsupported, message)
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Gzip => "gzip",
            Xz => "xz",
            Lzma => "lzma",
            Zstd => "zstd",
            Bzip2 => "bzip2",
            Lz4 => "lz4",
        })
    }
}

/// A writer that compresses, or does not.
pub(crate) enum Encoder<W: Write> {
    Plain(W),
    Gzip(flate2::write::GzEncoder<W>),
    #[cfg(feature = "xz")]
    Xz(liblzma::write::XzEncoder<W>),
    #[cfg(feature = "zstd")]
    Zstd(zstd::Encoder<'static, W>),
    Bzip2(bzip2::write::BzEncoder<W>),
    Lz4(Box<FrameEncoder<W>>),
}

impl<W: Write> Encoder<W> {
    /// Wraps `sink` in an encoder. The compression levels are low: at its default level, xz takes
    /// far longer than the check.
    pub(crate) fn new(compression: Option<Compression>, sink: W) -> io::Result<Self> {
        Ok(match compression {
            None => Self::Plain(sink),
            Some(Gzip) => {
                let level = flate2::Compression::new(3);
                Self::Gzip(flate2::write::GzEncoder::new(sink, level))
            }
            #[cfg(feature = "xz")]
            Some(Xz) => Self::Xz(liblzma::write::XzEncoder::new(sink, 1)),
            #[cfg(feature = "xz")]
            Some(Lzma) => {
                let options = liblzma::stream::LzmaOptions::new_preset(1)?;
                let stream = liblzma::stream::Stream::new_lzma_encoder(&options)?;
                Self::Xz(liblzma::write::XzEncoder::new_stream(sink, stream))
            }
            #[cfg(not(feature = "xz"))]
            Some(format @ (Xz | Lzma)) => return Err(format.left_out()),
            #[cfg(not(feature = "zstd"))]
            Some(Zstd) => return Err(Zstd.left_out()),
            #[cfg(feature = "zstd")]
            Some(Zstd) => {
                let mut encoder = zstd::Encoder::new(sink, 3)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
            Some(Bzip2) => {
                let level = bzip2::Compression::default();
                Self::Bzip2(bzip2::write::BzEncoder::new(sink, level))
            }
            Some(Lz4) => {
                let frame = FrameInfo::new().content_checksum(true);
                let encoder = FrameEncoder::with_frame_info(frame, sink);
                Self::Lz4(Box::new(encoder))
            }
        })
    }

    pub(crate) fn finish(self) -> io::Result<W> {
        match self {
            Self::Plain(sink) => Ok(sink),
            Self::Gzip(encoder) => encoder.finish(),
            #[cfg(feature = "xz")]
            Self::Xz(encoder) => encoder.finish(),
            #[cfg(feature = "zstd")]
            Self::Zstd(encoder) => encoder.finish(),
            Self::Bzip2(encoder) => encoder.finish(),
            Self::Lz4(encoder) => Ok(encoder.finish()?),
        }
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(sink) => sink.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
            #[cfg(feature = "xz")]
            Self::Xz(encoder) => encoder.write(bytes),
            #[cfg(feature = "zstd")]
            Self::Zstd(encoder) => encoder.write(bytes),
            Self::Bzip2(encoder) => encoder.write(bytes),
            Self::Lz4(encoder) => encoder.write(bytes),
        }
    }

    /// Flushing would only worsen the compression: all is written by [`Encoder::finish`].
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
