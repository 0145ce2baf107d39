//! A stored file as plain bytes: decompressed, without a byte-order mark, and never in UTF-16.

use std::io::{self, BufRead};

use super::decompress::{self, Decompressor};
use super::lookahead::{Bytes, Lookahead};
use super::utf16::{Unit, Utf16};
use super::{magic, pipe};

/// Reads the first bytes to see how the rest is to be read. Decompression gets a thread of its own,
/// and runs beside the parser.
pub(super) fn decode(stored: Bytes) -> io::Result<Bytes> {
    let mut content = Lookahead::new(stored);
    if let Some(compression) = decompress::detect(&mut content)? {
        let decompressor = Decompressor::new(compression, content)?;
        content = Lookahead::new(Box::new(pipe::read_ahead(decompressor)?));
    }
    refuse_packed(&mut content)?;
    without_mark(content)
}

/// Fails for an archive, or for a compression that is left after decompressing once.
fn refuse_packed(content: &mut Lookahead) -> io::Result<()> {
    // An early line end shows that this is text. A slow pipe is then not asked for a whole header.
    let is_text = content.peek(magic::COMPRESSION_LENGTH).contains(&b'\n');
    let start = content.peek(if is_text { 0 } else { magic::ARCHIVE_LENGTH });
    let kind = match magic::unreadable(start) {
        None if magic::compression(start).is_some() => "compressed twice",
        None => return Ok(()),
        Some(kind) => kind,
    };
    Err(invalid(format!("it is {kind}; unpack it first")))
}

/// Drops a byte-order mark, and converts the text to UTF-8 if the mark says UTF-16.
fn without_mark(mut content: Lookahead) -> io::Result<Bytes> {
    let (mark, utf16): (usize, Option<Unit>) = match content.peek(4) {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(invalid("the text is in UTF-32; save it as UTF-8".into()));
        }
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        // The parsers skip one mark themselves. Two are an error, so both are left for them to see.
        [0xef, 0xbb, 0xbf, 0xef, ..] => (0, None),
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        _ => (0, None),
    };
    content.consume(mark);
    Ok(match utf16 {
        Some(unit) => Box::new(Utf16::new(content.into_rest(), unit)),
        None => content.into_rest(),
    })
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}
