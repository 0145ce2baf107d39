//! Steps with hints as bytes: LRAT, text or binary, and GRIT.

use std::io::{self, Write};

use super::writer::{CHUNK, push_binary, push_decimal};
use crate::{Encoding, LratStep};

/// Writes LRAT or GRIT steps as they are given. It does its own buffering, so
/// [`finish`](Self::finish) must be called.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, LratStep, LratWriter};
///
/// let mut writer = LratWriter::new(Vec::new(), Encoding::Text, 8);
/// writer.step(LratStep::Delete { ids: &[2] })?;
/// writer.step(LratStep::Add { id: 9, literals: &[1, 2], hints: &[1, 6, 3] })?;
/// assert_eq!(writer.finish()?, b"8 d 2 0\n9 1 2 0 1 6 3 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct LratWriter<W> {
    out: W,
    encoding: Encoding,
    /// The id that a line of deletions carries: that of the last addition. GRIT has none.
    last_id: Option<u64>,
    buffer: Vec<u8>,
}

impl<W: Write> LratWriter<W> {
    /// A writer for LRAT. In text, deletions before the first addition carry the id `clauses`.
    pub fn new(out: W, encoding: Encoding, clauses: u64) -> Self {
        LratWriter {
            out,
            encoding,
            last_id: Some(clauses),
            buffer: Vec::new(),
        }
    }

    /// A writer for GRIT. An original clause goes in as an addition without hints.
    pub fn grit(out: W) -> Self {
        LratWriter {
            last_id: None,
            ..LratWriter::new(out, Encoding::Text, 0)
        }
    }

    /// Sets the id that deletions carry in text LRAT, up to the next addition.
    pub fn set_last_id(&mut self, id: u64) {
        self.last_id = self.last_id.and(Some(id));
    }

    /// Writes one step.
    pub fn step(&mut self, step: LratStep<'_>) -> io::Result<()> {
        match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                if self.encoding == Encoding::Binary {
                    self.buffer.push(b'a');
                }
                self.set_last_id(id);
                self.push(id.cast_signed());
                literals.iter().for_each(|&lit| self.push(lit.into()));
                self.push(0);
                hints.iter().for_each(|&hint| self.push(hint));
            }
            LratStep::Delete { ids } => {
                match (self.encoding, self.last_id) {
                    (Encoding::Binary, _) => self.buffer.push(b'd'),
                    (Encoding::Text, None) => self.push(0),
                    (Encoding::Text, Some(id)) => {
                        self.push(id.cast_signed());
                        self.buffer.extend_from_slice(b"d ");
                    }
                }
                ids.iter().for_each(|id| self.push(id.cast_signed()));
            }
        }
        match self.encoding {
            Encoding::Text => self.buffer.extend_from_slice(b"0\n"),
            Encoding::Binary => self.buffer.push(0),
        }
        if self.buffer.len() >= CHUNK {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()?;
        Ok(self.out)
    }

    #[inline]
    fn push(&mut self, number: i64) {
        match self.encoding {
            Encoding::Text => push_decimal(&mut self.buffer, number),
            Encoding::Binary => push_binary(&mut self.buffer, number),
        }
    }
}
