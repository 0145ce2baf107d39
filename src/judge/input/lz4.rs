//! One frame of lz4, in the present format or in the legacy one.

use std::io::{self, BufRead, Cursor, Read};

use lz4_flex::block::{decompress_into, get_maximum_output_size};
use lz4_flex::frame::FrameDecoder;

use super::lookahead::Lookahead;
use super::magic::LEGACY_LZ4;

/// The most bytes that a block of a legacy frame holds after decompression.
const LEGACY_BLOCK: usize = 8 << 20;

pub(super) enum Frame {
    Present(Box<FrameDecoder<Lookahead>>),
    /// `lz4_flex` reads this format too, but takes the next frame's start for a block's size.
    Legacy {
        stored: Lookahead,
        block: Cursor<Vec<u8>>,
    },
}

impl Frame {
    pub(super) fn new(mut stored: Lookahead) -> Self {
        if !stored.peek(LEGACY_LZ4.len()).starts_with(&LEGACY_LZ4) {
            return Frame::Present(Box::new(FrameDecoder::new(stored)));
        }
        stored.consume(LEGACY_LZ4.len());
        let block = Cursor::default();
        Frame::Legacy { stored, block }
    }

    pub(super) fn into_inner(self) -> Lookahead {
        match self {
            Frame::Present(decoder) => decoder.into_inner(),
            Frame::Legacy { stored, .. } => stored,
        }
    }
}

impl Read for Frame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Frame::Present(decoder) => match decoder.read(buffer)? {
                // `lz4_flex` also reports an end where the frame is cut between two blocks.
                0 if decoder.get_ref().overrun => Err(io::ErrorKind::UnexpectedEof.into()),
                count => Ok(count),
            },
            Frame::Legacy { stored, block } => {
                while block.fill_buf()?.is_empty() {
                    match legacy_block(stored)? {
                        Some(next) => *block = Cursor::new(next),
                        None => break,
                    }
                }
                block.read(buffer)
            }
        }
    }
}

/// Decodes the next block of a legacy frame, where each block follows its size. The frame has no
/// mark at its end: it lasts until the file ends, or until a size is so large that it must be the
/// magic number of another frame.
fn legacy_block(stored: &mut Lookahead) -> io::Result<Option<Vec<u8>>> {
    let size = (stored.peek(4).first_chunk()).map(|&size| u32::from_le_bytes(size) as usize);
    let Some(size) = size.filter(|&size| size <= get_maximum_output_size(LEGACY_BLOCK)) else {
        return Ok(None);
    };
    stored.consume(4);
    let (mut packed, mut plain) = (vec![0; size], vec![0; LEGACY_BLOCK]);
    stored.read_exact(&mut packed)?;
    let length = decompress_into(&packed, &mut plain).map_err(io::Error::other)?;
    plain.truncate(length);
    Ok(Some(plain))
}
