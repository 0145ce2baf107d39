//! Plain bytes with a name: what the elaborator and the checkers are handed.

use std::io::{self, Read};
use std::thread;

use super::{Input, pipe};

/// A stream, with what messages call it.
pub struct Source {
    pub name: String,
    reader: Box<dyn Read + Send>,
}

impl Source {
    /// Names a stream.
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Source {
            name: name.into(),
            reader: Box::new(reader),
        }
    }

    /// Two copies from one reading, which goes at the pace of the slower reader. Drop a copy that
    /// will not be read. Neither reader can change what the other one gets.
    pub fn fork(self) -> (Source, Source) {
        let ((to_first, first), (to_second, second)) = (pipe::bounded(), pipe::bounded());
        thread::spawn(move || pipe::pump(self.reader, vec![to_first, to_second]));
        (
            Source::new(&self.name, first),
            Source::new(self.name, second),
        )
    }
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Source::new(input.name().to_owned(), input)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

/// The claim that a proof refutes a formula or, if there is a target, transforms it into that.
pub struct Claim {
    pub formula: Source,
    pub proof: Source,
    pub target: Option<Source>,
}
