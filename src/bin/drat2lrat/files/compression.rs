//! The five compressions: known by their first bytes on input, and by a suffix on output.
//!
//! All decoders behave alike. They read any number of concatenated streams. Data that is cut off
//! yields every byte that can be decoded, then `UnexpectedEof`; damaged data is `InvalidData`.

use std::io::{self, BufRead, Read, Write};
use std::path::Path;

use lz4_flex::frame::{FrameDecoder, FrameEncoder, FrameInfo};

/// A compressed format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
    Lz4,
}

use Compression::{Bzip2, Gzip, Lz4, Xz, Zstd};

impl Compression {
    /// The number of bytes that [`Compression::of_content`] looks at.
    pub(super) const MAGIC_LENGTH: usize = 6;

    /// The compression that the name of a file asks for.
    pub fn of_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "gz" => Some(Gzip),
            "xz" => Some(Xz),
            "zst" => Some(Zstd),
            "bz2" => Some(Bzip2),
            "lz4" => Some(Lz4),
            _ => None,
        }
    }

    pub(super) fn of_content(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Xz),
            // pzstd starts with a skippable frame.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Bzip2),
            [0x04, 0x22, 0x4d, 0x18, ..] => Some(Lz4),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Gzip => "gzip",
            Xz => "xz",
            Zstd => "zstd",
            Bzip2 => "bzip2",
            Lz4 => "lz4",
        }
    }

    pub(super) fn decoder(
        self,
        source: impl BufRead + Send + 'static,
    ) -> io::Result<impl Read + Send> {
        let inner: Box<dyn Read + Send> = match self {
            Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(source)),
            Xz => Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(source)),
            Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(source)?;
                // The largest window that `zstd --long` writes.
                decoder.window_log_max(usize::BITS.min(32) - 1)?;
                Box::new(decoder)
            }
            Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(source)),
            Lz4 => Box::new(Lz4Frames::new(source)),
        };
        Ok(Decoder {
            compression: self,
            inner,
        })
    }
}

/// Gives the errors of all decoders the same kinds and words.
struct Decoder {
    compression: Compression,
    inner: Box<dyn Read + Send>,
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, OutOfMemory, UnexpectedEof};
        let name = self.compression.name();
        self.inner.read(buffer).map_err(|error| {
            if error.raw_os_error().is_some() {
                error
            } else if error.kind() == UnexpectedEof {
                io::Error::new(UnexpectedEof, format!("the {name} data is cut off"))
            } else if io::Error::last_os_error().kind() == OutOfMemory {
                // The decoders written in C call `malloc` themselves.
                OutOfMemory.into()
            } else {
                io::Error::new(InvalidData, format!("the {name} data is damaged ({error})"))
            }
        })
    }
}

/// `lz4_flex` reports an end after each frame, and also where a frame is cut between two blocks.
/// Only in the second case has it tried to read past the end of its source.
struct Lz4Frames<R: BufRead>(Option<FrameDecoder<EndWatch<R>>>);

struct EndWatch<R> {
    source: R,
    reached_end: bool,
}

impl<R: BufRead> Lz4Frames<R> {
    fn new(source: R) -> Self {
        Lz4Frames(Some(FrameDecoder::new(EndWatch {
            source,
            reached_end: false,
        })))
    }
}

impl<R: BufRead> Read for Lz4Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(frame) = &mut self.0 {
            let count = frame.read(buffer)?;
            let watch = frame.get_mut();
            if watch.reached_end {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            // A decoder cannot go on to a frame with smaller blocks, so each frame gets its own.
            let has_more = !watch.source.fill_buf()?.is_empty();
            let done = self.0.take().filter(|_| has_more);
            self.0 = done.map(|frame| FrameDecoder::new(frame.into_inner()));
        }
        Ok(0)
    }
}

impl<R: Read> Read for EndWatch<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.reached_end |= count == 0 && !buffer.is_empty();
        Ok(count)
    }
}

/// A writer that compresses, or does not.
pub(super) enum Encoder<W: Write> {
    Plain(W),
    Gzip(flate2::write::GzEncoder<W>),
    Xz(liblzma::write::XzEncoder<W>),
    Zstd(zstd::Encoder<'static, W>),
    Bzip2(bzip2::write::BzEncoder<W>),
    Lz4(Box<FrameEncoder<W>>),
}

impl<W: Write> Encoder<W> {
    /// The levels are low ones: at its default level, xz takes far longer than the check.
    pub(super) fn new(compression: Option<Compression>, sink: W) -> io::Result<Self> {
        Ok(match compression {
            None => Self::Plain(sink),
            Some(Gzip) => {
                let level = flate2::Compression::new(3);
                Self::Gzip(flate2::write::GzEncoder::new(sink, level))
            }
            Some(Xz) => Self::Xz(liblzma::write::XzEncoder::new(sink, 1)),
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

    pub(super) fn finish(self) -> io::Result<W> {
        match self {
            Self::Plain(sink) => Ok(sink),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Xz(encoder) => encoder.finish(),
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
            Self::Xz(encoder) => encoder.write(bytes),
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

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: [Compression; 5] = [Gzip, Xz, Zstd, Bzip2, Lz4];

    fn compress(compression: Compression, plain: &[u8]) -> Vec<u8> {
        let mut encoder = Encoder::new(Some(compression), Vec::new()).unwrap();
        encoder.write_all(plain).unwrap();
        encoder.finish().unwrap()
    }

    fn decompress(packed: &[u8]) -> (Vec<u8>, io::Result<usize>) {
        let compression = Compression::of_content(packed).unwrap();
        let source = io::Cursor::new(packed.to_vec());
        let mut plain = Vec::new();
        let result = compression.decoder(source).unwrap().read_to_end(&mut plain);
        (plain, result)
    }

    #[test]
    fn concatenated_streams_are_read_to_the_last() {
        for compression in ALL {
            let packed = [&b"1 2 0\n"[..], b"", b"-1 0\n"].map(|part| compress(compression, part));
            let (plain, result) = decompress(&packed.concat());
            result.unwrap();
            assert_eq!(plain, b"1 2 0\n-1 0\n", "{compression:?}");
        }
    }

    #[test]
    fn a_cut_at_any_byte_is_noticed_after_the_bytes_before_it() {
        for compression in ALL {
            let first = compress(compression, b"1 2 0\n");
            let packed = [first.clone(), compress(compression, b"-1 0\n")].concat();
            for length in (Compression::MAGIC_LENGTH..packed.len()).filter(|&n| n != first.len()) {
                let (plain, result) = decompress(&packed[..length]);
                let place = format!("{compression:?} cut at {length}");
                let kind = result.expect_err(&place).kind();
                assert_eq!(kind, io::ErrorKind::UnexpectedEof, "{place}");
                assert!(b"1 2 0\n-1 0\n".starts_with(&plain), "{place}");
                assert!(length < first.len() || plain.len() >= 6, "{place}");
            }
        }
    }

    #[test]
    fn no_mutation_makes_a_decoder_panic_or_yield_other_bytes() {
        let runs = std::env::var("DRAT2LRAT_FUZZ_RUNS").map_or(2000, |runs| runs.parse().unwrap());
        let plain: String = (1..200).map(|n| format!("{n} -{} 0\n", n % 7)).collect();
        let streams = ALL.map(|compression| compress(compression, plain.as_bytes()));
        let mut rng = fastrand::Rng::with_seed(1);
        for run in 0..runs {
            let mut packed = streams[run % streams.len()].clone();
            for _ in 0..rng.usize(1..4) {
                let place = rng.usize(Compression::MAGIC_LENGTH..packed.len());
                match rng.u8(..3) {
                    0 => packed[place] = rng.u8(..),
                    1 => packed.insert(place, rng.u8(..)),
                    _ => drop(packed.remove(place)),
                }
            }
            let (decoded, result) = decompress(&packed);
            assert!(result.is_err() || decoded == plain.as_bytes(), "run {run}");
        }
    }

    #[test]
    fn damage_is_noticed() {
        let plain: String = (1..2000).map(|n| format!("{n} 0\n")).collect();
        for compression in ALL {
            let mut packed = compress(compression, plain.as_bytes());
            let middle = packed.len() / 2;
            packed[middle] ^= 0x10;
            let error = decompress(&packed).1.unwrap_err();
            assert!(error.to_string().contains("data is damaged"), "{error}");
        }
    }
}
