//! UTF-16 to UTF-8, as a stream.
//!
//! Only ASCII carries meaning in a formula or a proof. So a character that cannot be decoded is
//! replaced: in a comment it does no harm, and anywhere else the parser will quote it.

use std::io::{self, Cursor, Read};

/// Puts the two bytes of a code unit together.
pub(super) type Unit = fn([u8; 2]) -> u16;

/// Reads UTF-16 after its byte-order mark. A file that ends inside a code unit counts as cut.
pub(super) struct Utf16<R> {
    source: R,
    unit: Unit,
    raw: Vec<u8>,
    /// 1 if `raw` starts with the first half of a code unit from the last read, and else 0.
    pending: usize,
    decoded: Cursor<String>,
}

impl<R: Read> Utf16<R> {
    pub(super) fn new(source: R, unit: Unit) -> Self {
        Utf16 {
            source,
            unit,
            raw: vec![0; 64 << 10],
            pending: 0,
            decoded: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let filled = match self.source.read(&mut self.raw[self.pending..])? {
                0 if self.pending == 0 => return Ok(0),
                0 => {
                    let message = "the UTF-16 text is cut off inside a character";
                    return Err(io::Error::new(io::ErrorKind::UnexpectedEof, message));
                }
                count => self.pending + count,
            };
            let (pairs, rest) = self.raw[..filled].as_chunks();
            let text = char::decode_utf16(pairs.iter().copied().map(self.unit))
                .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER));
            self.decoded = Cursor::new(text.collect());
            self.pending = rest.len();
            self.raw[0] = self.raw[filled - 1];
        }
    }
}
