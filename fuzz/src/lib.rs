//! What the fuzzers share.

use std::fmt::Display;
use std::io::{self, Read};

use drat2lrat::judge::input::source::Source;
use drat2lrat_elaborator::{Encoding, Error, Suspicion, Warning};

/// Hands out bytes in pieces of a fixed size, as a pipe might.
pub struct Pipe<B> {
    bytes: io::Cursor<B>,
    piece: usize,
}

impl<B> Pipe<B> {
    pub fn new(bytes: B, piece: usize) -> Self {
        let bytes = io::Cursor::new(bytes);
        Pipe { bytes, piece }
    }
}

impl<B: AsRef<[u8]>> Read for Pipe<B> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.piece);
        self.bytes.read(&mut buffer[..length])
    }
}

/// All that a reader of proofs says about a file.
#[derive(Debug, PartialEq)]
pub struct Reading<Step> {
    pub encoding: Encoding,
    pub steps: Vec<Step>,
    pub error: Option<String>,
    pub warnings: Vec<Warning>,
    pub suspicion: Option<Suspicion>,
}

/// Calls `read_batch` until it has no more, and returns the message of its error.
pub fn exhaust(read_batch: impl FnMut() -> Result<bool, Error>) -> Option<String> {
    let end = std::iter::repeat_with(read_batch).find(|more| !matches!(more, Ok(true)));
    end?.err().map(printable)
}

/// The text of a message, which must be safe to show on a terminal.
pub fn printable(message: impl Display) -> String {
    let text = message.to_string();
    let is_printable = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    assert!(is_printable, "{text:?}");
    text
}

/// The plain bytes of a stored file, up to 16 MiB, and whether they came without an error.
pub fn decode(stored: Vec<u8>, piece: usize) -> (Vec<u8>, bool) {
    let (source, mut plain) = (Source::decoded("", Pipe::new(stored, piece)), Vec::new());
    let end = source.take(16 << 20).read_to_end(&mut plain);
    (plain, end.is_ok())
}
