//! A buffered reader that can show what comes next.

use std::io::{self, BufRead, Read};

use super::pipe;

/// Any stream of bytes.
pub(super) type Bytes = Box<dyn Read + Send>;

const CAPACITY: usize = 64 << 10;

/// A decoder that meets a bad checksum drops what it has decoded in the same call. So the last
/// bytes of a file, where its checksum is, are handed over one at a time. This is their number.
const TAIL_BYTES: usize = 64;

/// A buffered reader. An error of the source is held back until the bytes before it are read, and
/// is then final.
pub(super) struct Lookahead {
    source: Bytes,
    buffer: Vec<u8>,
    /// The unread bytes are `buffer[start..end]`.
    start: usize,
    end: usize,
    /// How the source ended, if it has.
    ending: Option<io::Result<()>>,
    /// Whether a read has found no byte left.
    pub(super) overrun: bool,
}

impl Lookahead {
    pub(super) fn new(source: Bytes) -> Self {
        Lookahead {
            source,
            buffer: vec![0; CAPACITY],
            start: 0,
            end: 0,
            ending: None,
            overrun: false,
        }
    }

    /// The next bytes: at least `length` of them, unless the source ends or fails sooner.
    pub(super) fn peek(&mut self, length: usize) -> &[u8] {
        debug_assert!(length <= CAPACITY, "a full buffer would look like the end");
        while self.end - self.start < length && self.ending.is_none() {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ending = Some(Ok(())),
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.ending = Some(Err(error)),
            }
        }
        &self.buffer[self.start..self.end]
    }

    /// Fails if the source has failed.
    pub(super) fn check(&self) -> io::Result<()> {
        match &self.ending {
            Some(Err(error)) => Err(pipe::copy(error)),
            _ => Ok(()),
        }
    }

    /// The unread bytes in the buffer, which is refilled if needed. An empty slice means the end.
    fn available(&mut self) -> io::Result<&[u8]> {
        if self.peek(1).is_empty() {
            self.check()?;
            self.overrun = true;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// The rest of the stream, without the cost of the buffer.
    pub(super) fn into_rest(mut self) -> Bytes {
        if self.ending.is_some() {
            return Box::new(self);
        }
        self.buffer.truncate(self.end);
        let unread = self.buffer.split_off(self.start);
        Box::new(io::Cursor::new(unread).chain(self.source))
    }
}

impl Read for Lookahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.available()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Lookahead {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(TAIL_BYTES + 1);
        let bytes = self.available()?;
        let length = bytes.len().saturating_sub(TAIL_BYTES).max(1);
        Ok(&bytes[..length.min(bytes.len())])
    }

    fn consume(&mut self, count: usize) {
        debug_assert!(count <= self.end - self.start);
        self.start += count;
    }
}
