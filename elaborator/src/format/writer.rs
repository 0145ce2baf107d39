//! Clauses and steps as bytes: the inverse of the readers.

use std::io::{self, Write};

use crate::{Encoding, Header, StepKind};

/// Bytes are gathered up to this size before they are written.
pub(crate) const CHUNK: usize = 1 << 16;

/// Writes DRAT steps. It does its own buffering, so [`finish`](Self::finish) must be called.
///
/// ```
/// use drat2lrat_elaborator::{DratWriter, Encoding, StepKind};
///
/// let mut writer = DratWriter::new(Vec::new(), Encoding::Text);
/// writer.step(StepKind::Add, &[1, -2])?;
/// writer.step(StepKind::Delete, &[3])?;
/// assert_eq!(writer.finish()?, b"1 -2 0\nd 3 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct DratWriter<W> {
    out: W,
    encoding: Encoding,
    buffer: Vec<u8>,
}

impl<W: Write> DratWriter<W> {
    /// A writer for the given encoding.
    pub fn new(out: W, encoding: Encoding) -> Self {
        DratWriter {
            out,
            encoding,
            buffer: Vec::new(),
        }
    }

    /// Writes one step. No literal may be 0 or `i32::MIN`.
    pub fn step(&mut self, kind: StepKind, literals: &[i32]) -> io::Result<()> {
        let buffer = &mut self.buffer;
        match self.encoding {
            Encoding::Text => {
                if kind == StepKind::Delete {
                    buffer.extend_from_slice(b"d ");
                }
                literals.iter().for_each(|&lit| push_decimal(buffer, lit));
                buffer.extend_from_slice(b"0\n");
            }
            Encoding::Binary => {
                buffer.push(match kind {
                    StepKind::Add => b'a',
                    StepKind::Delete => b'd',
                });
                literals.iter().for_each(|&lit| push_binary(buffer, lit));
                buffer.push(0);
            }
        }
        if buffer.len() >= CHUNK {
            self.out.write_all(buffer)?;
            buffer.clear();
        }
        Ok(())
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()?;
        Ok(self.out)
    }
}

/// Writes a formula, a clause a line. It does its own buffering, so [`finish`](Self::finish) must
/// be called.
pub struct DimacsWriter<W>(DratWriter<W>);

impl<W: Write> DimacsWriter<W> {
    /// A writer that starts with `header`.
    pub fn new(out: W, header: Header) -> Self {
        let mut writer = DratWriter::new(out, Encoding::Text);
        writer.buffer = format!("p cnf {} {}\n", header.variables, header.clauses).into_bytes();
        DimacsWriter(writer)
    }

    /// Writes one clause. No literal may be 0 or `i32::MIN`.
    pub fn clause(&mut self, literals: &[i32]) -> io::Result<()> {
        self.0.step(StepKind::Add, literals)
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}

/// Appends a number and a space.
pub(crate) fn push_decimal(buffer: &mut Vec<u8>, number: impl itoa::Integer) {
    buffer.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    buffer.push(b' ');
}

/// Appends a number in groups of seven bits.
pub(super) fn push_binary(buffer: &mut Vec<u8>, number: impl Into<i64>) {
    let number = number.into();
    let mut code = number.unsigned_abs() << 1 | u64::from(number < 0);
    while code >= 0x80 {
        buffer.push(code as u8 | 0x80);
        code >>= 7;
    }
    buffer.push(code as u8);
}
