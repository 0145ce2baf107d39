//! The bytes of an input, through one buffer of fixed size.

use std::io::{self, Read};
use std::mem;

use crate::memory::OutOfMemory;

const BUFFER: usize = 1 << 17;

/// What comes after the buffer.
enum Rest<'a> {
    Unread(Box<dyn Read + 'a>),
    Nothing,
    Failure(io::Error),
}

/// If the reader fails, the bytes before the failure are served first. The buffer is always filled
/// completely, so nothing depends on the pieces in which the bytes arrive.
pub struct Source<'a> {
    buffer: Vec<u8>,
    /// How many bytes of the buffer are consumed.
    consumed: usize,
    /// How many bytes came before the buffer.
    earlier: u64,
    rest: Rest<'a>,
}

impl<'a> Source<'a> {
    /// Starts with the buffer filled.
    pub fn open(reader: impl Read + 'a) -> Result<Self, OutOfMemory> {
        let mut source = Source {
            buffer: Vec::new(),
            consumed: 0,
            earlier: 0,
            rest: Rest::Unread(Box::new(reader)),
        };
        source.buffer.try_reserve_exact(BUFFER)?;
        source.fill();
        Ok(source)
    }

    /// The next bytes, as far as they are in the buffer.
    #[inline(always)]
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    /// Moves past `count` of the bytes that are [`ahead`](Self::ahead).
    #[inline(always)]
    pub fn consume(&mut self, count: usize) {
        self.consumed += count;
    }

    /// The offset of the next byte in the input.
    pub fn offset(&self) -> u64 {
        self.earlier + self.consumed as u64
    }

    /// The next byte. `None` is the proper end of the input, never a failure.
    #[inline(always)]
    pub fn peek(&mut self) -> io::Result<Option<u8>> {
        match self.buffer.get(self.consumed) {
            Some(&byte) => Ok(Some(byte)),
            None => self.peek_beyond_buffer(),
        }
    }

    #[cold]
    fn peek_beyond_buffer(&mut self) -> io::Result<Option<u8>> {
        self.fill();
        match (self.buffer.first(), &mut self.rest) {
            // An error cannot be cloned. One of its kind stays behind for any later call.
            (None, Rest::Failure(error)) => Err(mem::replace(error, error.kind().into())),
            (byte, _) => Ok(byte.copied()),
        }
    }

    /// Drops the bytes that are consumed, and fills the buffer again.
    pub fn fill(&mut self) {
        self.earlier = self.offset();
        self.buffer.drain(..self.consumed);
        self.consumed = 0;
        let room = BUFFER - self.buffer.len();
        if let Rest::Unread(reader) = &mut self.rest {
            match reader.take(room as u64).read_to_end(&mut self.buffer) {
                Ok(count) if count == room => {}
                Ok(_) => self.rest = Rest::Nothing,
                Err(error) => self.rest = Rest::Failure(error),
            }
        }
    }
}
