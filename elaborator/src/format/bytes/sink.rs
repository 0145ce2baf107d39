//! Letters, numbers and lists as bytes, in either encoding.

use std::io::{self, Write};

use crate::step::Encoding;

/// Bytes are gathered up to this size before they are written.
const CHUNK: usize = 1 << 16;

/// A buffered output of steps.
pub(crate) struct Sink<W> {
    out: W,
    pub(crate) encoding: Encoding,
    pub(crate) buffer: Vec<u8>,
}

impl<W: Write> Sink<W> {
    pub(crate) fn new(out: W, encoding: Encoding) -> Self {
        Sink {
            out,
            encoding,
            buffer: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn letter(&mut self, letter: u8) {
        self.buffer.push(letter);
        if self.encoding == Encoding::Text {
            self.buffer.push(b' ');
        }
    }

    /// A literal, a hint or an id of LRAT. In binary it is doubled, with the sign in the lowest bit.
    #[inline]
    pub(crate) fn number(&mut self, number: impl Into<i64> + itoa::Integer) {
        match self.encoding {
            Encoding::Text => push_decimal(&mut self.buffer, number),
            Encoding::Binary => {
                let number: i64 = number.into();
                self.groups(number.unsigned_abs() << 1 | u64::from(number < 0));
            }
        }
    }

    #[inline]
    pub(crate) fn numbers(&mut self, numbers: &[impl Into<i64> + itoa::Integer]) {
        numbers.iter().for_each(|&number| self.number(number));
    }

    /// An id of FRAT, which is not doubled.
    pub(crate) fn unsigned(&mut self, number: u64) {
        match self.encoding {
            Encoding::Text => push_decimal(&mut self.buffer, number),
            Encoding::Binary => self.groups(number),
        }
    }

    /// Seven bits at a time, lowest first. A number's length cannot be predicted, so four bytes
    /// are written at once, and then those too many are taken back.
    #[inline]
    fn groups(&mut self, mut code: u64) {
        while code >= 1 << 28 {
            self.buffer.push(code as u8 | 0x80);
            code >>= 7;
        }
        let code = code as u32;
        let pairs = (code & 0x3fff) | (code >> 14) << 16;
        let groups = (pairs & 0x007f_007f) | (pairs & 0x3f80_3f80) << 1;
        let further = (groups | 1).ilog2() / 8;
        let goes_on = 0x0080_8080 & ((1 << (8 * further)) - 1);
        let end = self.buffer.len() + 1 + further as usize;
        self.buffer.extend((groups | goes_on).to_le_bytes());
        self.buffer.truncate(end);
    }

    /// Closes the last list of a step.
    #[inline]
    pub(crate) fn end_step(&mut self) -> io::Result<()> {
        match self.encoding {
            Encoding::Text => self.buffer.extend_from_slice(b"0\n"),
            Encoding::Binary => self.buffer.push(0),
        }
        self.write_if_full()
    }

    #[inline]
    pub(crate) fn write_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= CHUNK {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<W> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()?;
        Ok(self.out)
    }
}

/// Appends a number and a space.
fn push_decimal(buffer: &mut Vec<u8>, number: impl itoa::Integer) {
    buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    buffer.push(b' ');
}
