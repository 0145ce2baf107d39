//! Compressed files, which hold any number of streams in one format.
//!
//! All formats behave alike. A file that is cut off yields every byte that can be decoded, and then
//! `UnexpectedEof`. Damage is `InvalidData`, and so is anything after a stream but another stream
//! or the padding that the format's own tools allow.

use std::io::ErrorKind::{InvalidData, OutOfMemory, UnexpectedEof};
use std::io::{self, BufRead, Read};

use super::lookahead::Lookahead;
use super::{lz4, magic};
use crate::io::compression::Compression::{self, Bzip2, Gzip, Lz4, Lzma, Xz, Zstd};

/// Reads the streams of a file one after the other.
pub(super) struct Decompressor {
    compression: Compression,
    /// The stream that is being read, or how the file ended.
    state: Result<Box<dyn Decoder>, io::Result<()>>,
}

/// The decoder of one stream. It consumes no byte past the stream's end.
trait Decoder: Read + Send {
    fn into_rest(self: Box<Self>) -> Lookahead;
}

macro_rules! decoder {
    ($decoder:ty, $into_rest:ident) => {
        impl Decoder for $decoder {
            fn into_rest(self: Box<Self>) -> Lookahead {
                (*self).$into_rest()
            }
        }
    };
}

decoder!(flate2::bufread::GzDecoder<Lookahead>, into_inner);
decoder!(bzip2::bufread::BzDecoder<Lookahead>, into_inner);
decoder!(lz4::Frame, into_inner);
#[cfg(feature = "xz")]
decoder!(liblzma::bufread::XzDecoder<Lookahead>, into_inner);
#[cfg(feature = "zstd")]
decoder!(zstd::Decoder<'static, Lookahead>, finish);

fn decoder(compression: Compression, stored: Lookahead) -> io::Result<Box<dyn Decoder>> {
    Ok(match compression {
        Gzip => Box::new(flate2::bufread::GzDecoder::new(stored)),
        Bzip2 => Box::new(bzip2::bufread::BzDecoder::new(stored)),
        Lz4 => Box::new(lz4::Frame::new(stored)),
        #[cfg(feature = "xz")]
        Xz | Lzma => {
            let stream = match compression {
                Xz => liblzma::stream::Stream::new_stream_decoder(u64::MAX, 0),
                _ => liblzma::stream::Stream::new_lzma_decoder(u64::MAX),
            };
            let stream = stream.map_err(|_| OutOfMemory)?;
            Box::new(liblzma::bufread::XzDecoder::new_stream(stored, stream))
        }
        #[cfg(feature = "zstd")]
        Zstd => {
            let mut decoder = zstd::Decoder::with_buffer(stored)?.single_frame();
            // The largest window that `zstd --long` writes.
            decoder.window_log_max(usize::BITS.min(32) - 1)?;
            Box::new(decoder)
        }
        #[cfg(not(all(feature = "xz", feature = "zstd")))]
        _ => return Err(compression.left_out()),
    })
}

/// The format of a file, if it is compressed. Frames that hold no content may be consumed.
pub(super) fn detect(stored: &mut Lookahead) -> io::Result<Option<Compression>> {
    let is_framed = magic::is_skippable_frame(stored.peek(magic::COMPRESSION_LENGTH));
    // Both zstd and lz4 have skippable frames, so only the first frame with content tells which.
    skip_frames(stored).map_err(|error| explain(Zstd, error, stored))?;
    let found = magic::compression(stored.peek(magic::COMPRESSION_LENGTH));
    Ok(match found {
        _ if is_framed && found != Some(Lz4) => Some(Zstd),
        _ => found,
    })
}

impl Decompressor {
    pub(super) fn new(compression: Compression, stored: Lookahead) -> io::Result<Self> {
        let state = next_stream(compression, stored)?.ok_or(Ok(()));
        Ok(Decompressor { compression, state })
    }
}

impl Read for Decompressor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let ending = match &mut self.state {
                Ok(decoder) => match decoder.read(buffer) {
                    Ok(count) if count > 0 || buffer.is_empty() => return Ok(count),
                    ending => ending,
                },
                Err(Ok(())) => return Ok(0),
                Err(Err(error)) => return Err(super::pipe::copy(error)),
            };
            if let Ok(decoder) = std::mem::replace(&mut self.state, Err(Ok(()))) {
                let stored = decoder.into_rest();
                let next = match ending {
                    Ok(_) => next_stream(self.compression, stored),
                    Err(error) => Err(explain(self.compression, error, &stored)),
                };
                self.state = next.map_err(Err).and_then(|next| next.ok_or(Ok(())));
            }
        }
    }
}

/// The decoder for the stream that comes next, unless the file ends.
fn next_stream(
    compression: Compression,
    mut stored: Lookahead,
) -> io::Result<Option<Box<dyn Decoder>>> {
    match find_stream(compression, &mut stored) {
        Ok(found) => found.then(|| decoder(compression, stored)).transpose(),
        Err(error) => Err(explain(compression, error, &stored)),
    }
}

/// Passes over what may stand between streams. Returns whether another one follows.
fn find_stream(compression: Compression, stored: &mut Lookahead) -> io::Result<bool> {
    let padding_is_valid = match compression {
        // Tapes and `dd` fill up the last block. The tools read no stream after that.
        Gzip | Bzip2 => skip_zeros(stored) == 0 || stored.peek(1).is_empty(),
        Xz => skip_zeros(stored).is_multiple_of(4),
        Zstd | Lz4 => skip_frames(stored).map(|()| true)?,
        Lzma => true,
    };
    match stored.peek(magic::COMPRESSION_LENGTH) {
        _ if !padding_is_valid => Err(io::Error::other("its padding is not valid")),
        [] => stored.check().map(|()| false),
        next if magic::compression(next) == Some(compression) => Ok(true),
        next if next.len() < magic::COMPRESSION_LENGTH => Err(UnexpectedEof.into()),
        _ => Err(io::Error::other("something else follows it")),
    }
}

/// Passes over zero bytes, and returns how many there were.
fn skip_zeros(stored: &mut Lookahead) -> usize {
    let mut skipped = 0;
    loop {
        match stored.peek(1).iter().take_while(|&&byte| byte == 0).count() {
            0 => return skipped,
            zeros => {
                stored.consume(zeros);
                skipped += zeros;
            }
        }
    }
}

/// Passes over skippable frames: a magic number, a length, and that many bytes.
fn skip_frames(stored: &mut Lookahead) -> io::Result<()> {
    while magic::is_skippable_frame(stored.peek(4)) {
        stored.consume(4);
        let mut length = [0; 4];
        stored.read_exact(&mut length)?;
        let length = u32::from_le_bytes(length).into();
        if io::copy(&mut stored.take(length), &mut io::sink())? < length {
            return Err(UnexpectedEof.into());
        }
    }
    Ok(())
}

/// Gives the errors of all decoders the same kinds and words.
fn explain(compression: Compression, error: io::Error, stored: &Lookahead) -> io::Error {
    if let Err(unreadable) = stored.check() {
        unreadable
    } else if error.kind() == UnexpectedEof {
        io::Error::new(UnexpectedEof, format!("the {compression} data is cut off"))
    } else if io::Error::last_os_error().kind() == OutOfMemory {
        // The decoders written in C call `malloc` themselves, so its failure shows only in `errno`.
        OutOfMemory.into()
    } else {
        let message = format!("the {compression} data is damaged ({error})");
        io::Error::new(InvalidData, message)
    }
}
