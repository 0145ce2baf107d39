//! Several byte strings in one stream.
//!
//! A *section* is any number of pieces and then an end. A piece is its length in four bytes, lowest
//! first, and that many bytes. The end is the length 0. So a stream that is cut, as when its writer
//! dies, is an error and never a shorter file.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::{self, ErrorKind, Read, Write};
use std::str::FromStr;

/// Writes the next bytes of a section, which may be none.
///
/// # Errors
///
/// If `out` fails.
pub fn write_piece(out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    for piece in bytes.chunks(u32::MAX as usize) {
        out.write_all(&(piece.len() as u32).to_le_bytes())?;
        out.write_all(piece)?;
    }
    Ok(())
}

/// Ends a section.
///
/// # Errors
///
/// If `out` fails.
pub fn end_section(out: &mut impl Write) -> io::Result<()> {
    out.write_all(&[0; 4])
}

/// A list of numbers as the bytes of a section: in decimal, each followed by a space.
pub fn numbers(list: &[impl Display]) -> Vec<u8> {
    String::from_iter(list.iter().map(|number| format!("{number} "))).into()
}

/// The reading end of a stream of sections.
pub struct Sections<R> {
    stream: RefCell<R>,
    /// How many sections were handed out.
    begun: Cell<u64>,
    /// How many were read to their ends.
    ended: Cell<u64>,
    /// How many bytes of the current piece are unread.
    unread: Cell<usize>,
}

/// One section. It can be read once all before it have been read to their ends.
pub struct Section<'a, R> {
    sections: &'a Sections<R>,
    index: u64,
}

impl<R: Read> Sections<R> {
    pub fn new(stream: R) -> Self {
        Sections {
            stream: RefCell::new(stream),
            begun: Cell::new(0),
            ended: Cell::new(0),
            unread: Cell::new(0),
        }
    }

    pub fn next(&self) -> Section<'_, R> {
        let index = self.begun.replace(self.begun.get() + 1);
        let sections = self;
        Section { sections, index }
    }

    /// Reads to the end of the sections that were handed out.
    pub fn skip_begun(&self) -> io::Result<()> {
        for index in self.ended.get()..self.begun.get() {
            let sections = self;
            io::copy(&mut Section { sections, index }, &mut io::sink())?;
        }
        Ok(())
    }

    /// Reads from the first section that has not ended, into a buffer that is not empty.
    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut stream = self.stream.borrow_mut();
        if self.unread.get() == 0 {
            let mut length = [0; 4];
            stream.read_exact(&mut length)?;
            self.unread.set(u32::from_le_bytes(length) as usize);
        }
        if self.unread.get() == 0 {
            self.ended.set(self.ended.get() + 1);
            return Ok(0);
        }
        let wanted = buffer.len().min(self.unread.get());
        match stream.read(&mut buffer[..wanted])? {
            0 => Err(ErrorKind::UnexpectedEof.into()),
            count => {
                self.unread.set(self.unread.get() - count);
                Ok(count)
            }
        }
    }
}

impl<R: Read> Read for Section<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let current = self.sections.ended.get();
        if self.index < current || buffer.is_empty() {
            return Ok(0);
        }
        if self.index > current {
            return Err(io::Error::other("a section is read before its turn"));
        }
        // The proof reader would take `UnexpectedEof` for the end of a proof that was cut off.
        self.sections
            .read(buffer)
            .map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => io::Error::other("the job ends inside a section"),
                _ => error,
            })
    }
}

impl<R: Read> Section<'_, R> {
    pub fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The inverse of [`numbers`].
    pub fn into_numbers<T: FromStr>(self) -> io::Result<Vec<T>> {
        let text = io::read_to_string(self)?;
        let numbers = text.split_ascii_whitespace().map(|word| word.parse().ok());
        Option::from_iter(numbers).ok_or_else(|| io::Error::other("the job has a bad number"))
    }
}
